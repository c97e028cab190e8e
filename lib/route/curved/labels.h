/* A first position for the labels of an edge that has a new route. The label stage improves on it.
 */
#ifndef AP_ROUTE_CURVED_LABELS_H
#define AP_ROUTE_CURVED_LABELS_H

#include "route/curved/obstacles.h"

/* Puts a label beside `line`, which runs from tip to tip. `stale` is the edge as it was before. */
void ap_follow_route(ap_route_obstacles *obstacles, const ap_connector *connector,
                     const ap_edge_detail *stale, ap_path line, ap_label *label);

/* The point at which a new route should pass a label: just off the side on which the old line
 * does. False if that line is not beside the label. */
bool ap_find_waypoint(ap_path line, ap_box label, ap_point *waypoint);

#endif
