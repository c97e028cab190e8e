/* Routes all edges, and then again those that may gain, nudging after each pass. */
#ifndef AP_ROUTE_ORTHOGONAL_PASSES_H
#define AP_ROUTE_ORTHOGONAL_PASSES_H

#include "route/orthogonal/router.h"

/* Leaves the routes and labels of the best pass, all laid. False if memory ran out. */
bool ap_ortho_run_passes(ap_ortho_router *router, ap_progress progress);

#endif
