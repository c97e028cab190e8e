/* The curve along a connector's path. */
#ifndef AP_ROUTE_CURVED_FIT_H
#define AP_ROUTE_CURVED_FIT_H

#include "route/curved/obstacles.h"

/* Replaces `controls` with a chain of cubics that has no corner, follows the connector's path, and
 * keeps clear of the obstacles that the path does. False if memory ran out. */
bool ap_fit_curve(ap_route_obstacles *obstacles, const ap_connector *connector,
                  ap_points *controls);

#endif
