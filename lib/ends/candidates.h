/* The candidates that an end may take, and what they cost alone and beside a neighbour. */
#ifndef AP_ENDS_CANDIDATES_H
#define AP_ENDS_CANDIDATES_H

#include "ends/end.h"
#include "ends/rim.h"
#include "ends/spacing.h"

/* Points. No tip moves further, and no edge strays further from its route. */
#define AP_END_MAX_MOVE 38.0
#define AP_END_MAX_DEVIATION 35.0

/* A move of 10 points costs 1. These are paid for each trunk, and for each end that joins one. */
#define AP_TRUNK_COST 30.0
#define AP_JOINING_COST 24.0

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
  ap_points passing; /* segments of other edges near the rim, as pairs of points */
  bool trunks;       /* ends may join */
} ap_hub;

/* For the passing segments that cross the arrowhead's axis or its widest part. */
double ap_passing_cost(const ap_hub *hub, const ap_end *end, const ap_end_candidate *candidate);

/* Appends the end's candidates between its `low` and `high`. False if memory ran out. */
bool ap_list_end_candidates(const ap_hub *hub, const ap_end *end, ap_end_candidates *candidates,
                            ap_spaced_end *listed);

/* The space between the pens of two neighbours at these candidates; negative if they overlap. */
double ap_end_gap(const ap_end *first, const ap_end *second, const ap_end_candidate *a,
                  const ap_end_candidate *b);

/* An ap_end_pair_function whose context is the hub. */
double ap_end_pair_cost(const void *context, size_t second, const ap_end_candidate *a,
                        const ap_end_candidate *b);

#endif
