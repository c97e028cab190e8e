#include "host/measure.h"

void measure_graph(graph_t *graph) {
  GD_rankdir2(graph) &= ~3; /* As in run_engine, the drawing is not turned, but records are. */
  setEdgeType(graph, GV_STRAIGHT_LINES);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    agbindrec(node, "Agnodeinfo_t", sizeof(Agnodeinfo_t), true);
    common_init_node(node);
    gv_nodesize(node, false);
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      agbindrec(edge, "Agedgeinfo_t", sizeof(Agedgeinfo_t), true);
      common_init_edge(edge);
    }
  }
  gv_mark_routed();
}

bool add_cluster(graph_t *parent, graph_t *cluster) {
  size_t count = (size_t)GD_n_cluster(parent) + 1; /* The list starts at index 1. */
  graph_t **list = realloc(GD_clust(parent), (count + 1) * sizeof(graph_t *));
  if (!list) {
    return false;
  }
  list[count] = cluster;
  GD_clust(parent) = list;
  GD_n_cluster(parent)++;
  agbindrec(cluster, "Agraphinfo_t", sizeof(Agraphinfo_t), true);
  do_graph_label(cluster);
  return true;
}

bool place_by_angle(edge_t *edge, int end) {
  return place_portlabel(edge, end == AP_HEAD) != 0;
}

void free_clusters(graph_t *graph) {
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    free_clusters(cluster);
    free_label(GD_label(cluster));
    GD_label(cluster) = NULL;
  }
  free(GD_clust(graph));
  GD_clust(graph) = NULL;
  GD_n_cluster(graph) = 0;
}

void unmeasure_graph(graph_t *graph) {
  free_clusters(graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      gv_cleanup_edge(edge);
    }
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    gv_cleanup_node(node);
  }
}
