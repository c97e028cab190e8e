/* What a new body should be near, and how near. */
#ifndef AP_EDIT_ANCHORS_H
#define AP_EDIT_ANCHORS_H

#include "edit/incidence.h"

/* The layout as insertion sees it. A body is `fixed` from when it has a position. */
typedef struct {
  ap_layout layout; /* with its own copies of the bodies and groups */
  ap_incidence edges;
  double typical;    /* length of an edge */
  ap_point flow;     /* along the ranks' order */
  double rank_gap;   /* 0 if the drawing is not in ranks */
  uint32_t *visited; /* scratch, by body */
} ap_insertion;

#define AP_MAX_NODE_ANCHORS 64

/* Weights are such that an error of 1 is a neighbour's distance out by one typical edge. */
typedef struct {
  size_t count;
  ap_anchor items[AP_MAX_NODE_ANCHORS + 1];
  size_t neighbour_count; /* the first so many are joined to it */
  bool measured;          /* the user gave a length to one of those */
  bool ranked;            /* the last anchor stands for a line: the body's rank */
} ap_anchors;

/* Copies the layout and measures it. Free the result even if this fails. */
bool ap_insertion_init(const ap_layout *layout, ap_point flow, ap_insertion *insertion);
void ap_insertion_free(ap_insertion *insertion);

/* Adds an anchor whose error grows by `slope` for each point off its circle. */
void ap_add_anchor(ap_anchors *anchors, ap_point point, double distance, double slope);

/* Adds one that stands for the line of a rank, and outweighs the others, of which there are some.
 */
void ap_add_rank_anchor(ap_anchors *anchors, ap_point flow, double level, double slope);

/* Lists anchors for a new body; none if it has no placed neighbour. */
void ap_find_anchors(ap_insertion *insertion, size_t body, ap_anchors *anchors);

/* best_point.c: the sum that ap_best_point minimizes. */
double ap_distance_error(const ap_anchor *anchors, size_t count, ap_point point);

#endif
