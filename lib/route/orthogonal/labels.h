/* A first position for the labels of new routes. Nudging keeps room there, and later searches go
 * round it. */
#ifndef AP_ROUTE_ORTHOGONAL_LABELS_H
#define AP_ROUTE_ORTHOGONAL_LABELS_H

#include "route/orthogonal/router.h"

/* Sets the size of each route's label: its edge's `label` and `xlabel`, one above the other. */
void ap_ortho_measure_labels(ap_ortho_router *router);

/* The rest return false if memory ran out. */

/* Chooses the position for one route's label. */
bool ap_ortho_choose_label(ap_ortho_router *router, ap_ortho_route *route);

/* Shows the position of a route's label to the others. */
bool ap_ortho_lay_label(ap_ortho_router *router, uint32_t route);

/* Does both for all routes. */
bool ap_ortho_position_labels(ap_ortho_router *router);

/* Moves the drawing's labels there, and free end labels to the clearer side of their end segments.
 */
bool ap_ortho_move_labels(ap_ortho_router *router);

#endif
