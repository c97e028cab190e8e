/* What a new body should be near, and how near. */
#ifndef AP_EDIT_FREE_ANCHORS_H
#define AP_EDIT_FREE_ANCHORS_H

#include "drawing/ink.h"
#include "edit/incidence.h"
#include "solve/best_point.h"

/* The layout as insertion sees it. A body is `fixed` from when it has a position. */
typedef struct {
  ap_layout layout;
  ap_incidence edges;
  double typical;          /* length of an edge */
  ap_point flow;           /* along the ranks' order */
  double rank_gap;         /* 0 if the drawing is not in ranks */
  double gap;              /* between bodies */
  ap_index bodies;         /* those placed */
  ap_box bounds;           /* around them and their groups */
  const ap_drawing *drawn; /* with its ink; or NULL */
  uint32_t *visited;       /* scratch, by body */
  ap_ids found;            /* scratch */
  size_t work;             /* places weighed and things tested */
  bool out_of_memory;
  ap_arena arena;
} ap_insertion;

/* Sets `typical` and `rank_gap`. False if the arena's memory has run out. */
bool ap_measure_layout(ap_insertion *insertion);

/* Lists anchors for a new body; none if it has no placed neighbour. */
void ap_find_anchors(ap_insertion *insertion, size_t body, ap_anchors *anchors);

#endif
