/* A layout that is kept: what each of the graph's objects was, and what of that still holds.
 *
 * An object's former self is its match in the file that arrowplace_from names. Where the graph
 * carries its own positions, it is the object itself. */
#ifndef PLUGIN_STORED_KEPT_H
#define PLUGIN_STORED_KEPT_H

#include "host/compat.h"

typedef struct {
  node_t *former; /* NULL if it is new */
  ap_point position;
  bool fixed;    /* the user gave its position */
  bool reshaped; /* its outline is not where its old edges end */
} kept_node_t;

typedef struct {
  edge_t *former; /* NULL if it is new */
  bool stale;     /* it has no route that still holds */
} kept_edge_t;

/* A zeroed value keeps nothing. */
typedef struct {
  graph_t *graph;
  graph_t *former;           /* the earlier file's graph, or the graph itself */
  kept_node_t *nodes;        /* by AGSEQ */
  kept_edge_t *edges;        /* by AGSEQ */
  node_t **successors;       /* by the AGSEQ of an earlier file's node; NULL for one that is gone */
  graph_t **former_clusters; /* by AGSEQ, if clusters may have been renamed; else NULL */
  bool lost_edges;           /* some of the earlier file's are gone */
  bool in_ranks;             /* there is an earlier file, and the base engine makes ranks */
  bool draws_clusters;       /* the base engine does */
  bool makes_room;           /* arrowplace_room */
  bool is_same_source;       /* nothing has been edited, so no attributes need be compared */
  bool mirrored; /* the former layout was written with -y, which turns y into mirror - y */
  double mirror;
} kept_t;

static inline bool has_earlier_file(const kept_t *kept) {
  return kept->former != kept->graph;
}

static inline kept_node_t *kept_node(const kept_t *kept, node_t *node) {
  return &kept->nodes[AGSEQ(node)];
}

static inline kept_edge_t *kept_edge(const kept_t *kept, edge_t *edge) {
  return &kept->edges[AGSEQ(edge)];
}

#endif
