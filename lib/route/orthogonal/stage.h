/* The orthogonal router. docs/orthogonal.md describes the method. */
#ifndef AP_ROUTE_ORTHOGONAL_STAGE_H
#define AP_ROUTE_ORTHOGONAL_STAGE_H

#include "drawing/drawing.h"

/* Routes the edges that have `needs_route`. `former_lengths` is as in ap_route_options. False if
 * memory ran out. */
bool ap_route_orthogonally(ap_drawing *drawing, const double *former_lengths, ap_progress progress);

#endif
