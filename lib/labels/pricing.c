#include "labels/pricing.h"

/* Faults, in collisions. None reaches 2, so one is never traded for two. */
#define IN_NODE 1.7
#define MISREAD 1.5
#define ON_LABEL 1.3
#define MOVABLE_ARROW 0.95 /* it may yet step aside */

/* But for this: an earlier stage bent its edge or the rival, and may have made it mislead. */
#define MISREAD_BY_US 20.0

/* Flaws, and the penalties of places. Together they cost less than any fault. */
#define ALL_FLAWS 0.9
#define RIVAL_NEARER 0.5 /* by too little to mislead */
#define STRADDLING 0.5
#define WRONG_SIDE 0.35
#define DECORATION_CROSSES 0.3
#define STRICT_PADDING 0.4 /* with none of the padding asked for; less with some */
#define EVEN 0.2           /* as near to a rival as to its owner; less as the rival is further */
#define PADDING 0.12       /* and as much again if the line is another edge */
#define CUT_OFF 0.04
#define NEAR_LABEL 0.05
#define FRAME_GROWTH 0.0002 /* for each point, up to */
#define MOST_FRAME_GROWTH 0.01

/* A rival begins to seem nearer than the owner once it is no further by this many points. */
#define TIE 0.3
/* When areas count, an overlap of this many square points costs 1. */
#define LETTER_AREA 50.0
/* A line strikes text out if it is this many points inside the box. */
#define STRIKE 2.0

ap_pricer ap_pricer_of(ap_surveyor *surveyor, ap_label_objective objective) {
  bool by_area = objective == AP_LEAST_AREA;
  double unit = by_area ? 0.1 : 1;
  ap_prices prices = {.touch = AP_LABEL_TOUCH,
                      .per_pair = ON_LABEL * unit,
                      .per_area = by_area ? 1 / (LETTER_AREA * LETTER_AREA) : 0,
                      .crowd_gap = AP_LABEL_GAP,
                      .per_crowd = NEAR_LABEL * unit,
                      .least_gain = EVEN * unit};
  return (ap_pricer){surveyor, prices, unit};
}

/* From 0 with all the padding to 1 with none, and steepest there. */
static double lack(double clearance, double padding) {
  double share = padding > 0 ? ap_clamp(1 - clearance / padding, 0, 1) : 0;
  return share * (1 + share) / 2;
}

double ap_price_of_crowding(const ap_pricer *pricer, ap_box box, const ap_survey *survey) {
  ap_box frame = pricer->surveyor->drawing->scene.frame;
  ap_point growth = ap_sub(ap_box_size(ap_box_union(frame, box)), ap_box_size(frame));
  ap_padding padding = pricer->surveyor->padding;
  return (padding.strict ? STRICT_PADDING : PADDING) * lack(survey->clearance, padding.points) +
         PADDING * lack(survey->edge_clearance, padding.points) + NEAR_LABEL * survey->near_label +
         DECORATION_CROSSES * survey->crossed +
         ap_min(FRAME_GROWTH * (growth.x + growth.y), MOST_FRAME_GROWTH);
}

static double price_of_doubt(const ap_survey *survey) {
  double own = ap_min(survey->owner_distance, AP_LABEL_REACH);
  double radius = ap_doubt_radius(own);
  double doubt = ap_clamp((radius - survey->rival_distance) / (radius - own), 0, 1);
  return EVEN * doubt * doubt + CUT_OFF * survey->cut_off;
}

/* The line starts at the label's lower left corner, so from some sides it strikes the label out. */
static double price_of_decoration(ap_surveyor *surveyor, size_t label, ap_box box) {
  const ap_scene *scene = &surveyor->drawing->scene;
  ap_point line[2];
  ap_decoration(scene, &scene->labels[label], box, line);
  bool crosses = ap_segment_distance(box, line[0], line[1], 0) < -STRIKE;
  ap_look_near(surveyor, label, ap_path_bounds((ap_path){line, 2}));
  for (size_t i = 0; !crosses && i < surveyor->near.count; i++) {
    const ap_part *part = surveyor->near.items[i];
    ap_box text = part->kind == AP_OF_LABEL ? scene->labels[part->owner].box : part->bounds;
    crosses = (part->kind == AP_OF_LABEL || part->kind == AP_OF_NODE) &&
              ap_segment_distance(text, line[0], line[1], 0) < -STRIKE;
  }
  return DECORATION_CROSSES * crosses;
}

static double price_of_misreading(const ap_drawing *drawing, const ap_label *label,
                                  const ap_survey *survey) {
  bool bent = drawing->edges && ap_is_edge_label(label) &&
              (drawing->edges[label->owner].changed ||
               (survey->rival != AP_NONE && drawing->edges[survey->rival].changed));
  return bent ? MISREAD_BY_US : MISREAD;
}

ap_candidate ap_price_spot(ap_pricer *pricer, size_t label, const ap_spot *spot,
                           const ap_survey *survey) {
  const size_t *hits = survey->hits;
  const ap_drawing *drawing = pricer->surveyor->drawing;
  bool decorated = ap_is_decorated(drawing, label);
  bool misread = !decorated && ap_misleads(survey, AP_MISLEADING);
  double nearer =
      misread ? 0
      : survey->leans
          ? 1
          : ap_clamp((survey->owner_distance - survey->rival_distance + TIE) / (3 * TIE), 0, 1);
  double flaws =
      spot->penalty + ap_price_of_crowding(pricer, spot->box, survey) +
      STRADDLING * survey->straddles + WRONG_SIDE * (survey->wrong_side && !survey->straddles) +
      price_of_doubt(survey) +
      (decorated ? price_of_decoration(pricer->surveyor, label, spot->box) : RIVAL_NEARER * nearer);
  /* Past half their limit, flaws approach it, and keep their order. */
  double knee = ALL_FLAWS / 2;
  flaws = flaws <= knee ? flaws : ALL_FLAWS - knee * knee / flaws;
  double misreading =
      misread ? price_of_misreading(drawing, &drawing->scene.labels[label], survey) : 0;
  double collisions = (double)ap_hit_count(survey) + (IN_NODE - 1) * (double)hits[AP_OF_NODE] +
                      (ON_LABEL - 1) * (double)hits[AP_OF_LABEL] +
                      (MOVABLE_ARROW - 1) * (double)survey->yielding;
  return (ap_candidate){.box = spot->box,
                        .cost = pricer->unit * (collisions + flaws) + misreading +
                                pricer->prices.per_area * survey->squared_areas,
                        .on_solid = hits[AP_OF_NODE] + hits[AP_OF_LABEL] > 0,
                        .on_ink = ap_hit_count(survey) > 0};
}
