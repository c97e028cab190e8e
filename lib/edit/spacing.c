#include "edit/spacing.h"

/* Lines of nodes that are apart stay so by this many points, to keep their order plain to see. */
#define BETWEEN_LINES 12.0

typedef struct {
  ap_separations *spacing;
  const ap_sketch *sketch;
  const ap_order *orders;
  int axis;
} separation_finder_t;

static void require(const separation_finder_t *finder, uint32_t before, uint32_t after, double lack,
                    bool changed) {
  double need = changed && lack > AP_ROUNDING ? lack : ap_min(lack, 0);
  finder->spacing->crowded |= need > 0;
  finder->spacing->out_of_memory |=
      !AP_PUSH(&finder->spacing->constraints, (ap_separation){before, after, need});
}

static void keep_apart(const separation_finder_t *finder, size_t before, size_t after,
                       double wanted, bool changed) {
  const ap_item *items = finder->sketch->items;
  const ap_item_span *spans = finder->orders[finder->axis].spans;
  require(finder, spans[before].high, spans[after].low,
          wanted - ap_space_between(items[before].box, items[after].box, finder->axis), changed);
}

static void keep_lines_in_order(const separation_finder_t *finder) {
  const ap_order *order = &finder->orders[finder->axis];
  for (size_t i = 1; i < order->line_count; i++) {
    require(finder, order->line_variable[i - 1], order->line_variable[i],
            BETWEEN_LINES - (order->lines[i] - order->lines[i - 1]), false);
  }
}

/* Ranks never close up, and a rank that has become thicker pushes its neighbours away. */
static void keep_ranks_apart(const separation_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  const ap_order *order = &finder->orders[AP_ALONG];
  ap_keyed *reach = order->scratch; /* of each rank, and whether a changed node gives it that */
  for (size_t i = 0; i < order->line_count; i++) {
    reach[i] = (ap_keyed){-INFINITY, false};
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    bool changed = sketch->items[i].changed && ap_is_placed(sketch, i);
    double own = ap_own_size(sketch, i).y / 2 - (changed ? AP_IN_LINE : 0);
    if (sketch->items[i].placement != AP_UNPLACED && own > reach[order->spans[i].first_line].key) {
      reach[order->spans[i].first_line] = (ap_keyed){own, changed};
    }
  }
  for (size_t i = 1; i < order->line_count; i++) {
    double wanted = reach[i - 1].key + reach[i].key + sketch->edits->rank_gap +
                    AP_IN_LINE * (double)(reach[i - 1].id + reach[i].id);
    require(finder, order->line_variable[i - 1], order->line_variable[i],
            ap_max(0, wanted - (order->lines[i] - order->lines[i - 1])),
            reach[i - 1].id || reach[i].id);
  }
}

static void keep_inside_clusters(const separation_finder_t *finder) {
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

/* An edge needs length for its ranks, its arrowhead and its label. */
static void keep_edge_long(const separation_finder_t *finder, const ap_sketch_edge *edge) {
  const ap_sketch *sketch = finder->sketch;
  const ap_order *order = &finder->orders[finder->axis];
  const ap_item_span *ranks = finder->orders[AP_ALONG].spans;
  size_t tail = edge->nodes[AP_TAIL];
  size_t head = edge->nodes[AP_HEAD];
  if (!ap_is_placed(sketch, tail) || !ap_is_placed(sketch, head) ||
      (ranks[tail].first_line == ranks[head].first_line) != (finder->axis == AP_ACROSS)) {
    return;
  }
  bool forward = ap_precedes(order, edge->items[AP_TAIL], edge->items[AP_HEAD]);
  if (!forward && !ap_precedes(order, edge->items[AP_HEAD], edge->items[AP_TAIL])) {
    return;
  }
  size_t before = edge->items[forward ? AP_TAIL : AP_HEAD];
  size_t after = edge->items[forward ? AP_HEAD : AP_TAIL];
  bool at_cluster = before >= sketch->node_count || after >= sketch->node_count;
  double space =
      ap_space_between(sketch->items[before].box, sketch->items[after].box, finder->axis);
  double gaps = forward ? ap_max(edge->min_ranks, 1) : 1;
  double wanted =
      finder->axis == AP_ACROSS
          ? ap_flat_edge_length(edge)
          : edge->label.y + (at_cluster ? AP_EDGE_TO_CLUSTER : gaps * sketch->edits->rank_gap);
  bool ends_changed = sketch->items[before].changed || sketch->items[after].changed;
  bool as_dot_leaves_it = at_cluster && fabs(space - AP_AROUND_CLUSTER) < AP_ROUNDING;
  keep_apart(finder, before, after, wanted, edge->changed || (ends_changed && !as_dot_leaves_it));
}

static double wanted_between(const ap_sketch *sketch, size_t a, size_t b, int axis) {
  bool along = sketch->ranked && axis == AP_ALONG;
  if (a >= sketch->node_count || b >= sketch->node_count) {
    return AP_AROUND_CLUSTER;
  }
  return along ? ap_min(sketch->edits->node_gap, sketch->edits->rank_gap) : sketch->edits->node_gap;
}

/* How much space two items lack on an axis, in whichever order they lie. */
static double lack_between(const ap_sketch *sketch, size_t a, size_t b, int axis) {
  ap_box one = sketch->items[a].box;
  ap_box other = sketch->items[b].box;
  return wanted_between(sketch, a, b, axis) -
         ap_max(ap_space_between(one, other, axis), ap_space_between(other, one, axis));
}

/* Constrains two items of one cluster if they face each other on the axis. */
static bool keep_pair_apart(const separation_finder_t *finder, size_t before, size_t after) {
  const ap_sketch *sketch = finder->sketch;
  int other_axis = !finder->axis;
  double lack_aside = lack_between(sketch, before, after, other_axis);
  finder->spacing->work++;
  if (lack_aside <= AP_ROUNDING) {
    return false;
  }
  bool changed = sketch->items[before].changed || sketch->items[after].changed;
  bool parts_aside = ap_precedes(&finder->orders[other_axis], before, after) ||
                     ap_precedes(&finder->orders[other_axis], after, before);
  if (!ap_precedes(&finder->orders[finder->axis], before, after)) {
    finder->spacing->tangled |= changed && !parts_aside;
    return false;
  }
  if (finder->axis == AP_ALONG && parts_aside &&
      lack_aside <= lack_between(sketch, before, after, AP_ALONG)) {
    return false;
  }
  keep_apart(finder, before, after, wanted_between(sketch, before, after, finder->axis), changed);
  return true;
}

static bool hides(ap_box front, ap_box back, int axis) {
  return ap_coordinate_on(front.min, axis) <= ap_coordinate_on(back.min, axis) &&
         ap_coordinate_on(back.max, axis) <= ap_coordinate_on(front.max, axis);
}

/* Constrains an item against those in sight before it. One that it hides needs no more of that. */
static void keep_from_visible(const separation_finder_t *finder, size_t item, ap_ids *visible) {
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

/* Sweeps each cluster's items in order. Along the flow, ranks already keep nodes apart. */
static void keep_items_apart(const separation_finder_t *finder) {
  const ap_sketch *sketch = finder->sketch;
  const ap_order *order = &finder->orders[finder->axis];
  ap_separations *spacing = finder->spacing;
  size_t count = 0;
  for (size_t i = 0; i < sketch->item_count; i++) {
    if (ap_is_placed(sketch, i)) {
      size_t family = sketch->items[i].parent + 1;
      order->scratch[count++] =
          (ap_keyed){(double)(family * order->variable_count + order->spans[i].low), i};
    }
  }
  ap_sort_keyed(order->scratch, count);
  spacing->nodes.count = spacing->clusters.count = 0;
  for (size_t i = 0; i < count; i++) {
    size_t item = order->scratch[i].id;
    bool node = item < sketch->node_count;
    keep_from_visible(finder, item, &spacing->clusters);
    if (!node || !sketch->ranked || finder->axis == AP_ACROSS) {
      keep_from_visible(finder, item, &spacing->nodes);
    }
    ap_ids *own = node ? &spacing->nodes : &spacing->clusters;
    spacing->out_of_memory |= !AP_PUSH(own, (uint32_t)item);
  }
}

void ap_find_spacing(ap_separations *spacing, const ap_sketch *sketch,
                     const ap_order orders[AP_AXES], int axis) {
  separation_finder_t finder = {spacing, sketch, orders, axis};
  spacing->constraints.count = 0;
  spacing->crowded = spacing->tangled = false;
  if (sketch->ranked && axis == AP_ALONG) {
    keep_ranks_apart(&finder);
  } else {
    keep_lines_in_order(&finder);
  }
  keep_inside_clusters(&finder);
  for (size_t i = 0; sketch->ranked && i < sketch->edge_count; i++) {
    keep_edge_long(&finder, &sketch->edges[i]);
  }
  /* Items that have not changed are as far apart as they need be, until something shifts. */
  bool may_shift = spacing->crowded;
  for (size_t i = 0; i < sketch->item_count; i++) {
    may_shift |= sketch->items[i].changed;
  }
  if (may_shift) {
    keep_items_apart(&finder);
  }
}

void ap_separations_free(ap_separations *spacing) {
  free(spacing->constraints.items);
  free(spacing->nodes.items);
  free(spacing->clusters.items);
}
