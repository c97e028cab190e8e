/* The `rank` of subgraphs. */
#ifndef PLUGIN_STORED_RANKS_H
#define PLUGIN_STORED_RANKS_H

#include "host/compat.h"

/* Sets of nodes that belong in one rank. Nodes go by their AGSEQ. */
typedef struct {
  uint32_t *parents; /* as in geometry/sets.h */
  struct rank_member {
    bool bound;     /* some subgraph with a rank holds it */
    int extreme;    /* -1 if that is the first rank, 1 if the last */
    bool exclusive; /* no other node may share it */
  } * members;
} rank_sets_t;

/* False if memory ran out; free the sets even then. */
bool read_rank_sets(graph_t *graph, rank_sets_t *sets);
void rank_sets_free(rank_sets_t *sets);

/* The number that the node shares with the rest of its set; or AP_NONE. */
size_t rank_set_of(const rank_sets_t *sets, node_t *node);

/* Whether a subgraph with a rank holds the node, and lies in the graph but not in the cluster. */
bool is_ranked_outside(graph_t *graph, graph_t *cluster, node_t *node);

#endif
