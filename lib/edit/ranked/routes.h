/* Routes that follow the lanes of a hierarchy. */
#ifndef AP_EDIT_RANKED_ROUTES_H
#define AP_EDIT_RANKED_ROUTES_H

#include "edit/ranked/hierarchy.h"

/* Routes the edges that need it, and puts each one's label beside it in the room that was kept. An
 * edge is left to the general router if it is a loop, lies within a rank, leaves by a port that
 * faces away from its other end, or shares an end with others, and so are all edges unless they are
 * splines or polylines. The drawing's nodes must be where the hierarchy has them. False if memory
 * ran out. */
bool ap_route_in_lanes(const ap_hierarchy *hierarchy, ap_drawing *drawing);

#endif
