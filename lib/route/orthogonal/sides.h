/* Where each end of an edge may meet its node, and what each side costs. */
#ifndef AP_ROUTE_ORTHOGONAL_SIDES_H
#define AP_ROUTE_ORTHOGONAL_SIDES_H

#include "route/orthogonal/router.h"

/* Fills in the ends of all routes, but for their ports and buses. */
void ap_ortho_open_sides(ap_ortho_router *router);

/* Keeps an end close to the middle of a side. */
void ap_ortho_narrow_side(ap_ortho_side *side);

/* 1 if the route's other end lies in a later rank, -1 if in an earlier one, and else 0. */
double ap_ortho_way_along_flow(const ap_ortho_router *router, const ap_ortho_route *route, int end);

/* The point at which a route that has been found really ends: on the border of its node, cell or
 * cluster, which may lie within the end's box. */
ap_point ap_ortho_tip(const ap_ortho_router *router, const ap_ortho_route *route, int end);

#endif
