/* A polyline for every connector: the order of the searches, and what follows when one fails. */
#ifndef AP_ROUTE_CURVED_PATHS_H
#define AP_ROUTE_CURVED_PATHS_H

#include "route/curved/obstacles.h"

/* Finds the paths that the connectors do not have yet. False if memory ran out. */
bool ap_find_paths(ap_drawing *drawing, ap_route_obstacles *obstacles, ap_connector *connectors,
                   size_t count, ap_progress progress);

#endif
