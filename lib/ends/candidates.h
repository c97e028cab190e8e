/* The candidates that an end may take, and what they cost alone and beside a neighbour. */
#ifndef AP_ENDS_CANDIDATES_H
#define AP_ENDS_CANDIDATES_H

#include "ends/end.h"
#include "ends/rim.h"
#include "ends/spacing.h"

/* A move of 10 points costs 1, and the cost grows with its square. A trunk hides where its edges
 * end, so it is dearer than any move. These are paid for each trunk, and each end that joins one.
 */
#define AP_TRUNK_COST 50.0
#define AP_JOINING_COST 45.0
/* An overlap that a slide could clear costs as much as moving both ends 26 points. */
#define AP_OVERLAP_COST 14.0
/* An arrowhead that slides beside its neighbour's line needs this gap, as lines converge. */
#define AP_SLIDING_GAP 0.5

typedef AP_LIST(ap_end_candidate) ap_end_candidates;

/* The ends on one rim, in counter-clockwise order. */
typedef struct {
  const ap_drawing *drawing;
  size_t node; /* AP_NONE on a cluster */
  ap_rim rim;
  ap_end *ends;
  size_t count;
  double margin;
  double step;       /* between candidates */
  double axis;       /* the position halfway between the first end and the last */
  ap_points passing; /* segments of other edges near the rim, as pairs of points */
  bool trunks;       /* ends may join */
} ap_hub;

static inline ap_end_candidate ap_candidate_at_rest(const ap_end *end) {
  return (ap_end_candidate){end->position, 0, end->tip, end->outward};
}

/* For the passing segments that cross the arrowhead's axis or its widest part. */
double ap_passing_cost(const ap_hub *hub, const ap_end *end, const ap_end_candidate *candidate);

/* Appends the end's candidates between its `low` and `high`. False if memory ran out. */
bool ap_list_end_candidates(const ap_hub *hub, const ap_end *end, ap_end_candidates *candidates,
                            ap_spaced_end *listed);

/* The space between the pens of two neighbours at these candidates; negative if they overlap. */
double ap_end_gap(const ap_end *first, const ap_end *second, const ap_end_candidate *a,
                  const ap_end_candidate *b);

bool ap_can_join(const ap_hub *hub, const ap_end *first, const ap_end *second);

/* An ap_end_pair_function whose context is the hub. */
double ap_end_pair_cost(const void *context, size_t second, const ap_end_candidate *a,
                        const ap_end_candidate *b);

#endif
