#include "read/route_details.h"

#include "options/settings.h"

#include <string.h>

/* The cluster round a loop's node that both its `ltail` and its `lhead` name, or AP_NONE. */
static size_t cluster_of_loop(const source_t *source, size_t edge) {
  const char *name = text_named(source->edges[edge], "lhead");
  if (!name[0] || strcmp(name, text_named(source->edges[edge], "ltail")) != 0) {
    return AP_NONE;
  }
  size_t found = source->drawing.nodes[source->drawing.scene.edges[edge].tail].cluster;
  while (found != AP_NONE && strcmp(agnameof(source->clusters[found]), name) != 0) {
    found = source->drawing.scene.clusters[found].parent;
  }
  return found;
}

void read_route_details(source_t *source) {
  graph_t *graph = source->graph;
  attribute_t of_graph = attribute_of(graph, AGRAPH, "arrowplace_route");
  attribute_t of_edge = attribute_of(graph, AGEDGE, "arrowplace_route");
  of_graph.quiet = true; /* read_settings warns of it */
  of_edge.quiet = source->reading.quiet;
  ap_route_mode usual = route_mode_of(&of_graph, graph, AP_ROUTE_AUTO);
  bool compound = mapbool(text_named(graph, "compound"));
  bool concentrated = mapbool(text_named(graph, "concentrate"));
  for (size_t i = 0; i < source->edge_count; i++) {
    const ap_edge *edge = &source->drawing.scene.edges[i];
    ap_edge_detail *detail = &source->drawing.edges[i];
    detail->route_mode = route_mode_of(&of_edge, source->edges[i], usual);
    detail->concentrated = concentrated;
    if (compound && edge->tail == edge->head) {
      detail->ends[AP_TAIL].cluster = detail->ends[AP_HEAD].cluster = cluster_of_loop(source, i);
    }
  }
}
