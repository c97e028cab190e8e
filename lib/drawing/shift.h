/* Moving edges and labels along with their nodes. */
#ifndef AP_DRAWING_SHIFT_H
#define AP_DRAWING_SHIFT_H

#include "drawing/drawing.h"

/* Shifts that differ by no more than this many points are alike: stored positions are no finer. */
#define AP_ALIKE 0.01

static inline bool ap_are_alike(ap_point one, ap_point other) {
  return ap_distance(one, other) <= AP_ALIKE;
}

/* Moves an edge's tail by one shift and its head by another. The first goes over into the second
 * evenly along the control points, which keeps the joints smooth. False if memory ran out. */
bool ap_shift_curves(ap_drawing *drawing, size_t edge, ap_point at_tail, ap_point at_head);

static inline void ap_shift_label(ap_label *label, ap_point shift) {
  label->box = ap_box_moved(label->box, shift);
  label->pivot = ap_add(label->pivot, shift);
}

/* Moves each node by its shift, and gives each cluster its group's box, unless that is empty.
 *
 * An edge whose ends move alike, or in ranks nearly so, moves with them. It needs a route only
 * if it then meets a node that moved otherwise, or a strange cluster that it did not meet before.
 * Any other edge stays as it is, with its labels, and needs a route. Titles and the frame are the
 * caller's. False if memory ran out, and then the drawing is as it was. */
bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups);

#endif
