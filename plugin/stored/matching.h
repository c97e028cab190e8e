/* Finds each object's former self. */
#ifndef PLUGIN_STORED_MATCHING_H
#define PLUGIN_STORED_MATCHING_H

#include "stored/kept.h"

/* Fills in the nodes and edges of `kept`. Nodes match by name. Where room is made, renamed nodes
 * and clusters match too. A node's own `pos` counts if it has no match, or if `own_first`. False if
 * memory ran out. */
bool match_objects(kept_t *kept, bool own_first);

/* The same for two graphs that need have no positions, of which `kept` names only `graph` and
 * `former`. In undirected graphs, an edge may match one that was written the other way round. */
bool match_graphs(kept_t *kept);

/* Frees what either function has filled in, even after a failure. The graphs stay open. */
void free_matches(kept_t *kept);

#endif
