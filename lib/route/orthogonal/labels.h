/* A first position for the labels of new routes. Nudging keeps room there, and later searches go
 * round it. */
#ifndef AP_ROUTE_ORTHOGONAL_LABELS_H
#define AP_ROUTE_ORTHOGONAL_LABELS_H

#include "route/orthogonal/router.h"

/* Sets the size of each route's label: its edge's `label` and `xlabel`, one above the other. */
void ap_ortho_measure_labels(ap_ortho_router *router);

/* Chooses a position beside each route, among the laid segments. Unless the choice is `final`, a
 * label may lie on segments that nudging can push away. False if memory ran out. */
bool ap_ortho_position_labels(ap_ortho_router *router, bool final);

/* Chooses the position for one route that is not laid, without pushing others, and sets what its
 * flaws cost, in points of length. False if memory ran out. */
bool ap_ortho_try_label(ap_ortho_router *router, ap_ortho_route *route, double *cost);

/* Shows the position of a route's label to the others. False if memory ran out. */
bool ap_ortho_lay_label(ap_ortho_router *router, uint32_t route);
bool ap_ortho_lay_all_labels(ap_ortho_router *router);

/* The position of a head or tail label, on one side of its end segment. */
ap_box ap_ortho_end_label_box(const ap_ortho_route *route, int end, bool high);

/* Sets `strikes` if the route runs through another's label. False if memory ran out. */
bool ap_ortho_strikes_label(ap_ortho_router *router, const ap_ortho_route *route, bool *strikes);

/* Moves the drawing's labels there, and free end labels to the clearer side of their end segments.
 * False if memory ran out. */
bool ap_ortho_move_labels(ap_ortho_router *router);

#endif
