#include "check/labels/owners.h"

bool ap_has_visible_owner(const ap_drawing *drawing, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return drawing->scene.nodes[label->owner].outline.count > 0;
  }
  return ap_has_route(&drawing->scene, label) &&
         (!drawing->edges || drawing->edges[label->owner].visible);
}

ap_box ap_owner_bounds(const ap_scene *scene, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return ap_path_bounds(ap_outline_of(&scene->nodes[label->owner]));
  }
  if (label->kind == AP_LABEL_TITLE) {
    return label->owner == AP_NONE ? label->box : scene->clusters[label->owner].box;
  }
  const ap_edge *edge = &scene->edges[label->owner];
  ap_box bounds = edge->piece_count > 0 ? ap_box_empty() : label->box;
  for (size_t i = 0; i < edge->piece_count; i++) {
    bounds = ap_box_union(bounds, ap_path_bounds(edge->pieces[i]));
  }
  return bounds;
}

/* Replaces `nearest` if one of the path's first `sides` sides comes nearer to the point. */
static void approach(ap_path path, size_t sides, ap_point point, ap_point *nearest) {
  double least = ap_distance(*nearest, point);
  for (size_t i = 0; i < sides; i++) {
    const ap_point side[2] = {path.points[i], path.points[i + 1 < path.count ? i + 1 : 0]};
    ap_point here = ap_nearest_on_segment(side, point);
    double distance = ap_distance(here, point);
    if (distance < least) {
      least = distance;
      *nearest = here;
    }
  }
}

ap_point ap_nearest_on_owner(const ap_scene *scene, const ap_label *label, ap_point point) {
  if (label->kind == AP_LABEL_NODE) {
    ap_path outline = ap_outline_of(&scene->nodes[label->owner]);
    ap_point nearest = outline.points[0];
    approach(outline, outline.count, point, &nearest);
    return nearest;
  }
  const ap_edge *edge = &scene->edges[label->owner];
  ap_point nearest = edge->pieces[0].points[0];
  for (size_t i = 0; i < edge->piece_count; i++) {
    approach(edge->pieces[i], edge->pieces[i].count - 1, point, &nearest);
  }
  return nearest;
}

void ap_decoration(const ap_scene *scene, const ap_label *label, ap_box box, ap_point ends[2]) {
  ends[0] = box.min;
  ends[1] = ap_nearest_on_owner(scene, label, ap_box_centre(box));
}
