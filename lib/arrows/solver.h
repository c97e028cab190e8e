/* Solves a component in rounds of growing size, each of which can only improve the placement.
 * Effort sets how many rounds are run and nothing else, so more effort is never worse. */
#ifndef AP_ARROWS_SOLVER_H
#define AP_ARROWS_SOLVER_H

#include "arrows/problem.h"

typedef struct {
  ap_value value, bound;
  bool cost_proven, all_proven;
} ap_component_outcome;

/* Sets the `position` of each slider in the component. */
ap_status ap_solve_component(ap_problem *problem, const uint32_t *members, uint32_t count,
                             ap_component_outcome *outcome);

#endif
