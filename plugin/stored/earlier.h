/* arrowplace_from: an earlier -Tdot output. */
#ifndef PLUGIN_STORED_EARLIER_H
#define PLUGIN_STORED_EARLIER_H

#include "host/compat.h"

/* The earlier version of the graph, to be closed with agclose. NULL if none is named, and after a
 * warning if it cannot be read. */
graph_t *open_earlier_layout(graph_t *graph);

/* Warns that the earlier layout is not used, and why. */
void reject_earlier_layout(graph_t *graph, const char *cause);

#endif
