/* Matches the nodes of two graphs by what a reader sees of them, whatever their names. */
#ifndef PLUGIN_STORED_LIKENESS_H
#define PLUGIN_STORED_LIKENESS_H

#include "host/compat.h"

typedef struct {
  graph_t *graph, *former;
  node_t **formers;    /* by the AGSEQ of a node of `graph`; NULL if it is new */
  node_t **successors; /* by the AGSEQ of a node of `former`; NULL if it is gone */
} node_matching_t;

/* The text that a node shows. */
const char *shown_label(node_t *node);

/* Whether two nodes, or two edges, have the same colours, style, ports and the like. */
bool looks_alike(void *object, void *former);

/* Pairs nodes that have the same label. Where a label repeats, their shapes, clusters, looks and
 * ever further neighbours tell them apart, as in Weisfeiler and Leman's colour refinement. Nodes
 * that nothing tells apart are paired in the order written. False if memory ran out. */
bool match_by_likeness(const node_matching_t *matching);

#endif
