/* Positions across the flow for the vertices of a hierarchy, in the order that they have. */
#ifndef AP_EDIT_RANKED_SPREAD_H
#define AP_EDIT_RANKED_SPREAD_H

#include "edit/ranked/hierarchy.h"

/* Gives everything that is present its room, at the least cost in moves of old nodes and in the
 * slant of new edges. The problem then holds that cost. */
ap_status ap_spread(ap_hierarchy *hierarchy, ap_simplex *problem, size_t work_limit);

/* The point of a node's rank with the least distance error to the neighbours that are present
 * (Nakamura, Asano and Cheng). `x` is left alone if there are none. */
ap_status ap_ideal_position(const ap_hierarchy *hierarchy, uint32_t node, double *x);

#endif
