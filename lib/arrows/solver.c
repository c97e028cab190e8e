/* Solves a component in rounds of growing size, each of which can only improve the placement.
 * Effort sets how many rounds are run and nothing else, so more effort is never worse. */
#include "arrows/solver.h"

/* Work for each slider: in the first round, and in all at effort 1. */
#define FIRST_ROUND_WORK 40
#define TOTAL_WORK 2000
/* A small component can be hard too, so it gets the work of this many more sliders. */
#define HEAD_START 12

static void judge(ap_solver *solver, ap_outcome *outcome) {
  outcome->value = ap_group_value(solver, solver->members, solver->count);
  ap_value within_rounding = outcome->bound;
  within_rounding.slide += AP_SLIDE_TOLERANCE * solver->count;
  outcome->cost_proven = outcome->value.cost <= outcome->bound.cost;
  outcome->all_proven = !ap_less(within_rounding, outcome->value);
}

static void raise_bound(ap_solver *solver, ap_proof **proof, ap_goal goal, size_t budget,
                        ap_outcome *outcome) {
  *proof = *proof ? *proof : ap_proof_new(solver, goal);
  if (!*proof) {
    solver->out_of_memory = true;
    return;
  }
  ap_value bound = ap_advance_proof(*proof, budget);
  outcome->bound = ap_less(outcome->bound, bound) ? bound : outcome->bound;
  judge(solver, outcome);
}

static void run_rounds(ap_solver *solver, ap_outcome *outcome) {
  double budget = solver->problem->options->effort * TOTAL_WORK * (solver->count + HEAD_START);
  size_t round = (size_t)FIRST_ROUND_WORK * solver->count;
  ap_proof *whole = NULL;
  ap_proof *cost_only = NULL;
  for (; !outcome->all_proven && !solver->out_of_memory && (double)solver->work < budget;
       round *= 2) {
    raise_bound(solver, &whole, AP_GOAL_ALL, round, outcome);
    if (!outcome->all_proven) {
      ap_polish(solver, round);
      judge(solver, outcome);
    }
    if (!outcome->cost_proven) {
      raise_bound(solver, &cost_only, AP_GOAL_COST, round, outcome);
    }
  }
  ap_proof_free(whole);
  ap_proof_free(cost_only);
}

ap_status ap_solve_component(ap_problem *problem, ap_component component, ap_outcome *outcome) {
  ap_solver solver = {.problem = problem,
                      .members = problem->members + component.first,
                      .count = component.count,
                      .standings = ap_new(component.count, sizeof(ap_standing))};
  solver.out_of_memory = !solver.standings;
  *outcome = (ap_outcome){0};
  for (uint32_t i = 0; i < solver.count; i++) {
    ap_domain alone = ap_whole_domain(ap_slider_of(&solver, solver.members[i]), AP_GOAL_ALL);
    outcome->bound = ap_plus(outcome->bound, alone.value);
  }
  if (!solver.out_of_memory) {
    ap_place_greedily(&solver);
  }
  if (!solver.out_of_memory) {
    judge(&solver, outcome);
    if (problem->options->exact && solver.count > 1) {
      run_rounds(&solver, outcome);
    }
  }
  free(solver.standings);
  free(solver.tolls.items);
  free(solver.suspects.items);
  ap_search_free(solver.search);
  return solver.out_of_memory ? AP_NO_MEMORY : AP_OK;
}
