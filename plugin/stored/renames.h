/* Tells which node of one version of a graph is which node of another. */
#ifndef PLUGIN_STORED_RENAMES_H
#define PLUGIN_STORED_RENAMES_H

#include "stored/likeness.h"

/* Nodes match by name; or by their labels and their neighbours, if more edges and labels are then
 * as they were. A node that is left matches the former one whose edges it has, even if another node
 * now has that one's name. Neither graph needs a layout. False if memory ran out; free the matching
 * even then. */
bool match_nodes(graph_t *graph, graph_t *former, node_matching_t *matching);
void node_matching_free(node_matching_t *matching);

#endif
