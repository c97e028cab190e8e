#include "labels/rows.h"

#include "core/geometry.h"
#include "core/sort.h"

/* Middles that differ by less than this many points look level. */
#define LEVEL 0.6

/* Sorts by node, and then by height. */
static double key_of(const ap_scene *scene, const ap_label *label, size_t node, double span) {
  double height = ap_clamp(ap_box_centre(label->box).y - scene->frame.min.y, -span / 4, span / 2);
  return (double)node * span + height;
}

bool ap_find_level_siblings(const ap_scene *scene, bool *level) {
  ap_keyed *keys = ap_new(scene->edge_count > 1 ? scene->label_count : 0, sizeof *keys);
  double span = 4 * ap_clamp(ap_box_size(scene->frame).y, 1000, AP_MAX_COORDINATE);
  for (int at_head = 0; keys && scene->edge_count > 1 && at_head < 2; at_head++) {
    size_t count = 0;
    for (size_t i = 0; i < scene->label_count; i++) {
      const ap_label *label = &scene->labels[i];
      if (label->kind == AP_LABEL_EDGE && !label->hidden) {
        const ap_edge *edge = &scene->edges[label->owner];
        size_t node = at_head ? edge->head : edge->tail;
        keys[count] = (ap_keyed){key_of(scene, label, node, span), i};
        count += node != AP_NONE;
      }
    }
    ap_sort_keyed(keys, count);
    for (size_t i = 1; i < count; i++) {
      if (keys[i].key - keys[i - 1].key < LEVEL) {
        level[keys[i].id] = level[keys[i - 1].id] = true;
      }
    }
  }
  bool ok = keys != NULL;
  free(keys);
  return ok;
}
