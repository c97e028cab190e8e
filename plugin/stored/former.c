#include "stored/former.h"

#include "options/attributes.h"
#include "options/parse.h"

size_t node_limit(graph_t *graph) {
  node_t *last = aglstnode(graph);
  return last ? (size_t)AGSEQ(last) + 1 : 0;
}

ap_point upright(const kept_t *kept, void *former, ap_point point) {
  bool turned = kept->mirrored && agroot(former) == agroot(kept->former);
  return (ap_point){point.x, turned ? kept->mirror - point.y : point.y};
}

bool former_point(const kept_t *kept, void *former, const char *name, ap_point *point) {
  if (!former || parse_position(text_named(former, name), point)) {
    return false;
  }
  *point = upright(kept, former, *point);
  return true;
}

bool former_box(const kept_t *kept, graph_t *former, ap_box *box) {
  /* A subgraph that has no box of its own may show its parent's. */
  if (!former || (former != kept->former && !gv_sets_attribute(former, "bb")) ||
      parse_box(text_named(former, "bb"), box)) {
    return false;
  }
  const ap_point corners[2] = {upright(kept, former, box->min), upright(kept, former, box->max)};
  *box = ap_path_bounds((ap_path){corners, 2});
  return true;
}

static graph_t *find_subgraph(graph_t *graph, char *name) {
  graph_t *found = agsubg(graph, name, false);
  for (graph_t *sub = agfstsubg(graph); !found && sub; sub = agnxtsubg(sub)) {
    found = find_subgraph(sub, name);
  }
  return found;
}

graph_t *former_subgraph(const kept_t *kept, graph_t *subgraph) {
  if (!has_earlier_file(kept) || subgraph == kept->graph) {
    return subgraph == kept->graph ? kept->former : subgraph;
  }
  if (kept->former_clusters && gv_is_cluster(subgraph)) {
    return kept->former_clusters[AGSEQ(subgraph)];
  }
  char *name = agnameof(subgraph);
  return name[0] == '%' ? NULL : find_subgraph(kept->former, name);
}

bool take_former_node(kept_t *kept, node_t *node, node_t *former) {
  if (!former_point(kept, former, "pos", &kept_node(kept, node)->position)) {
    return false;
  }
  kept_node(kept, node)->former = former;
  kept->successors[AGSEQ(former)] = node;
  return true;
}
