/* A polyline for every connector: the order of the searches, and what follows when one fails. */
#ifndef AP_PATHS_H
#define AP_PATHS_H

#include "route/barriers.h"

/* Finds the paths that the connectors do not have yet, and nudges apart those that run together.
 * False if memory ran out. */
bool ap_find_paths(ap_barriers *barriers, ap_connector *connectors, size_t count,
                   ap_progress progress);

#endif
