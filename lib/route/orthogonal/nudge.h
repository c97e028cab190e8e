/* Nudging: moves segments sideways, apart from each other and to where they look best. */
#ifndef AP_ROUTE_ORTHOGONAL_NUDGE_H
#define AP_ROUTE_ORTHOGONAL_NUDGE_H

#include "route/orthogonal/router.h"

/* Orders and spaces the segments along each axis, and lays the routes anew. No segment passes an
 * obstacle, and only the ordering changes which routes cross. False if memory ran out. */
bool ap_ortho_nudge(ap_ortho_router *router);

#endif
