/* Moving edges and labels along with their nodes. */
#ifndef AP_DRAWING_SHIFT_H
#define AP_DRAWING_SHIFT_H

#include "drawing/drawing.h"

/* Shifts that differ by no more than this many points are alike: stored positions are no finer. */
#define AP_ALIKE 0.01
/* The points that Graphviz leaves to the left and right of a title. */
#define AP_TITLE_MARGIN 8.0

static inline bool ap_are_alike(ap_point one, ap_point other) {
  return ap_distance(one, other) <= AP_ALIKE;
}

static inline void ap_shift_label(ap_label *label, ap_point shift) {
  label->box = ap_box_moved(label->box, shift);
  label->pivot = ap_add(label->pivot, shift);
}

/* Moves a title from one box to another. It keeps its side, and its alignment along that side. */
void ap_carry_title(ap_label *title, ap_box from, ap_box to);

/* A move of the whole plane, which takes every edge along. */
typedef struct {
  ap_point (*moved)(const void *context, ap_point point);
  /* Gives a curve new controls, in `points`, which has room for as many as it had. False if it only
   * shifts with its nodes. No node has moved yet. */
  bool (*bend)(const void *context, size_t edge, ap_curve *curve, ap_point *points);
  const void *context;
} ap_warp;

/* Moves each node by its shift, and gives each cluster its group's box, unless that is empty.
 * Edges, labels and titles go along, but the frame is the caller's.
 *
 * Without a warp, an edge follows if its ends move alike, or in ranks nearly so. It needs a route
 * only if it then meets a node that moved otherwise, or a strange cluster that it did not meet
 * before. Any other edge stays as it is, with its labels, and needs a route. False if memory ran
 * out, and then the drawing is as it was. */
bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups,
                     const ap_warp *warp);

#endif
