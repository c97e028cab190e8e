/* What a new body should be near, and how near. */
#ifndef AP_EDIT_FREE_ANCHORS_H
#define AP_EDIT_FREE_ANCHORS_H

#include "edit/incidence.h"
#include "solve/best_point.h"

/* The layout as insertion sees it. A body is `fixed` from when it has a position. */
typedef struct {
  ap_layout layout; /* with its own copies of the bodies and groups */
  ap_incidence edges;
  double typical;    /* length of an edge */
  ap_point flow;     /* along the ranks' order */
  double rank_gap;   /* 0 if the drawing is not in ranks */
  uint32_t *visited; /* scratch, by body */
} ap_insertion;

/* Copies the layout and measures it. Free the result even if this fails. */
bool ap_insertion_init(const ap_layout *layout, ap_point flow, ap_insertion *insertion);
void ap_insertion_free(ap_insertion *insertion);

/* Lists anchors for a new body; none if it has no placed neighbour. */
void ap_find_anchors(ap_insertion *insertion, size_t body, ap_anchors *anchors);

#endif
