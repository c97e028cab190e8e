#include "labels/rows.h"

#include "geometry/geometry.h"
#include "geometry/sort.h"

/* Middles that differ by less than this many points look level. */
#define LEVEL 0.6

/* Sorts by node, and then by height. */
static double key_of(const ap_scene *scene, const ap_label *label, size_t node, double span) {
  double height = ap_clamp(ap_box_centre(label->box).y - scene->frame.min.y, -span / 4, span / 2);
  return (double)node * span + height;
}

bool ap_find_level_siblings(const ap_scene *scene, bool *level) {
  AP_LIST(ap_keyed) keys = {0};
  double span = 4 * ap_clamp(ap_box_size(scene->frame).y, 1000, AP_MAX_COORDINATE);
  bool ok = true;
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_EDGE && !label->hidden) {
      const ap_edge *edge = &scene->edges[label->owner];
      ok = (edge->tail == AP_NONE ||
            AP_PUSH(&keys, (ap_keyed){key_of(scene, label, edge->tail, span), i})) &&
           (edge->head == AP_NONE || edge->head == edge->tail ||
            AP_PUSH(&keys, (ap_keyed){key_of(scene, label, edge->head, span), i}));
    }
  }
  if (ok && keys.count > 1) {
    ap_sort_keyed(keys.items, keys.count);
  }
  for (size_t i = 1; ok && i < keys.count; i++) {
    if (keys.items[i].key - keys.items[i - 1].key < LEVEL) {
      level[keys.items[i].id] = level[keys.items[i - 1].id] = true;
    }
  }
  free(keys.items);
  return ok;
}
