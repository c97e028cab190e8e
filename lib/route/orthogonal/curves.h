/* From the router's routes to the drawing's curves. */
#ifndef AP_ROUTE_ORTHOGONAL_CURVES_H
#define AP_ROUTE_ORTHOGONAL_CURVES_H

#include "route/orthogonal/router.h"

/* Gives the edges their new routes, and seats their arrowheads. False if memory ran out. */
bool ap_ortho_set_curves(const ap_ortho_router *router);

#endif
