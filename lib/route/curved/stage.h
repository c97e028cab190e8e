/* The router for every style but the orthogonal. docs/routing.md describes the method. */
#ifndef AP_ROUTE_CURVED_STAGE_H
#define AP_ROUTE_CURVED_STAGE_H

#include "drawing/drawing.h"

/* Routes the edges that have `needs_route`. With `past_labels`, a route passes its label where the
 * stale curve does. False if memory ran out. */
bool ap_route_curved(ap_drawing *drawing, bool past_labels, ap_progress progress);

#endif
