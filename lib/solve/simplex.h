/* Coordinates on one axis with the least cost, where each cost depends on the difference of two
 * of them. Ranks, and positions along and across the ranks, are all found in this way.
 *
 * This is the dual of a minimum-cost circulation, and is solved by the network simplex method, as
 * in Gansner, Koutsofios, North and Vo, "A Technique for Drawing Directed Graphs". */
#ifndef AP_SOLVE_SIMPLEX_H
#define AP_SOLVE_SIMPLEX_H

#include "arrowplace.h"
#include "geometry/list.h"

/* Lengths and weights are rounded to multiples of this, so that the arithmetic is exact. */
#define AP_SIMPLEX_STEP 0.01
/* The weight of a constraint. It is broken only where constraints contradict each other. */
#define AP_CONSTRAINT 1e6

/* A cost on `to - from - length`: `above` for each unit over zero, `below` for each unit under. */
typedef struct {
  uint32_t from, to;
  int64_t length, above, below;
} ap_simplex_term;

typedef struct {
  double start;   /* the value at which it is anchored */
  int64_t anchor; /* the cost of each unit that it lies from there */
  double value;   /* the result */
} ap_simplex_variable;

/* A zeroed problem is empty. Failed allocations are remembered, and reported by the solver. */
typedef struct {
  AP_LIST(ap_simplex_variable) variables;
  AP_LIST(ap_simplex_term) terms;
  double cost; /* of the result */
  size_t work; /* terms and variables handled, over all solutions */
  bool out_of_memory;
} ap_simplex;

/* Empties the problem, but keeps its memory. */
void ap_simplex_clear(ap_simplex *problem);
void ap_simplex_free(ap_simplex *problem);

/* Adds a variable. They are numbered from 0. The weight counts as at least one step. */
void ap_simplex_add(ap_simplex *problem, double start, double weight);

void ap_simplex_cost(ap_simplex *problem, size_t from, size_t to, double length, double above,
                     double below);

static inline void ap_simplex_at_least(ap_simplex *problem, size_t from, size_t to, double length) {
  ap_simplex_cost(problem, from, to, length, 0, AP_CONSTRAINT);
}

static inline void ap_simplex_near(ap_simplex *problem, size_t from, size_t to, double length,
                                   double weight) {
  ap_simplex_cost(problem, from, to, length, weight, weight);
}

/* Finds optimal values. The search begins at the starts, so it is quick if few variables must leave
 * them, and those that stay keep their exact value. AP_TOO_LARGE once `work` passes the limit. */
ap_status ap_simplex_solve(ap_simplex *problem, size_t work_limit);

static inline double ap_simplex_value(const ap_simplex *problem, size_t variable) {
  return problem->variables.items[variable].value;
}

#endif
