#include "room/frame.h"

#include "drawing/shift.h"

static bool is_graph_title(const ap_label *label) {
  return label->kind == AP_LABEL_TITLE && label->owner == AP_NONE;
}

ap_box ap_content_bounds(const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < scene->node_count; i++) {
    bounds = ap_box_union(bounds, ap_box_union(drawing->nodes[i].box, drawing->nodes[i].text));
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    bounds = ap_box_union(bounds, scene->clusters[i].box);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    for (size_t k = 0; !drawing->edges[i].needs_route && k < scene->edges[i].piece_count; k++) {
      bounds = ap_box_union(bounds, ap_path_bounds(scene->edges[i].pieces[k]));
    }
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (!label->hidden && label->kind != AP_LABEL_TITLE &&
        (label->kind == AP_LABEL_NODE || !drawing->edges[label->owner].needs_route)) {
      bounds = ap_box_union(bounds, label->box);
    }
  }
  return bounds;
}

void ap_fit_frame(ap_drawing *drawing, const ap_drawing *before) {
  ap_scene *scene = &drawing->scene;
  ap_box content = ap_content_bounds(before);
  ap_box old = ap_box_union(before->scene.frame, content);
  ap_box frame = ap_content_bounds(drawing);
  frame.min.y -= content.min.y - old.min.y;
  frame.max.y += old.max.y - content.max.y;
  double title_width = 0;
  for (size_t i = 0; i < scene->label_count; i++) {
    if (is_graph_title(&scene->labels[i])) {
      title_width = ap_box_size(scene->labels[i].box).x + 2 * AP_TITLE_MARGIN;
    }
  }
  /* Where a title set the old width, the white beside the content was no margin. */
  if (ap_box_size(old).x > title_width + AP_TITLE_MARGIN) {
    frame.min.x -= content.min.x - old.min.x;
    frame.max.x += old.max.x - content.max.x;
  }
  scene->frame =
      ap_box_union(frame, ap_box_around(ap_box_centre(frame), (ap_point){title_width, 0}));
  for (size_t i = 0; i < scene->label_count; i++) {
    if (is_graph_title(&scene->labels[i])) {
      scene->labels[i].box = before->scene.labels[i].box;
      ap_carry_title(&scene->labels[i], before->scene.frame, scene->frame);
    }
  }
}
