/* Reads nodes and clusters into the drawing. */
#ifndef PLUGIN_READ_NODES_H
#define PLUGIN_READ_NODES_H

#include "read/source.h"

ap_status read_nodes_and_clusters(source_t *source);

/* The box that Graphviz keeps free for the node. */
ap_box node_box(node_t *node);

#endif
