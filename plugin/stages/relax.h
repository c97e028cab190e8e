/* The stage that spreads crowded nodes. */
#ifndef PLUGIN_STAGES_RELAX_H
#define PLUGIN_STAGES_RELAX_H

#include "run.h"

void relax_nodes(run_t *run);

/* Whether the user has fixed the node's position. dot knows no pins. */
bool is_pinned(const run_t *run, node_t *node);

/* Whether fdp has drawn edges that end at a cluster. Those cannot be routed again. */
bool has_edges_to_clusters(graph_t *graph);

#endif
