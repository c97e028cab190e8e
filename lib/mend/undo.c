#include "mend/undo.h"

bool ap_route_undo_init(ap_route_undo *undo, const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  *undo = (ap_route_undo){.scene = *scene, .revision = drawing->revision};
  undo->scene.edges = ap_copy(scene->edges, scene->edge_count, sizeof(ap_edge));
  undo->scene.labels = ap_copy(scene->labels, scene->label_count, sizeof(ap_label));
  undo->details = ap_copy(drawing->edges, scene->edge_count, sizeof(ap_edge_detail));
  return undo->scene.edges && undo->scene.labels && undo->details;
}

void ap_route_undo_free(ap_route_undo *undo) {
  free(undo->scene.edges);
  free(undo->scene.labels);
  free(undo->details);
}

void ap_undo_routes(const ap_route_undo *undo, ap_drawing *drawing) {
  ap_scene *scene = &drawing->scene;
  for (size_t i = 0; i < scene->edge_count; i++) {
    scene->edges[i] = undo->scene.edges[i];
    drawing->edges[i] = undo->details[i];
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    scene->labels[i] = undo->scene.labels[i];
  }
  scene->arrows = undo->scene.arrows;
  scene->arrow_count = undo->scene.arrow_count;
  scene->frame = undo->scene.frame;
  drawing->revision = undo->revision;
}
