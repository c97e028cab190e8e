/* What judging and mending routes needs to know of edges, beyond their curves and ends. */
#ifndef PLUGIN_READ_ROUTE_DETAILS_H
#define PLUGIN_READ_ROUTE_DETAILS_H

#include "read/source.h"

/* Sets each edge's `route_mode` and `concentrated`, and gives a loop on a cluster that cluster at
 * both ends. Call it after read_edges. */
void read_route_details(source_t *source);

#endif
