/* Posing problems for ap_best_point. */
#ifndef AP_SOLVE_BEST_POINT_H
#define AP_SOLVE_BEST_POINT_H

#include "arrowplace.h"

#define AP_MAX_NODE_ANCHORS 64

/* Weights are such that an error of 1 is a neighbour's distance out by one typical edge. */
typedef struct {
  size_t count;
  ap_anchor items[AP_MAX_NODE_ANCHORS + 1];
  size_t neighbour_count; /* the first so many are joined to it */
  bool measured;          /* the user gave a length to one of those */
  bool ranked;            /* the last anchor stands for a line: the body's rank */
} ap_anchors;

/* Adds an anchor whose error grows by `slope` for each point off its circle. */
void ap_add_anchor(ap_anchors *anchors, ap_point point, double distance, double slope);

/* Adds one that stands for the line of a rank, and outweighs the others, of which there are some.
 */
void ap_add_rank_anchor(ap_anchors *anchors, ap_point flow, double level, double slope);

/* The sum that ap_best_point minimizes. */
double ap_distance_error(const ap_anchor *anchors, size_t count, ap_point point);

#endif
