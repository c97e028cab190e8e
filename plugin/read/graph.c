#include "read/graph.h"

#include "api/build.h"
#include "read/edges.h"
#include "read/labels.h"
#include "read/nodes.h"

static ap_point flow_of(graph_t *graph) {
  static const ap_direction by_rankdir[] = {AP_DOWN, AP_RIGHT, AP_UP, AP_LEFT};
  return ap_toward_side(by_rankdir[GD_realrankdir(graph) & 3]);
}

static ap_status start_drawing(source_t *source) {
  graph_t *graph = source->graph;
  ap_drawing_def def = {.routing = source->reading.omits_edges ? AP_NO_ROUTES : gv_routing(graph),
                        .flow = source->reading.ranked ? flow_of(graph) : (ap_point){0, 0},
                        .frame = box_from_gv(GD_bb(graph)),
                        .nodes = (size_t)agnnodes(graph),
                        .edges = (size_t)agnedges(graph)};
  return ap_drawing_init(&source->drawing, &def);
}

ap_status read_source(source_t *source, graph_t *graph, reading_t reading) {
  static ap_status (*const steps[])(source_t *) = {start_drawing, read_nodes_and_clusters,
                                                   read_edges, read_labels};
  *source = (source_t){.graph = graph, .reading = reading};
  ap_status status = AP_OK;
  for (size_t i = 0; status == AP_OK && i < sizeof steps / sizeof *steps; i++) {
    status = steps[i](source);
  }
  return status;
}

void source_free(source_t *source) {
  ap_drawing_free(&source->drawing);
}
