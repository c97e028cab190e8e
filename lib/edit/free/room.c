#include "edit/free/room.h"

#include "edit/free/spacing.h"

/* Parting one pair may bring another to light. */
#define MAX_ROUNDS 6

typedef struct {
  ap_sketch *sketch;
  ap_order orders[AP_SKETCH_AXES];
  ap_axis shifts; /* an item for each variable of an order */
  ap_box *snug;   /* by item: a cluster's least box before the shifts */
  double *values; /* scratch, by node */
} room_maker_t;

static void grow_clusters(ap_sketch *sketch) {
  for (size_t i = 0; i < sketch->node_count; i++) {
    for (size_t outer = sketch->items[i].parent;
         outer != AP_NONE && sketch->items[i].changed && ap_is_placed(sketch, i);
         outer = sketch->items[outer].parent) {
      sketch->items[outer].changed = true;
    }
  }
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    ap_item *cluster = &sketch->items[i];
    if (!cluster->changed) {
      continue;
    }
    ap_box snug = ap_snug_box(sketch, i);
    cluster->changed = !ap_box_holds(ap_box_grown(cluster->box, AP_ROUNDING), snug);
    if (cluster->changed) {
      cluster->box = ap_box_union(cluster->box, snug);
      cluster->placement = AP_PLACED;
    }
    if (cluster->changed && cluster->parent != AP_NONE) {
      sketch->items[cluster->parent].changed = true;
    }
  }
}

/* Unless a node is pinned, the greater part of the drawing stays still. */
static bool find_shifts(room_maker_t *room, int axis) {
  const ap_sketch *sketch = room->sketch;
  const ap_order *order = &room->orders[axis];
  room->shifts.items.count = 0;
  for (size_t i = 0; i < order->variable_count; i++) {
    if (!AP_PUSH(&room->shifts.items, (ap_axis_item){.range = {-INFINITY, INFINITY}})) {
      return false;
    }
  }
  ap_axis_item *shifts = room->shifts.items.items;
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (sketch->items[i].pinned) {
      shifts[order->spans[i].low] = (ap_axis_item){.range = {0, 0}};
    }
  }
  ap_fit_gaps(&room->shifts);
  ap_grant_wishes(&room->shifts);
  size_t count = 0;
  for (size_t i = 0; i < sketch->node_count && !sketch->has_pins; i++) {
    if (ap_is_placed(sketch, i)) {
      room->values[count++] = shifts[order->spans[i].low].at;
    }
  }
  double median = count > 0 ? ap_quantile(room->values, count, 0.5) : 0;
  for (size_t i = 0; i < order->variable_count; i++) {
    shifts[i].at -= median;
  }
  return true;
}

/* A border that nothing pushed follows the contents that left it behind. */
static void shift_cluster(const room_maker_t *room, size_t cluster, int axis) {
  ap_sketch *sketch = room->sketch;
  const ap_axis_item *shifts = room->shifts.items.items;
  ap_box snug_before = room->snug[cluster];
  ap_item *item = &sketch->items[cluster];
  ap_item_span span = room->orders[axis].spans[cluster];
  ap_box snug = ap_snug_box(sketch, cluster);
  double low =
      ap_max(shifts[span.low].at, ap_coordinate_on(ap_sub(snug.min, snug_before.min), axis));
  double high =
      ap_min(shifts[span.high].at, ap_coordinate_on(ap_sub(snug.max, snug_before.max), axis));
  double width = ap_coordinate_on(ap_box_size(item->box), axis);
  double least = ap_min(width, ap_coordinate_on(ap_margins_of(sketch, cluster)->least_size, axis));
  if (width + high - low < least) { /* the title needs the room that its contents leave */
    low = ap_max(shifts[span.low].at, width + high - least);
    high = least - width + low;
  }
  *ap_on_axis(&item->box.min, axis) += low;
  *ap_on_axis(&item->box.max, axis) += high;
  item->changed |= high - low > AP_ROUNDING;
}

static void shift_all(const room_maker_t *room, int axis) {
  ap_sketch *sketch = room->sketch;
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    room->snug[i] = ap_snug_box(sketch, i);
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    ap_item *node = &sketch->items[i];
    ap_point by = {0, 0};
    if (ap_is_placed(sketch, i)) {
      *ap_on_axis(&by, axis) = room->shifts.items.items[room->orders[axis].spans[i].low].at;
    }
    node->centre = ap_add(node->centre, by);
    node->box = ap_box_moved(node->box, by);
  }
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    if (ap_is_placed(sketch, i)) {
      shift_cluster(room, i, axis);
    }
  }
}

static bool settle_axis(room_maker_t *room, int axis, bool *shifted) {
  ap_find_order(&room->orders[AP_ACROSS], room->sketch, AP_ACROSS);
  ap_find_order(&room->orders[AP_ALONG], room->sketch, AP_ALONG);
  bool ok = ap_find_spacing(room->sketch, room->orders, axis, &room->shifts);
  bool crowded = false;
  for (size_t i = 0; i < room->shifts.gaps.count; i++) {
    crowded |= room->shifts.gaps.items[i].wanted > 0;
  }
  ok = ok && (!crowded || find_shifts(room, axis));
  if (ok && crowded) {
    shift_all(room, axis);
    *shifted = true;
  }
  return ok;
}

bool ap_make_room(ap_sketch *sketch) {
  room_maker_t room = {.sketch = sketch,
                       .snug = ap_new(sketch->item_count, sizeof(ap_box)),
                       .values = ap_new(sketch->node_count, sizeof(double))};
  bool ok = room.snug && room.values && ap_order_init(&room.orders[AP_ACROSS], sketch) &&
            ap_order_init(&room.orders[AP_ALONG], sketch);
  grow_clusters(sketch);
  bool shifted = true;
  for (int round = 0; ok && shifted && round < MAX_ROUNDS; round++) {
    shifted = false;
    ok = settle_axis(&room, AP_ALONG, &shifted) && settle_axis(&room, AP_ACROSS, &shifted);
  }
  ap_order_free(&room.orders[AP_ACROSS]);
  ap_order_free(&room.orders[AP_ALONG]);
  ap_axis_free(&room.shifts);
  free(room.snug);
  free(room.values);
  return ok;
}
