/* Finds each object's former self. */
#ifndef PLUGIN_READ_MATCHING_H
#define PLUGIN_READ_MATCHING_H

#include "read/kept.h"

/* Fills in the nodes and edges of `kept`. Nodes match by name. Where room is made, a new node also
 * matches one that is gone if it has the same neighbours. A node's own `pos` counts if it has no
 * match, or if `own_first`. False if memory ran out. */
bool match_objects(kept_t *kept, bool own_first);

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

#endif
