/* Mends the routes that neato -n2 has read from `pos`, so that they look as when written. */
#ifndef PLUGIN_READ_POSITIONS_H
#define PLUGIN_READ_POSITIONS_H

#include "host/compat.h"

/* Leaves each arrowhead on the piece that it was written with, and takes away the routes made for
 * edges that `concentrate` had merged into others. */
void mend_given_routes(graph_t *graph);

/* Takes away the routes of all edges that have no `pos`. */
void drop_new_routes(graph_t *graph);

#endif
