/* Reads the objects of a former layout. */
#ifndef PLUGIN_STORED_FORMER_H
#define PLUGIN_STORED_FORMER_H

#include "stored/kept.h"

/* NULL if the subgraph is new. O(subgraphs). */
graph_t *former_subgraph(const kept_t *kept, graph_t *subgraph);

/* One more than the greatest AGSEQ of a node. */
size_t node_limit(graph_t *graph);

/* A point of a former object, as it was before -y turned it over. */
ap_point upright(const kept_t *kept, void *former, ap_point point);

/* Reads a position from an attribute of a former object, which may be NULL. False if it has none.
 */
bool former_point(const kept_t *kept, void *former, const char *name, ap_point *point);

/* The same for the box of a graph or cluster. */
bool former_box(const kept_t *kept, graph_t *former, ap_box *box);

/* Makes a node the successor of a former one, which may be NULL. False if that has no position. */
bool take_former_node(kept_t *kept, node_t *node, node_t *former);

#endif
