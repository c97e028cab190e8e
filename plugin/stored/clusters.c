#include "stored/clusters.h"

#include "geometry/list.h"
#include "stored/former.h"

typedef AP_LIST(graph_t *) cluster_list_t;

/* Outer clusters come first. Raises `limit` above the AGSEQ of each. */
static bool list_clusters(graph_t *graph, cluster_list_t *list, size_t *limit) {
  bool ok = true;
  for (graph_t *sub = gv_next_subgraph(graph, NULL); ok && sub;
       sub = gv_next_subgraph(graph, sub)) {
    *limit = AGSEQ(sub) < *limit ? *limit : (size_t)AGSEQ(sub) + 1;
    ok = (!gv_is_cluster(sub) || AP_PUSH(list, sub)) && list_clusters(sub, list, limit);
  }
  return ok;
}

static int shared_members(const kept_t *kept, graph_t *cluster, graph_t *former) {
  int count = 0;
  for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
    node_t *was = kept_node(kept, node)->former;
    count += was && was != node && agsubnode(former, was, false);
  }
  return count;
}

/* Of the former clusters that are not taken, the one that is most alike; NULL unless over half of
 * the members of both are shared. */
static graph_t *most_alike(const kept_t *kept, graph_t *cluster, const cluster_list_t *formers,
                           const bool *taken) {
  graph_t *best = NULL;
  double most = 0.5;
  for (size_t i = 0; i < formers->count; i++) {
    graph_t *former = formers->items[i];
    int size = agnnodes(agnnodes(former) > agnnodes(cluster) ? former : cluster);
    double share = taken[AGSEQ(former)] || size == 0
                       ? 0
                       : (double)shared_members(kept, cluster, former) / size;
    best = share > most ? former : best;
    most = share > most ? share : most;
  }
  return best;
}

bool match_clusters(kept_t *kept) {
  enum { BY_NAME_AND_MEMBERS, BY_MEMBERS, BY_NAME, ROUNDS };
  cluster_list_t clusters = {0};
  cluster_list_t formers = {0};
  size_t limit = 0;
  bool ok = list_clusters(kept->graph, &clusters, &limit) &&
            list_clusters(kept->former, &formers, &limit);
  graph_t **matches = (graph_t **)ap_new(limit, sizeof(graph_t *));
  bool *taken = ap_new(limit, sizeof *taken);
  ok = ok && matches && taken;
  for (size_t i = 0; ok && i < ROUNDS * clusters.count; i++) {
    size_t round = i / clusters.count;
    graph_t *cluster = clusters.items[i % clusters.count];
    if (matches[AGSEQ(cluster)]) {
      continue;
    }
    graph_t *former = round == BY_MEMBERS ? most_alike(kept, cluster, &formers, taken)
                                          : former_subgraph(kept, cluster);
    if (former && !taken[AGSEQ(former)] &&
        (round != BY_NAME_AND_MEMBERS || shared_members(kept, cluster, former) > 0)) {
      matches[AGSEQ(cluster)] = former;
      taken[AGSEQ(former)] = true;
    }
  }
  kept->former_clusters = matches;
  free(taken);
  free((void *)clusters.items);
  free((void *)formers.items);
  return ok;
}
