/* A copy of all that routing changes, so that new routes can be tried and taken back. */
#ifndef AP_MEND_UNDO_H
#define AP_MEND_UNDO_H

#include "drawing/drawing.h"

typedef struct {
  ap_scene scene; /* with its own copies of the edges and the labels */
  ap_edge_detail *details;
  size_t revision;
} ap_route_undo;

/* False if memory ran out. Free the copy even then. */
bool ap_route_undo_init(ap_route_undo *undo, const ap_drawing *drawing);
void ap_route_undo_free(ap_route_undo *undo);

void ap_undo_routes(const ap_route_undo *undo, ap_drawing *drawing);

#endif
