#include "edit/free/spacing.h"

/* Lines of nodes that are apart stay so by this many points, to keep their order plain to see. */
#define BETWEEN_LINES 12.0

typedef struct {
  AP_LIST(ap_axis_gap) gaps;
  ap_ids visible; /* the items that a sweep has in sight */
  bool out_of_memory;
  const ap_sketch *sketch;
  const ap_order *orders;
  int axis;
} separation_finder_t;

static void require(separation_finder_t *finder, uint32_t before, uint32_t after, double lack,
                    bool changed) {
  double need = changed && lack > AP_ROUNDING ? lack : ap_min(lack, 0);
  finder->out_of_memory |=
      !AP_PUSH(&finder->gaps, (ap_axis_gap){before, after, 0, need, need, need, 0});
}

static void keep_lines_in_order(separation_finder_t *finder) {
  const ap_order *order = &finder->orders[finder->axis];
  for (size_t i = 1; i < order->line_count; i++) {
    require(finder, order->line_variable[i - 1], order->line_variable[i],
            BETWEEN_LINES - (order->lines[i] - order->lines[i - 1]), false);
  }
}

static void keep_inside_clusters(separation_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  const ap_item_span *spans = finder->orders[finder->axis].spans;
  for (size_t i = 0; i < sketch->item_count; i++) {
    const ap_item *item = &sketch->items[i];
    if (ap_is_placed(sketch, i) && item->parent != AP_NONE) {
      ap_box outer = sketch->items[item->parent].box;
      ap_box padding = ap_margins_of(sketch, item->parent)->padding;
      ap_point low = ap_sub(padding.min, ap_sub(item->box.min, outer.min));
      ap_point high = ap_sub(padding.max, ap_sub(outer.max, item->box.max));
      require(finder, spans[item->parent].low, spans[i].low, ap_coordinate_on(low, finder->axis),
              false);
      require(finder, spans[i].high, spans[item->parent].high, ap_coordinate_on(high, finder->axis),
              false);
    }
    if (ap_is_placed(sketch, i) && i >= sketch->node_count) {
      ap_point lack = ap_sub(ap_margins_of(sketch, i)->least_size, ap_box_size(item->box));
      require(finder, spans[i].low, spans[i].high, ap_coordinate_on(lack, finder->axis), false);
    }
  }
}

/* How much space two items lack on an axis, in whichever order they lie. */
static double lack_between(const ap_sketch *sketch, size_t a, size_t b, int axis) {
  ap_box one = sketch->items[a].box;
  ap_box other = sketch->items[b].box;
  bool nodes = a < sketch->node_count && b < sketch->node_count;
  return (nodes ? sketch->edits->node_gap : AP_AROUND_CLUSTER) -
         ap_max(ap_space_between(one, other, axis), ap_space_between(other, one, axis));
}

/* Constrains two items of one cluster if they face each other on the axis. */
static bool keep_pair_apart(separation_finder_t *finder, size_t before, size_t after) {
  const ap_sketch *sketch = finder->sketch;
  int other_axis = !finder->axis;
  double lack_aside = lack_between(sketch, before, after, other_axis);
  if (lack_aside <= AP_ROUNDING || !ap_precedes(&finder->orders[finder->axis], before, after)) {
    return false;
  }
  bool changed = sketch->items[before].changed || sketch->items[after].changed;
  bool parts_aside = ap_precedes(&finder->orders[other_axis], before, after) ||
                     ap_precedes(&finder->orders[other_axis], after, before);
  if (finder->axis == AP_ALONG && parts_aside &&
      lack_aside <= lack_between(sketch, before, after, AP_ALONG)) {
    return false;
  }
  const ap_item_span *spans = finder->orders[finder->axis].spans;
  require(finder, spans[before].high, spans[after].low,
          lack_between(sketch, before, after, finder->axis), changed);
  return true;
}

static bool hides(ap_box front, ap_box back, int axis) {
  return ap_coordinate_on(front.min, axis) <= ap_coordinate_on(back.min, axis) &&
         ap_coordinate_on(back.max, axis) <= ap_coordinate_on(front.max, axis);
}

/* Constrains an item against those in sight before it. Those that it hides go out of sight. */
static void keep_from_visible(separation_finder_t *finder, size_t item) {
  ap_ids *visible = &finder->visible;
  const ap_item *items = finder->sketch->items;
  size_t kept = 0;
  for (size_t i = 0; i < visible->count; i++) {
    uint32_t earlier = visible->items[i];
    if (items[earlier].parent == items[item].parent &&
        !(keep_pair_apart(finder, earlier, item) &&
          hides(items[item].box, items[earlier].box, !finder->axis))) {
      visible->items[kept++] = earlier;
    }
  }
  visible->count = kept;
}

/* Sweeps each cluster's items in order.  */
static void keep_items_apart(separation_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  const ap_order *order = &finder->orders[finder->axis];

  size_t count = 0;
  for (size_t i = 0; i < sketch->item_count; i++) {
    if (ap_is_placed(sketch, i)) {
      size_t family = sketch->items[i].parent + 1;
      order->scratch[count++] =
          (ap_keyed){(double)(family * order->variable_count + order->spans[i].low), i};
    }
  }
  ap_sort_keyed(order->scratch, count);
  for (size_t i = 0; i < count; i++) {
    keep_from_visible(finder, order->scratch[i].id);
    finder->out_of_memory |= !AP_PUSH(&finder->visible, (uint32_t)order->scratch[i].id);
  }
}

bool ap_find_spacing(const ap_sketch *sketch, const ap_order orders[AP_SKETCH_AXES], int axis,
                     ap_axis *shifts) {
  separation_finder_t finder = {.sketch = sketch, .orders = orders, .axis = axis};
  keep_lines_in_order(&finder);
  keep_inside_clusters(&finder);
  keep_items_apart(&finder);
  size_t count = finder.gaps.count;
  ap_keyed *order = ap_new(count, sizeof *order);
  shifts->gaps.count = 0;
  bool ok = order && !finder.out_of_memory;
  for (size_t i = 0; ok && i < count; i++) {
    order[i] = (ap_keyed){finder.gaps.items[i].high, i};
  }
  ap_sort_keyed(order, ok ? count : 0);
  for (size_t i = 0; ok && i < count; i++) {
    ok = AP_PUSH(&shifts->gaps, finder.gaps.items[order[i].id]);
  }
  free(order);
  free(finder.gaps.items);
  free(finder.visible.items);
  return ok;
}
