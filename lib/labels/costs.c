#include "labels/costs.h"

/* Faults, in collisions. None reaches 2, so one is never traded for two. */
#define IN_NODE 1.7
#define MISREAD 1.5
#define ON_LABEL 1.3
#define MOVABLE_ARROW 0.95 /* it may yet step aside */

/* But for this: an earlier stage bent its edge or the rival, and may have made it mislead. */
#define MISREAD_BY_US 20.0

/* Flaws, and the costs of places. Together they cost less than any fault. */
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

ap_label_costs ap_label_costs_of(ap_label_index *nearby, ap_label_objective objective) {
  bool by_area = objective == AP_LEAST_AREA;
  double unit = by_area ? 0.1 : 1;
  ap_pair_costs pair_costs = {.touch = AP_LABEL_TOUCH,
                              .per_pair = ON_LABEL * unit,
                              .per_area = by_area ? 1 / (LETTER_AREA * LETTER_AREA) : 0,
                              .crowd_gap = AP_LABEL_GAP,
                              .per_crowd = NEAR_LABEL * unit,
                              .least_gain = EVEN * unit};
  return (ap_label_costs){nearby, pair_costs, unit};
}

/* From 0 with all the padding to 1 with none, and steepest there. */
static double lack(double clearance, double padding) {
  double share = padding > 0 ? ap_clamp(1 - clearance / padding, 0, 1) : 0;
  return share * (1 + share) / 2;
}

double ap_cost_of_crowding(const ap_label_costs *costs, ap_box box,
                           const ap_label_measure *measure) {
  ap_box frame = costs->nearby->drawing->scene.frame;
  ap_point growth = ap_sub(ap_box_size(ap_box_union(frame, box)), ap_box_size(frame));
  ap_padding padding = costs->nearby->padding;
  return (padding.strict ? STRICT_PADDING : PADDING) * lack(measure->clearance, padding.points) +
         PADDING * lack(measure->edge_clearance, padding.points) +
         NEAR_LABEL * measure->near_label + DECORATION_CROSSES * measure->crossed +
         ap_min(FRAME_GROWTH * (growth.x + growth.y), MOST_FRAME_GROWTH);
}

static double cost_of_doubt(const ap_label_measure *measure) {
  double own = ap_min(measure->owner_distance, AP_LABEL_REACH);
  double radius = ap_doubt_radius(own);
  double doubt = ap_clamp((radius - measure->rival_distance) / (radius - own), 0, 1);
  return EVEN * doubt * doubt + CUT_OFF * measure->cut_off;
}

/* The line starts at the label's lower left corner, so from some sides it strikes the label out. */
static double cost_of_decoration(ap_label_index *nearby, size_t label, ap_box box) {
  const ap_scene *scene = &nearby->drawing->scene;
  ap_point line[2];
  ap_decoration(scene, &scene->labels[label], box, line);
  bool crosses = ap_segment_distance(box, line[0], line[1], 0) < -STRIKE;
  ap_look_near(nearby, label, ap_path_bounds((ap_path){line, 2}));
  for (size_t i = 0; !crosses && i < nearby->near.count; i++) {
    const ap_label_obstacle *obstacle = nearby->near.items[i];
    ap_box text =
        obstacle->kind == AP_OF_LABEL ? scene->labels[obstacle->owner].box : obstacle->bounds;
    crosses = (obstacle->kind == AP_OF_LABEL || obstacle->kind == AP_OF_NODE) &&
              ap_segment_distance(text, line[0], line[1], 0) < -STRIKE;
  }
  return DECORATION_CROSSES * crosses;
}

static double cost_of_misreading(const ap_drawing *drawing, const ap_label *label,
                                 const ap_label_measure *measure) {
  bool bent = drawing->edges && ap_is_edge_label(label) &&
              (drawing->edges[label->owner].changed ||
               (measure->rival != AP_NONE && drawing->edges[measure->rival].changed));
  return bent ? MISREAD_BY_US : MISREAD;
}

ap_label_candidate ap_cost_position(ap_label_costs *costs, size_t label,
                                    const ap_label_position *position,
                                    const ap_label_measure *measure) {
  const size_t *hits = measure->hits;
  const ap_drawing *drawing = costs->nearby->drawing;
  bool decorated = ap_is_decorated(drawing, label);
  bool misread = !decorated && ap_misleads(measure, AP_MISLEADING);
  double nearer =
      misread ? 0
      : measure->leans
          ? 1
          : ap_clamp((measure->owner_distance - measure->rival_distance + TIE) / (3 * TIE), 0, 1);
  double flaws =
      position->cost + ap_cost_of_crowding(costs, position->box, measure) +
      STRADDLING * measure->straddles + WRONG_SIDE * (measure->wrong_side && !measure->straddles) +
      cost_of_doubt(measure) +
      (decorated ? cost_of_decoration(costs->nearby, label, position->box) : RIVAL_NEARER * nearer);
  /* Past half their limit, flaws approach it, and keep their order. */
  double knee = ALL_FLAWS / 2;
  flaws = flaws <= knee ? flaws : ALL_FLAWS - knee * knee / flaws;
  double misreading =
      misread ? cost_of_misreading(drawing, &drawing->scene.labels[label], measure) : 0;
  double collisions = (double)ap_hit_count(measure) + (IN_NODE - 1) * (double)hits[AP_OF_NODE] +
                      (ON_LABEL - 1) * (double)hits[AP_OF_LABEL] +
                      (MOVABLE_ARROW - 1) * (double)measure->yielding;
  return (ap_label_candidate){.box = position->box,
                              .cost = costs->unit * (collisions + flaws) + misreading +
                                      costs->pair_costs.per_area * measure->squared_areas,
                              .on_solid = hits[AP_OF_NODE] + hits[AP_OF_LABEL] > 0,
                              .on_ink = ap_hit_count(measure) > 0};
}
