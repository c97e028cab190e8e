/* The last step, which guarantees that no overlap is left. */
#include "geometry/sort.h"
#include "relax/level.h"
#include "solve/separation.h"

static ap_point middle_of(const ap_level *level) {
  ap_point sum = {0, 0};
  for (size_t i = 0; i < level->count; i++) {
    sum = ap_add(sum, level->nodes[i].at);
  }
  return ap_scale(sum, 1 / (double)level->count);
}

/* Moves the node along `way` past the indexed nodes until it is free, or has gone `limit`. */
static bool slide_free(ap_level *level, ap_level_node *node, ap_point way, double limit) {
  ap_point start = node->at;
  for (double hop = 1; hop > 0 && ap_distance(start, node->at) < limit;) {
    ap_box box = ap_level_box(node);
    if (!ap_index_find(&level->index, box, &level->found)) {
      return false;
    }
    hop = 0;
    for (size_t k = 0; k < level->found.count; k++) {
      ap_box other = ap_level_box(&level->nodes[level->found.items[k]]);
      if (ap_box_depth(box, other) > AP_TOUCH) {
        hop = ap_max(hop, ap_max(ap_dot(way, ap_sub(other.max, box.min)),
                                 ap_dot(way, ap_sub(other.min, box.max))));
      }
    }
    node->at = ap_add(node->at, ap_scale(way, hop));
  }
  return true;
}

/* Moves the node to the nearest free position straight left, right, above or below. */
static bool move_to_free_position(ap_level *level, ap_level_node *node) {
  ap_level_node best = *node;
  double least = INFINITY;
  ap_point way = {1, 0};
  for (int turn = 0; turn < 4 && least > 0; turn++, way = (ap_point){-way.y, way.x}) {
    ap_level_node tried = *node;
    if (!slide_free(level, &tried, way, least)) {
      return false;
    }
    best = ap_distance(tried.at, node->at) < least ? tried : best;
    least = ap_distance(best.at, node->at);
  }
  *node = best;
  return true;
}

/* Sets the nodes down one by one, fixed ones first and then from the middle outward. Margins are
 * halved first, as a node had better lie close to another than jump to a free position. */
bool ap_legalize(ap_level *level) {
  ap_keyed *order = ap_arena_new(&level->arena, level->count, sizeof *order);
  if (!order) {
    return false;
  }
  ap_point middle = middle_of(level);
  for (size_t i = 0; i < level->count; i++) {
    ap_set_margin(&level->nodes[i], level->nodes[i].margin / 2);
    order[i] = (ap_keyed){level->nodes[i].fixed ? -1 : ap_distance(level->nodes[i].at, middle), i};
  }
  ap_sort_keyed(order, level->count);
  ap_index_clear(&level->index);
  bool ok = true;
  for (size_t i = 0; ok && i < level->count; i++) {
    ap_level_node *node = &level->nodes[order[i].id];
    ok = (node->fixed || move_to_free_position(level, node)) &&
         ap_index_add(&level->index, ap_level_box(node), (uint32_t)order[i].id) &&
         ap_index_pack(&level->index);
  }
  return ok;
}

/* Lists a gap from each node to the last ones before it, in the order, that share its height. */
static bool list_gaps(ap_level *level, const ap_keyed *order, ap_axis *axis) {
  /* Bands lie between the nodes' tops and bottoms, and each has its last node. */
  double *limits = ap_arena_new(&level->arena, 2 * level->count, sizeof *limits);
  uint32_t *last = ap_arena_new(&level->arena, 2 * level->count, sizeof *last);
  bool ok = limits && last;
  for (size_t i = 0; ok && i < 2 * level->count; i++) {
    ap_box box = ap_level_box(&level->nodes[i / 2]);
    limits[i] = i % 2 ? box.max.y - AP_TOUCH : box.min.y + AP_TOUCH;
    last[i] = AP_WALL;
  }
  size_t bands = ok ? ap_sort_distinct(limits, 2 * level->count) : 0;
  for (size_t i = 0; ok && i < level->count; i++) {
    uint32_t id = (uint32_t)order[i].id;
    ap_box box = ap_level_box(&level->nodes[id]);
    size_t end = ap_count_up_to(limits, bands, box.max.y - AP_TOUCH) - 1;
    uint32_t seen = AP_WALL;
    for (size_t band = ap_count_up_to(limits, bands, box.min.y + AP_TOUCH) - 1; ok && band < end;
         band++) {
      if (last[band] != seen && last[band] != AP_WALL) {
        seen = last[band];
        double width = (level->nodes[seen].size.x + level->nodes[id].size.x) / 2;
        ok = AP_PUSH(&axis->gaps, (ap_axis_gap){seen, id, .width = width});
      }
      last[band] = id;
    }
  }
  return ok;
}

bool ap_legalize_ranks(ap_level *level) {
  ap_axis axis = {0};
  ap_keyed *order = ap_arena_new(&level->arena, level->count, sizeof *order);
  bool ok = order != NULL;
  for (size_t i = 0; ok && i < level->count; i++) {
    order[i] = (ap_keyed){level->nodes[i].start.x, i};
    ok = AP_PUSH(&axis.items,
                 (ap_axis_item){.range = {-INFINITY, INFINITY}, .wish = level->nodes[i].at.x});
  }
  ap_sort_keyed(order, ok ? level->count : 0);
  ok = ok && list_gaps(level, order, &axis);
  if (ok) {
    ap_grant_wishes(&axis);
  }
  for (size_t i = 0; ok && i < level->count; i++) {
    level->nodes[i].at.x = axis.items.items[i].at;
  }
  ap_axis_free(&axis);
  return ok;
}
