/* Two versions of a graph, with each object of one matched to its counterpart in the other. */
#ifndef CMD_DIFF_VERSIONS_H
#define CMD_DIFF_VERSIONS_H

#include "host/compat.h"

typedef AP_LIST(graph_t *) subgraphs_t;

typedef struct {
  graph_t *old, *new;
  subgraphs_t old_clusters, new_clusters; /* each after the one around it */
  subgraphs_t old_ranks, new_ranks;       /* the subgraphs that set `rank` */
} versions_t;

/* Keeps its results on the graphs' objects. False if memory ran out; free the versions even then.
 */
bool match_versions(versions_t *versions, graph_t *old, graph_t *new);
void versions_free(versions_t *versions);

/* The same node, edge, cluster or root graph in the other version. NULL if there is none. */
void *counterpart(void *object);

/* Either may be NULL, and the other then has no counterpart. */
void pair_objects(void *one, void *other);

/* The innermost cluster around a node or a subgraph, or else the root graph. */
graph_t *home_of(void *object);

/* The cluster that an edge's lhead or ltail names, or NULL. */
graph_t *cluster_named(const subgraphs_t *clusters, const char *name);

/* Whether an undirected edge is written from the other end than its counterpart. */
bool is_turned(edge_t *edge);

/* The attribute of its counterpart that does the same: headport for tailport, if it is turned. */
const char *counterpart_attribute(void *object, const char *name);

/* AGRAPH, AGNODE or AGEDGE. */
int kind_of(void *object);

#endif
