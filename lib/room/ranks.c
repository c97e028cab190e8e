#include "room/ranks.h"

#include "geometry/sort.h"

/* Nodes, then both borders of each cluster, then labels, of which only titles take room. */
static ap_interval interval_of(const ap_drawing *drawing, size_t id) {
  const ap_scene *scene = &drawing->scene;
  int axis = ap_flow_axis(drawing);
  if (id < scene->node_count) {
    return ap_box_interval(drawing->nodes[id].box, axis);
  }
  id -= scene->node_count;
  if (id < 2 * scene->cluster_count) {
    ap_interval both = ap_box_interval(scene->clusters[id / 2].box, axis);
    return id % 2 ? (ap_interval){both.to, both.to} : (ap_interval){both.from, both.from};
  }
  const ap_label *label = &scene->labels[id - 2 * scene->cluster_count];
  bool across = label->kind == AP_LABEL_TITLE && axis == AP_Y;
  return ap_box_interval(across ? label->box : ap_box_empty(), axis);
}

bool ap_find_rank_gaps(const ap_drawing *drawing, ap_rank_gaps *gaps) {
  const ap_scene *scene = &drawing->scene;
  size_t count = scene->node_count + 2 * scene->cluster_count + scene->label_count;
  ap_keyed *order = ap_new(count, sizeof *order);
  if (!order) {
    return false;
  }
  for (size_t id = 0; id < count; id++) {
    order[id] = (ap_keyed){interval_of(drawing, id).from, id};
  }
  ap_sort_keyed(order, count);
  double last_node = -INFINITY;
  double last_thing = -INFINITY;
  ap_interval widest = {0, 0};
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ap_interval own = interval_of(drawing, order[i].id);
    if (isfinite(last_node) && own.from - last_thing > widest.to - widest.from) {
      widest = (ap_interval){last_thing, own.from};
    }
    if (order[i].id < scene->node_count) {
      ok = widest.to == widest.from || AP_PUSH(gaps, (ap_rank_gap){{last_node, own.from}, widest});
      widest = (ap_interval){0, 0};
      last_node = ap_max(last_node, own.to);
    }
    last_thing = ap_max(last_thing, own.to);
  }
  free(order);
  return ok;
}

size_t ap_first_gap_beyond(const ap_rank_gaps *gaps, double at) {
  size_t low = 0;
  for (size_t high = gaps->count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (gaps->items[middle].whole.to <= at) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
