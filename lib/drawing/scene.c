#include "drawing/scene.h"

#include "geometry/geometry.h"

const char *ap_status_text(ap_status status) {
  switch (status) {
  case AP_OK:
    return "no error";
  case AP_NO_MEMORY:
    return "out of memory";
  case AP_INVALID:
    return "a coordinate or size is too large or not a number";
  case AP_TOO_LARGE:
    return "the drawing is past the limit on size or work";
  }
  return "unknown status";
}

bool ap_path_in_range(ap_path path) {
  for (size_t i = 0; i < path.count; i++) {
    if (!ap_point_in_range(path.points[i])) {
      return false;
    }
  }
  return true;
}

static bool edge_ok(const ap_scene *scene, const ap_edge *edge) {
  for (size_t i = 0; i < edge->piece_count; i++) {
    if (edge->pieces[i].count < 2 || !ap_path_in_range(edge->pieces[i])) {
      return false;
    }
  }
  return ap_is_optional(edge->tail, scene->node_count) &&
         ap_is_optional(edge->head, scene->node_count) && ap_width_in_range(edge->pen);
}

static bool arrow_ok(const ap_scene *scene, const ap_arrow *arrow) {
  return arrow->edge < scene->edge_count && arrow->piece < scene->edges[arrow->edge].piece_count &&
         arrow->glyph.count > 0 && ap_path_in_range(arrow->glyph) &&
         ap_width_in_range(arrow->pen) && ap_point_in_range(arrow->tip) &&
         ap_point_in_range(arrow->direction) && ap_in_range(arrow->offset) &&
         (arrow->at == AP_AT_CURRENT || (arrow->at >= 0 && arrow->at <= 1)) &&
         arrow->max_slide >= 0;
}

bool ap_is_valid_label(const ap_scene *scene, const ap_label *label) {
  if (label->sides.count > AP_COMPASS_POINTS || !ap_point_in_range(label->pivot)) {
    return false;
  }
  if (label->kind == AP_LABEL_TITLE) {
    return ap_box_in_range(label->box) && ap_is_optional(label->owner, scene->cluster_count);
  }
  return ap_box_in_range(label->box) &&
         label->owner < (label->kind == AP_LABEL_NODE ? scene->node_count : scene->edge_count);
}

ap_status ap_scene_check(const ap_scene *scene) {
  if (scene->node_count > AP_MAX_OBJECTS || scene->edge_count > AP_MAX_OBJECTS ||
      scene->arrow_count > AP_MAX_OBJECTS || scene->label_count > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    const ap_node *node = &scene->nodes[i];
    ok = ap_point_in_range(node->centre) && ap_path_in_range(node->outline) &&
         ap_width_in_range(node->pen);
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = edge_ok(scene, &scene->edges[i]);
  }
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    ok = arrow_ok(scene, &scene->arrows[i]);
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = ap_is_valid_label(scene, &scene->labels[i]);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = ap_box_in_range(scene->clusters[i].box) && ap_is_optional(scene->clusters[i].parent, i);
  }
  return ok ? AP_OK : AP_INVALID;
}

ap_status ap_layout_check(const ap_layout *layout) {
  if (layout->body_count > AP_MAX_OBJECTS || layout->spring_count > AP_MAX_OBJECTS ||
      layout->group_count > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  bool ok = true;
  for (size_t i = 0; ok && i < layout->body_count; i++) {
    const ap_body *body = &layout->bodies[i];
    ok = ap_point_in_range(body->centre) && ap_width_in_range(body->size.x) &&
         ap_width_in_range(body->size.y) && ap_is_optional(body->group, layout->group_count);
  }
  for (size_t i = 0; ok && i < layout->spring_count; i++) {
    const ap_spring *spring = &layout->springs[i];
    ok = spring->tail < layout->body_count && spring->head < layout->body_count &&
         ap_width_in_range(spring->length);
  }
  for (size_t i = 0; ok && i < layout->group_count; i++) {
    const ap_group *group = &layout->groups[i];
    ok = (ap_box_is_empty(group->box) || ap_box_in_range(group->box)) &&
         ap_box_in_range(group->padding) && ap_width_in_range(group->least_width) &&
         ap_is_optional(group->parent, i);
  }
  return ok ? AP_OK : AP_INVALID;
}
