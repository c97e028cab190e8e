#include "read/graph.h"

#include "drawing/scene.h"
#include "read/edges.h"
#include "read/labels.h"
#include "read/layers.h"
#include "read/nodes.h"
#include "read/route_details.h"

static ap_point flow_of(graph_t *graph) {
  static const ap_direction by_rankdir[] = {AP_DOWN, AP_RIGHT, AP_UP, AP_LEFT};
  return ap_toward_side(by_rankdir[GD_realrankdir(graph) & 3]);
}

ap_status read_source(source_t *source, graph_t *graph, reading_t reading) {
  *source =
      (source_t){.graph = graph,
                 .reading = reading,
                 .drawing = {.scene.frame = box_from_gv(GD_bb(graph)),
                             .routing = reading.omits_edges ? AP_NO_ROUTES : gv_routing(graph),
                             .flow = reading.ranked ? flow_of(graph) : (ap_point){0, 0}}};
  if (agnnodes(graph) > AP_MAX_OBJECTS || agnedges(graph) > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  if (!read_nodes(source) || !read_clusters(source) || !read_edges(source)) {
    return AP_NO_MEMORY;
  }
  read_route_details(source);
  bool ok = read_layers(source) && read_labels(source);
  return ok ? ap_scene_check(&source->drawing.scene) : AP_NO_MEMORY;
}

void source_free(source_t *source) {
  ap_drawing_free(&source->drawing);
}
