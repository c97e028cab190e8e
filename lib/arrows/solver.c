#include "arrows/solver.h"

#include "arrows/proof.h"

/* Each slider gets so many overlap tests in the first round. */
#define FIRST_ROUND_WORK 40
/* At effort 1 it gets so many in all. */
#define TOTAL_WORK 2000
/* A small component can be hard too, so it gets the work of this many more sliders. */
#define HEAD_START 12

/* Values the placement, and compares it with the best bound so far. */
static void evaluate(ap_incumbent *incumbent, ap_value bound, ap_component_outcome *outcome) {
  outcome->value = ap_group_value(incumbent, incumbent->members, incumbent->count);
  outcome->bound = ap_less(outcome->bound, bound) ? bound : outcome->bound;
  ap_value within_rounding = outcome->bound;
  within_rounding.slide += AP_SLIDE_TOLERANCE * incumbent->count;
  outcome->cost_proven = outcome->value.cost <= outcome->bound.cost;
  outcome->all_proven = !ap_less(within_rounding, outcome->value);
}

/* The cost alone is far easier to prove than the whole value, so it has a proof of its own. */
static void run_rounds(ap_incumbent *incumbent, ap_component_outcome *outcome) {
  double budget =
      incumbent->problem->options->effort * TOTAL_WORK * (incumbent->count + HEAD_START);
  ap_proof whole = {incumbent, .goal = AP_GOAL_ALL};
  ap_proof cost_only = {incumbent, .goal = AP_GOAL_COST};
  for (size_t round = (size_t)FIRST_ROUND_WORK * incumbent->count;
       !outcome->all_proven && !incumbent->out_of_memory && (double)incumbent->work < budget;
       round *= 2) {
    evaluate(incumbent, ap_advance_proof(&whole, round), outcome);
    if (!outcome->cost_proven) {
      evaluate(incumbent, ap_advance_proof(&cost_only, round), outcome);
    }
  }
}

ap_status ap_solve_component(ap_problem *problem, const uint32_t *members, uint32_t count,
                             ap_component_outcome *outcome) {
  ap_incumbent incumbent = {problem, members, count,
                            .positions =
                                ap_arena_new(&problem->arena, count, sizeof(ap_slide_position))};
  if (!incumbent.positions) {
    return AP_NO_MEMORY;
  }
  ap_value alone = {0};
  for (uint32_t i = 0; i < count; i++) {
    ap_slider *slider = ap_slider_of(&incumbent, members[i]);
    slider->local = i;
    alone = ap_plus(alone, ap_whole_domain(slider, AP_GOAL_ALL).value);
  }
  *outcome = (ap_component_outcome){0};
  ap_place_greedily(&incumbent);
  evaluate(&incumbent, alone, outcome);
  if (problem->options->exact) {
    run_rounds(&incumbent, outcome);
  }
  return incumbent.out_of_memory ? AP_NO_MEMORY : AP_OK;
}
