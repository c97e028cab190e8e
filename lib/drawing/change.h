/* A change to a drawing, which can be judged and undone. It takes in whatever is done between its
 * beginning and its end: to routes, arrowheads, labels, leaders, nodes, clusters and the frame. */
#ifndef AP_DRAWING_CHANGE_H
#define AP_DRAWING_CHANGE_H

#include "drawing/drawing.h"

typedef struct {
  ap_drawing *drawing; /* NULL if the change could not begin */
  ap_drawing before;   /* the drawing as it was, which can be read like any other */
  ap_arrow *arrows;    /* the array that it had, which seating the arrowheads replaces */
} ap_change;

/* Copies the arrays but no geometry, in O(n). Changes may nest. False if memory ran out; undoing
 * and ending it then do nothing. */
bool ap_begin_change(ap_change *change, ap_drawing *drawing);

/* Puts everything back as it was. That cannot fail, and the change goes on. Update the ink next. */
void ap_undo_change(const ap_change *change);

/* Keeps the drawing as it is now. A zeroed change may be ended too. */
void ap_end_change(ap_change *change);

static inline bool ap_route_has_changed(const ap_change *change, size_t edge) {
  return change->drawing->scene.edges[edge].pieces != change->before.scene.edges[edge].pieces;
}

#endif
