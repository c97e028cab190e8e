/* The orthogonal router. docs/orthogonal.md describes the method. */
#ifndef AP_ROUTE_ORTHOGONAL_STAGE_H
#define AP_ROUTE_ORTHOGONAL_STAGE_H

#include "route/stage.h"

/* ap_route_edges for a drawing whose routes are orthogonal. False if memory ran out. */
bool ap_route_orthogonally(ap_drawing *drawing, const ap_route_options *options);

#endif
