/* The orthogonal router. docs/orthogonal.md describes the method. */
#ifndef AP_ROUTE_ORTHOGONAL_STAGE_H
#define AP_ROUTE_ORTHOGONAL_STAGE_H

#include "drawing/drawing.h"

/* Routes the edges that have `needs_route`. False if memory ran out. */
bool ap_route_orthogonally(ap_drawing *drawing, ap_progress progress);

#endif
