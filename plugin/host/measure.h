/* What any Graphviz engine does before it lays a graph out: it gives each node its shape and size,
 * each edge its ports, and each label its extent. */
#ifndef PLUGIN_HOST_MEASURE_H
#define PLUGIN_HOST_MEASURE_H

#include "host/compat.h"

/* Leaves all positions unset. Where the graph does not set `splines`, routes count as lines. */
void measure_graph(graph_t *graph);

/* Makes a subgraph the last cluster of `parent`, and measures its title. False if memory ran out.
 */
bool add_cluster(graph_t *parent, graph_t *cluster);

/* Places a head or tail label by `labelangle` and `labeldistance`. False if the edge has neither.
 */
bool place_by_angle(edge_t *edge, int end);

/* Frees what a measured graph holds, or only its clusters. */
void unmeasure_graph(graph_t *graph);
void free_clusters(graph_t *graph);

#endif
