#include "read/source.h"

#include "core/scene.h"

ap_status read_drawing(source_t *read, graph_t *graph, bool quiet) {
  *read = (source_t){.graph = graph, .quiet = quiet, .scene.frame = box_from_gv(GD_bb(graph))};
  if (agnnodes(graph) > AP_MAX_OBJECTS || agnedges(graph) > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  bool ok = read_nodes(read) && read_clusters(read) && read_edges(read) && read_labels(read);
  return ok ? ap_scene_check(&read->scene) : AP_NO_MEMORY;
}

void drawing_free(source_t *drawing) {
  arena_free(&drawing->arena);
}
