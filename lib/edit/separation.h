/* Shifts on one axis that meet separation constraints. */
#ifndef AP_EDIT_SEPARATION_H
#define AP_EDIT_SEPARATION_H

#include "geometry/list.h"

/* shift[after] - shift[before] >= need */
typedef struct {
  uint32_t before, after; /* variables; `before` is the lower number */
  double need;
} ap_separation;

typedef struct {
  double weight; /* the cost of shifting it by a point */
  bool pinned;
  double shift;             /* the result */
  double forward, backward; /* scratch */
} ap_variable;

typedef enum { AP_SEPARATED, AP_BLOCKED, AP_OUT_OF_MEMORY } ap_outcome;

/* Pushing only forward meets all constraints, as does pushing only backward, and so does any blend
 * of the two. Takes the cheapest blend, and then leaves the heavier part of the variables still.
 * Where pins make a constraint impossible it is passed over, and the outcome is AP_BLOCKED.
 * O((n + m) log(n + m)). */
ap_outcome ap_solve_separation(ap_variable *variables, size_t variable_count,
                               const ap_separation *constraints, size_t count);

#endif
