/* What has changed gets all the space that it wants. Between other things, space may be used up
 * down to that much, and what was already tighter gets no tighter. The least sum of shifts is found
 * for one axis at a time. */
#include "edit/free/room.h"

#include "geometry/index.h"
#include "geometry/sort.h"

/* Parting one pair may bring another to light, so both axes are settled up to this many times. */
#define MAX_ROUNDS 6
/* Lines of nodes that are apart stay so by this many points, to keep their order plain to see. */
#define BETWEEN_LINES 12.0
/* The cost of each point of space that is lacking. It gives way to the order. */
#define LACKING (AP_CONSTRAINT / 10)
/* The cost of each point by which a pinned node shifts. The order gives way to it. */
#define UNPINNING (AP_CONSTRAINT * 1000)
/* Among more pairs that face each other than this, the search for room gives up. */
#define MAX_PAIRS 5000000

typedef struct {
  ap_sketch *sketch;
  int axis;
  double lack;     /* the sum of the space that is lacking on that axis, in points */
  ap_box *hulls;   /* by item: round the centres of its placed nodes */
  ap_keyed *order; /* scratch, for the nodes */
  ap_index index;  /* of the items */
  ap_ids found;    /* scratch */
} room_maker_t;

static void add_to_hulls(const room_maker_t *room, size_t node) {
  const ap_item *items = room->sketch->items;
  for (size_t item = node; item != AP_NONE; item = items[item].parent) {
    room->hulls[item] = ap_box_with(room->hulls[item], items[node].centre);
  }
}

static void find_hulls(const room_maker_t *room) {
  for (size_t i = room->sketch->item_count; i-- > 0;) { /* clusters first */
    room->hulls[i] = ap_box_empty();
    if (i < room->sketch->node_count && ap_is_placed(room->sketch, i)) {
      add_to_hulls(room, i);
    }
  }
}

/* Whether the node, or a cluster that grows to hold it, would lie among strangers. No shift that
 * keeps the order could then part them. */
static bool is_among_strangers(const room_maker_t *room, size_t node) {
  const ap_item *items = room->sketch->items;
  for (size_t own = node; own != AP_NONE; own = items[own].parent) {
    ap_box grown = ap_box_grown(ap_box_with(room->hulls[own], items[node].centre), AP_IN_LINE);
    for (size_t i = 0; i < room->sketch->item_count; i++) {
      if (i != own && items[i].parent == items[own].parent &&
          ap_boxes_meet(grown, room->hulls[i])) {
        return true;
      }
    }
  }
  return false;
}

/* Each tentative node stays where it is if it can, and else is placed anew. */
static void settle_tentative_nodes(const room_maker_t *room) {
  find_hulls(room);
  for (size_t i = 0; i < room->sketch->node_count; i++) {
    ap_item *node = &room->sketch->items[i];
    if (node->placement == AP_TENTATIVE) {
      node->placement = is_among_strangers(room, i) ? AP_UNPLACED : AP_PLACED;
      node->changed = true;
    }
    if (node->placement == AP_PLACED) {
      add_to_hulls(room, i);
    }
  }
}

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
    ap_box snug = cluster->changed ? ap_snug_box(sketch, i) : cluster->box;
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

/* The variables are shifts. An item's number is that of its low side, and this that of its high. */
static size_t high_side(const ap_sketch *sketch, size_t item) {
  return item < sketch->node_count ? item : item + sketch->item_count - sketch->node_count;
}

static void keep_order(const room_maker_t *room) {
  ap_sketch *sketch = room->sketch;
  ap_keyed *order = room->order;
  size_t count = 0;
  for (size_t i = 0; i < sketch->node_count; i++) {
    order[count] = (ap_keyed){ap_coordinate_on(sketch->items[i].centre, room->axis), i};
    count += ap_is_placed(sketch, i);
  }
  ap_sort_keyed(order, count);
  for (size_t i = 1, first = 0; i < count; i++) {
    double apart = order[i].key - order[first].key;
    ap_simplex_cost(sketch->problem, order[first].id, order[i].id, ap_min(BETWEEN_LINES - apart, 0),
                    apart > AP_IN_LINE ? 0 : AP_CONSTRAINT, AP_CONSTRAINT);
    first = apart > AP_IN_LINE ? i : first;
  }
}

static void use_up_at_most(const room_maker_t *room, size_t before, size_t after, ap_point lack) {
  ap_simplex_at_least(room->sketch->problem, before, after,
                      ap_min(ap_coordinate_on(lack, room->axis), 0));
}

static void keep_inside_clusters(const room_maker_t *room) {
  ap_sketch *sketch = room->sketch;
  for (size_t i = 0; i < sketch->item_count; i++) {
    const ap_item *item = &sketch->items[i];
    if (ap_is_placed(sketch, i) && item->parent != AP_NONE) {
      ap_box outer = sketch->items[item->parent].box;
      ap_box padding = ap_margins_of(sketch, item->parent)->padding;
      use_up_at_most(room, item->parent, i, ap_sub(padding.min, ap_sub(item->box.min, outer.min)));
      use_up_at_most(room, high_side(sketch, i), high_side(sketch, item->parent),
                     ap_sub(padding.max, ap_sub(outer.max, item->box.max)));
    }
    if (ap_is_placed(sketch, i) && i >= sketch->node_count) {
      use_up_at_most(room, i, high_side(sketch, i),
                     ap_sub(ap_margins_of(sketch, i)->least_size, ap_box_size(item->box)));
      ap_simplex_cost(sketch->problem, i, high_side(sketch, i), 0, AP_WIDENING, 0);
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

/* Whether every node of one item lies before every node of the other. */
static bool precedes(const room_maker_t *room, size_t item, size_t other, int axis) {
  return ap_space_between(room->hulls[item], room->hulls[other], axis) > AP_IN_LINE;
}

/* Constrains two items if they face each other on the axis. AP_ALONG comes first, and leaves to
 * AP_ACROSS the overlaps that are cheaper to undo there. */
static void keep_pair_apart(room_maker_t *room, size_t before, size_t after) {
  ap_sketch *sketch = room->sketch;
  int axis = room->axis;
  double lack = lack_between(sketch, before, after, axis);
  double lack_aside = lack_between(sketch, before, after, !axis);
  bool parts_aside = precedes(room, before, after, !axis) || precedes(room, after, before, !axis);
  if (lack_aside <= AP_ROUNDING || !precedes(room, before, after, axis) ||
      (axis == AP_ALONG && parts_aside && lack_aside <= lack)) {
    return;
  }
  bool lacks =
      (sketch->items[before].changed || sketch->items[after].changed) && lack > AP_ROUNDING;
  room->lack += lacks ? lack : 0;
  ap_simplex_cost(sketch->problem, high_side(sketch, before), after, lacks ? lack : ap_min(lack, 0),
                  0, LACKING);
}

/* Constrains each item against those of its cluster that lie within `reach` points after it. */
static ap_status keep_items_apart(room_maker_t *room, double reach) {
  const ap_sketch *sketch = room->sketch;
  for (size_t i = 0; i < sketch->item_count && sketch->problem->terms.count < MAX_PAIRS; i++) {
    ap_box near =
        ap_box_grown(sketch->items[i].box, ap_max(sketch->edits->node_gap, AP_AROUND_CLUSTER));
    *ap_on_axis(&near.max, room->axis) += reach;
    room->found.count = 0;
    if (ap_is_placed(sketch, i) && !ap_index_find(&room->index, near, &room->found)) {
      return AP_NO_MEMORY;
    }
    for (size_t k = 0; k < room->found.count; k++) {
      size_t other = room->found.items[k];
      if (sketch->items[other].parent == sketch->items[i].parent) {
        keep_pair_apart(room, i, other);
      }
    }
  }
  return sketch->problem->terms.count < MAX_PAIRS ? AP_OK : AP_TOO_LARGE;
}

static ap_status settle_axis(room_maker_t *room) {
  ap_sketch *sketch = room->sketch;
  ap_simplex_clear(sketch->problem);
  for (size_t i = 0; i < high_side(sketch, sketch->item_count); i++) {
    ap_simplex_add(sketch->problem, 0,
                   i >= sketch->node_count   ? 0
                   : sketch->items[i].pinned ? UNPINNING
                                             : 1);
  }
  ap_index_clear(&room->index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < sketch->item_count; i++) {
    ok = !ap_is_placed(sketch, i) || ap_index_add(&room->index, sketch->items[i].box, i);
  }
  find_hulls(room);
  room->lack = 0;
  ap_status status = ok && ap_index_pack(&room->index) ? keep_items_apart(room, 0) : AP_NO_MEMORY;
  if (status != AP_OK || room->lack == 0) {
    return status;
  }
  sketch->problem->terms.count = 0; /* No two things come nearer by more than all that lacks. */
  status = keep_items_apart(room, room->lack);
  keep_order(room);
  keep_inside_clusters(room);
  status = status == AP_OK ? ap_simplex_solve(sketch->problem, AP_EDIT_WORK) : status;
  for (size_t i = 0; status == AP_OK && i < sketch->item_count; i++) {
    ap_item *item = &sketch->items[i];
    double low = ap_simplex_value(sketch->problem, i);
    double high = ap_simplex_value(sketch->problem, high_side(sketch, i));
    *ap_on_axis(&item->centre, room->axis) += low;
    *ap_on_axis(&item->box.min, room->axis) += low;
    *ap_on_axis(&item->box.max, room->axis) += high;
    item->changed |= high - low > AP_ROUNDING;
  }
  return status;
}

ap_status ap_make_room(ap_sketch *sketch) {
  room_maker_t room = {.sketch = sketch,
                       .hulls = ap_arena_new(sketch->arena, sketch->item_count, sizeof(ap_box)),
                       .order = ap_arena_new(sketch->arena, sketch->node_count, sizeof(ap_keyed))};
  if (sketch->arena->failed) {
    return AP_NO_MEMORY;
  }
  settle_tentative_nodes(&room);
  grow_clusters(sketch);
  bool changed = false;
  for (size_t i = 0; i < sketch->item_count; i++) {
    changed |= sketch->items[i].changed;
  }
  ap_status status = AP_OK;
  for (int turn = 0, idle = 0;
       changed && status == AP_OK && idle < AP_SKETCH_AXES && turn < AP_SKETCH_AXES * MAX_ROUNDS;
       turn++) {
    room.axis = turn % 2 ? AP_ACROSS : AP_ALONG;
    status = settle_axis(&room);
    idle = room.lack > 0 ? 0 : idle + 1;
  }
  ap_index_free(&room.index);
  free(room.found.items);
  return status;
}
