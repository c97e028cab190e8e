#include "stored/ranks.h"

#include "geometry/sets.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stored/former.h"

enum { NO_RANK = -1, SAME, MIN_RANK, SOURCE, MAX_RANK, SINK };

/* Under `newrank`, a cluster may have a rank too. */
static int rank_of(graph_t *subgraph) {
  static const char *const names[] = {"same", "min", "source", "max", "sink", NULL};
  bool counts = !gv_is_cluster(subgraph) || mapbool(text_named(agroot(subgraph), "newrank"));
  return !counts ? NO_RANK : find_word(text_named(subgraph, "rank"), names);
}

/* The first and last ranks of a cluster are its own, and not the drawing's. */
static void join_ranks(rank_sets_t *sets, graph_t *graph, bool in_cluster) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    int rank = rank_of(sub);
    if (rank == NO_RANK) {
      join_ranks(sets, sub, in_cluster || gv_is_cluster(sub));
      continue;
    }
    for (node_t *node = agfstnode(sub); node; node = agnxtnode(sub, node)) {
      ap_join_sets(sets->parents, AGSEQ(agfstnode(sub)), AGSEQ(node));
      sets->members[AGSEQ(node)].bound = true;
      if (rank != SAME && !in_cluster && !gv_is_cluster(sub)) {
        sets->members[AGSEQ(node)].extreme = rank < MAX_RANK ? -1 : 1;
        sets->members[AGSEQ(node)].exclusive = rank == SOURCE || rank == SINK;
      }
    }
  }
}

bool read_rank_sets(graph_t *graph, rank_sets_t *sets) {
  size_t limit = node_limit(graph);
  *sets = (rank_sets_t){ap_new(limit, sizeof *sets->parents), ap_new(limit, sizeof *sets->members)};
  if (!sets->parents || !sets->members) {
    return false;
  }
  for (uint32_t i = 0; i < limit; i++) {
    sets->parents[i] = i;
  }
  join_ranks(sets, graph, false);
  return true;
}

void rank_sets_free(rank_sets_t *sets) {
  free(sets->parents);
  free(sets->members);
}

size_t rank_set_of(const rank_sets_t *sets, node_t *node) {
  return sets->members[AGSEQ(node)].bound ? ap_set_of(sets->parents, AGSEQ(node)) : AP_NONE;
}

bool is_ranked_outside(graph_t *graph, graph_t *cluster, node_t *node) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    if (sub != cluster && agsubnode(sub, node, false) &&
        (rank_of(sub) != NO_RANK || is_ranked_outside(sub, cluster, node))) {
      return true;
    }
  }
  return false;
}
