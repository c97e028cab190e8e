/* Reads a stored layout as it was written. */
#ifndef PLUGIN_STORED_PARSING_H
#define PLUGIN_STORED_PARSING_H

#include "host/compat.h"

/* As gv_read_aside. But Graphviz gives every graph that it reads the attributes of -G, -N and -E,
 * which would hide that those have changed, and this function does not. */
graph_t *read_stored_graph(FILE *file);

#endif
