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

static bool path_ok(ap_path path) {
  for (size_t i = 0; i < path.count; i++) {
    if (!ap_point_in_range(path.points[i])) {
      return false;
    }
  }
  return true;
}

static bool box_ok(ap_box box) {
  return ap_point_in_range(box.min) && ap_point_in_range(box.max);
}

static bool width_ok(double width) {
  return width >= 0 && ap_in_range(width);
}

static bool optional_ok(size_t index, size_t count) {
  return index == AP_NONE || index < count;
}

static bool edge_ok(const ap_scene *scene, const ap_edge *edge) {
  for (size_t i = 0; i < edge->piece_count; i++) {
    if (edge->pieces[i].count < 2 || !path_ok(edge->pieces[i])) {
      return false;
    }
  }
  return optional_ok(edge->tail, scene->node_count) && optional_ok(edge->head, scene->node_count) &&
         width_ok(edge->pen);
}

static bool arrow_ok(const ap_scene *scene, const ap_arrow *arrow) {
  return arrow->edge < scene->edge_count && arrow->piece < scene->edges[arrow->edge].piece_count &&
         arrow->glyph.count > 0 && path_ok(arrow->glyph) && width_ok(arrow->pen) &&
         ap_point_in_range(arrow->tip) && ap_point_in_range(arrow->direction) &&
         ap_in_range(arrow->offset) &&
         (arrow->at == AP_AT_CURRENT || (arrow->at >= 0 && arrow->at <= 1)) &&
         arrow->max_slide >= 0;
}

static bool label_ok(const ap_scene *scene, const ap_label *label) {
  if (label->sides.count > AP_COMPASS_POINTS || !ap_point_in_range(label->pivot)) {
    return false;
  }
  if (label->kind == AP_LABEL_TITLE) {
    return box_ok(label->box) && optional_ok(label->owner, scene->cluster_count);
  }
  return box_ok(label->box) &&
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
    ok = ap_point_in_range(node->centre) && path_ok(node->outline) && width_ok(node->pen);
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = edge_ok(scene, &scene->edges[i]);
  }
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    ok = arrow_ok(scene, &scene->arrows[i]);
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = label_ok(scene, &scene->labels[i]);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = box_ok(scene->clusters[i].box) && optional_ok(scene->clusters[i].parent, i);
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
    ok = ap_point_in_range(body->centre) && width_ok(body->size.x) && width_ok(body->size.y) &&
         optional_ok(body->group, layout->group_count);
  }
  for (size_t i = 0; ok && i < layout->spring_count; i++) {
    const ap_spring *spring = &layout->springs[i];
    ok = spring->tail < layout->body_count && spring->head < layout->body_count &&
         width_ok(spring->length);
  }
  for (size_t i = 0; ok && i < layout->group_count; i++) {
    const ap_group *group = &layout->groups[i];
    ok = (ap_box_is_empty(group->box) || box_ok(group->box)) && box_ok(group->padding) &&
         width_ok(group->least_width) && optional_ok(group->parent, i);
  }
  return ok ? AP_OK : AP_INVALID;
}
