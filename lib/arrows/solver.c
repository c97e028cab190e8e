#include "arrows/solver.h"

#include "arrows/improve.h"
#include "arrows/proof.h"

/* Each slider gets so many overlap tests in the first round. */
#define FIRST_ROUND_WORK 40
/* At effort 1 it gets so many in all. */
#define TOTAL_WORK 2000
/* A small component can be hard too, so it gets the work of this many more sliders. */
#define HEAD_START 12

/* Once the cost is proven, arrowheads that stay near their nodes have little left to gain, and
 * proving that is the hard part. They get this share of the work. */
#define FINISHING_SHARE 0.125

static void compare_with_bound(ap_value value, uint32_t sliders, ap_component_outcome *outcome) {
  ap_value within_rounding = outcome->bound;
  within_rounding.slide += AP_SLIDE_TOLERANCE * sliders;
  outcome->value = value;
  outcome->cost_proven = value.cost <= outcome->bound.cost;
  outcome->all_proven = !ap_less(within_rounding, value);
}

static void evaluate(ap_incumbent *incumbent, ap_component_outcome *outcome) {
  compare_with_bound(ap_group_value(incumbent, incumbent->members, incumbent->count),
                     incumbent->count, outcome);
}

static void raise_bound(ap_incumbent *incumbent, ap_proof **proof, ap_goal goal, size_t budget,
                        ap_component_outcome *outcome) {
  *proof = *proof ? *proof : ap_proof_new(incumbent, goal);
  if (!*proof) {
    incumbent->out_of_memory = true;
    return;
  }
  ap_value bound = ap_advance_proof(*proof, budget);
  outcome->bound = ap_less(outcome->bound, bound) ? bound : outcome->bound;
  evaluate(incumbent, outcome);
}

static bool all_stay_near(const ap_incumbent *incumbent) {
  bool near = true;
  for (uint32_t i = 0; near && i < incumbent->count; i++) {
    near = ap_slider_of(incumbent, incumbent->members[i])->stays_near;
  }
  return near;
}

static void run_rounds(ap_incumbent *incumbent, ap_component_outcome *outcome) {
  double budget =
      incumbent->problem->options->effort * TOTAL_WORK * (incumbent->count + HEAD_START);
  double finishing = all_stay_near(incumbent) ? FINISHING_SHARE * budget : budget;
  size_t round = (size_t)FIRST_ROUND_WORK * incumbent->count;
  ap_proof *whole = NULL;
  ap_proof *cost_only = NULL;
  for (; !outcome->all_proven && !incumbent->out_of_memory &&
         (double)incumbent->work < (outcome->cost_proven ? finishing : budget);
       round *= 2) {
    raise_bound(incumbent, &whole, AP_GOAL_ALL, round, outcome);
    if (!outcome->all_proven) {
      ap_search_locally(incumbent, round);
      evaluate(incumbent, outcome);
    }
    if (!outcome->cost_proven) {
      raise_bound(incumbent, &cost_only, AP_GOAL_COST, round, outcome);
    }
  }
  ap_proof_free(whole);
  ap_proof_free(cost_only);
}

ap_status ap_solve_component(ap_problem *problem, ap_component component,
                             ap_component_outcome *outcome) {
  if (component.count == 1) { /* as most are: its first position is its best */
    ap_slider *slider = &problem->sliders.items[problem->members[component.first]];
    slider->position = (ap_slide_position){0};
    outcome->bound = ap_whole_domain(slider, AP_GOAL_ALL).value;
    compare_with_bound(ap_value_at(slider, slider->position), 1, outcome);
    return AP_OK;
  }
  ap_incumbent incumbent = {.problem = problem,
                            .members = problem->members + component.first,
                            .count = component.count,
                            .states = ap_new(component.count, sizeof(ap_slider_state))};
  incumbent.out_of_memory = !incumbent.states;
  *outcome = (ap_component_outcome){0};
  for (uint32_t i = 0; i < incumbent.count; i++) {
    ap_domain alone = ap_whole_domain(ap_slider_of(&incumbent, incumbent.members[i]), AP_GOAL_ALL);
    outcome->bound = ap_plus(outcome->bound, alone.value);
  }
  if (!incumbent.out_of_memory) {
    ap_place_greedily(&incumbent);
  }
  if (!incumbent.out_of_memory) {
    evaluate(&incumbent, outcome);
    if (problem->options->exact) {
      run_rounds(&incumbent, outcome);
    }
  }
  free(incumbent.states);
  free(incumbent.interval_costs.items);
  free(incumbent.improvable.items);
  return incumbent.out_of_memory ? AP_NO_MEMORY : AP_OK;
}
