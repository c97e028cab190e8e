/* Parts the paths that round one corner of an obstacle. */
#ifndef AP_ROUTE_CURVED_LANES_H
#define AP_ROUTE_CURVED_LANES_H

#include "route/curved/obstacles.h"

/* Moves each path out from the corner into a lane of its own, the sharpest turn innermost, so that
 * paths that need not cross do not. False if memory ran out. */
bool ap_nudge_lanes(ap_route_obstacles *obstacles, ap_connector *connectors, size_t count);

#endif
