/* Positions across the flow for the vertices of a hierarchy, in the order that they have. */
#ifndef AP_EDIT_RANKED_SPREAD_H
#define AP_EDIT_RANKED_SPREAD_H

#include "edit/ranked/hierarchy.h"

/* Gives everything that is present its room, at the least cost in moves of old nodes and in the
 * slant of new edges. The sketch's problem then holds that cost. Sets the hierarchy's status, and
 * does nothing after a failure. */
void ap_spread(ap_hierarchy *hierarchy, size_t work_limit);

/* The point of a node's rank with the least distance error to the neighbours that are present
 * (Nakamura, Asano and Cheng). `otherwise` if there are none. */
double ap_ideal_position(ap_hierarchy *hierarchy, uint32_t node, double otherwise);

#endif
