#include "labels/bus.h"

#include "geometry/sort.h"
#include "labels/anchors.h"

static ap_point tip_of(const ap_scene *scene, const ap_label *label) {
  ap_path piece = ap_piece_of(scene, label);
  return piece.points[label->kind == AP_LABEL_HEAD ? piece.count - 1 : 0];
}

static void merge(ap_drawing *drawing, size_t first, size_t second) {
  ap_scene *scene = &drawing->scene;
  ap_label *labels = scene->labels;
  if (drawing->labels[first].look == drawing->labels[second].look &&
      drawing->edges[labels[second].owner].changed &&
      ap_distance(tip_of(scene, &labels[first]), tip_of(scene, &labels[second])) <= AP_FLATNESS) {
    labels[second].box =
        ap_box_around(ap_box_centre(labels[first].box), ap_box_size(labels[second].box));
  }
  if (ap_are_merged_labels(drawing, first, second)) {
    labels[first].movable = labels[second].movable = false;
    drawing->labels[first].takes_leader = drawing->labels[second].takes_leader = false;
  }
}

bool ap_merge_bus_labels(ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  AP_LIST(ap_keyed) order = {0};
  bool ok = true;
  for (size_t i = 0; ok && drawing->routing == AP_ORTHOGONAL && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (ap_is_end_label(label) && !label->hidden && ap_has_route(scene, label)) {
      /* Labels with one tip and one look get equal keys, and others hardly ever do. */
      ap_point tip = tip_of(scene, label);
      ok = AP_PUSH(&order, (ap_keyed){tip.x + tip.y / AP_PI + drawing->labels[i].look, i});
    }
  }
  if (ok && order.count > 1) {
    ap_sort_keyed(order.items, order.count);
    for (size_t i = 1; i < order.count; i++) {
      merge(drawing, order.items[i - 1].id, order.items[i].id);
    }
  }
  free(order.items);
  return ok;
}
