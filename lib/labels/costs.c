#include "labels/costs.h"

/* A label on a border is still legible. */
#define ON_BORDER 0.5
/* The cost of each other defect, which bounds how far a label goes to lose one. */
#define MILD 0.2
/* No move costs more, so a label always leaves a collision if it can. */
#define DEAREST_MOVE 0.45

/* A rival that is as near as the owner costs this much, and one that is further less. */
#define NEAR_RIVAL 0.1
/* A position with none of the padding costs this much, and one with some less. */
#define NO_PADDING 0.04
/* Each point by which the label is further from its owner than the padding costs this much. */
#define FURTHER_OUT (2 * AP_MOVE_COST)

/* When areas count, an overlap of about one letter, in square points, costs 1. */
#define LETTER_AREA 50.0

ap_label_costs ap_label_costs_of(ap_label_index *nearby, ap_label_objective objective) {
  bool by_area = objective == AP_LEAST_AREA;
  double unit = by_area ? 0.1 : 1;
  /* Whoever asks for the least area asks for small overlaps in place of large ones. */
  ap_pair_costs pairs = {.touch = AP_LABEL_TOUCH,
                         .per_pair = unit,
                         .per_area = by_area ? 1 / (LETTER_AREA * LETTER_AREA) : 0,
                         .stack_gap = AP_READS_TOGETHER + AP_RULE_MARGIN,
                         .per_stack = MILD * unit,
                         .per_harm = by_area ? 0 : AP_FORBIDDEN,
                         .least_gain = MILD / 2 * unit};
  return (ap_label_costs){nearby, pairs, unit};
}

ap_label_candidate ap_candidate_of(const ap_label_costs *costs, ap_box box,
                                   const ap_label_measure *measure, ap_label_defects defects) {
  int mild = !!(defects & AP_STACKED) + !!(defects & AP_CAPTIONS) + !!(defects & AP_AMBIGUOUS) +
             !!(defects & AP_CRAMPED);
  double cost = (double)ap_hit_count(measure) + !!(defects & AP_MISREAD) +
                (defects & AP_ON_BORDER ? ON_BORDER : 0) + MILD * mild;
  return (ap_label_candidate){
      .box = box,
      .cost = costs->unit * cost + costs->pairs.per_area * measure->squared_areas,
      .on_solid = measure->hits[AP_OF_NODE] + measure->hits[AP_OF_LABEL] > 0,
      .on_ink = ap_hit_count(measure) > 0,
      .sound = defects == 0};
}

double ap_cost_of_crowding(const ap_label_index *nearby, ap_box box,
                           const ap_label_measure *measure) {
  ap_box frame = nearby->drawing->scene.frame;
  ap_point growth = ap_sub(ap_box_size(ap_box_union(frame, box)), ap_box_size(frame));
  double padding = nearby->padding.points;
  double lack = padding > 0 ? ap_clamp(1 - measure->clearance / padding, 0, 1) : 0;
  return NO_PADDING * lack + AP_MOVE_COST * (growth.x + growth.y) / 2;
}

static double cost_of_rival(const ap_label_measure *measure) {
  double own = ap_min(measure->owner_distance, AP_LABEL_REACH);
  double radius = ap_rival_radius(own);
  double nearness = ap_clamp((radius - measure->rival.distance) / (radius - own), 0, 1);
  return NEAR_RIVAL * nearness * nearness;
}

/* The line starts at the label's lower left corner, so from some sides it strikes text out. */
static bool decoration_strikes(ap_label_index *nearby, size_t label, ap_box box) {
  const ap_scene *scene = &nearby->drawing->scene;
  ap_point line[2];
  ap_decoration(scene, &scene->labels[label], box, line);
  bool strikes = ap_gap_to_segment(ap_letters_in(box), line, 0) < 0;
  ap_look_near(nearby, label, ap_path_bounds((ap_path){line, 2}));
  for (size_t i = 0; !strikes && i < nearby->near.count; i++) {
    const ap_ink_part *obstacle = nearby->near.items[i];
    strikes = (obstacle->kind == AP_OF_LABEL || obstacle->kind == AP_OF_NODE) &&
              ap_gap_to_segment(ap_letters_in(obstacle->bounds), line, 0) < 0;
  }
  return strikes;
}

double ap_cost_of_move(const ap_label_costs *costs, size_t label, const ap_label_position *position,
                       const ap_label_measure *measure) {
  ap_label_index *nearby = costs->nearby;
  bool strikes = measure->crossed || (ap_is_decorated(nearby->drawing, label) &&
                                      decoration_strikes(nearby, label, position->box));
  double out = ap_min(measure->owner_distance, AP_LABEL_REACH) - nearby->padding.points;
  double cost = position->cost + ap_cost_of_crowding(nearby, position->box, measure) +
                cost_of_rival(measure) + FURTHER_OUT * ap_max(out, 0) + (strikes ? MILD : 0);
  return costs->unit * ap_bounded_cost(cost);
}

double ap_bounded_cost(double cost) {
  double knee = DEAREST_MOVE / 2;
  return cost <= knee ? cost : DEAREST_MOVE - knee * knee / cost;
}
