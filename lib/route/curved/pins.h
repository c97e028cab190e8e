/* Where connectors may end: at centres, ports, compass points, clusters and shared points. */
#ifndef AP_ROUTE_CURVED_PINS_H
#define AP_ROUTE_CURVED_PINS_H

#include "route/curved/obstacles.h"

/* Gives the connector its terminals, with the cheapest pin of each first. */
void ap_choose_pins(ap_route_obstacles *obstacles, ap_connector *connector);

/* Gives the ends that share a group one pin. `connectors` has an entry for each edge: NULL if it
 * keeps its route. False if memory ran out. */
bool ap_join_groups(ap_route_obstacles *obstacles, ap_connector *const *connectors);

#endif
