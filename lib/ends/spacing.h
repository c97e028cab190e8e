/* Spacing ends along a line: each takes one of its candidates, and their order is kept.
 *
 * Isotonic regression would do if the gaps were fixed. They depend on how arrowheads lean, some
 * ends are pinned and some may share a position, so this is a shortest path through the
 * candidates. */
#ifndef AP_ENDS_SPACING_H
#define AP_ENDS_SPACING_H

#include "arrowplace.h"

typedef struct {
  double position; /* along the line */
  double cost;
  ap_point tip, outward; /* for the caller */
} ap_end_candidate;

typedef struct {
  size_t first, count; /* its candidates in `candidates`, by rising position */
  size_t rest;         /* the one where it is now; these rise strictly from end to end */
  bool clear_at_rest;  /* it and the end before it cost nothing while both rest */
  size_t chosen;       /* the result */
} ap_spaced_end;

/* The cost of end `second` at `b` with the end before it at `a`, which is no further on. At equal
 * positions the two join in a trunk; INFINITY forbids that. Once the cost is 0, it stays 0 as `a`
 * goes further back. */
typedef double ap_end_pair_function(const void *context, size_t second, const ap_end_candidate *a,
                                    const ap_end_candidate *b);

typedef struct {
  ap_spaced_end *ends;
  size_t count; /* at least 1 */
  const ap_end_candidate *candidates;
  ap_end_pair_function *cost;
  const void *context;
  double trunk_cost; /* paid once for each trunk */
} ap_end_spacing;

/* Chooses the candidates with the least total cost. Time is the number of candidates times the
 * number that lie within one gap. False if memory ran out. */
bool ap_space_ends(const ap_end_spacing *spacing, double *total);

/* The total cost of the present choice; INFINITY if it does not keep the order. */
double ap_spacing_cost(const ap_end_spacing *spacing);

#endif
