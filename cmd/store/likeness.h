/* Tells an edited graph from another graph that happens to have its name. */
#ifndef CMD_STORE_LIKENESS_H
#define CMD_STORE_LIKENESS_H

#include "host/compat.h"

/* True if half the nodes of the smaller graph show a text that a node of the other shows, or if
 * the two have the same edges between the same node names. Node names alone say little, since
 * programs number them. */
bool is_same_diagram(graph_t *graph, graph_t *stored);

/* The share of the larger graph's nodes and edges that the other has too, going by the nodes'
 * texts.
 */
double shared_part(graph_t *graph, graph_t *stored);

#endif
