#include "edit/ranked/hierarchy.h"

#include <string.h>

/* A lane keeps this share of the gap between nodes from its neighbours. dot gives it the whole gap,
 * but its curves stray from their lanes, so ours still fit where dot's did. */
#define LANE_GAP_SHARE 0.75

ap_arrangement ap_new_arrangement(const ap_hierarchy *hierarchy) {
  ap_arena *arena = hierarchy->sketch->arena;
  return (ap_arrangement){ap_arena_new(arena, hierarchy->vertex_count, sizeof(ap_tier_vertex)),
                          ap_arena_new(arena, hierarchy->sketch->edge_count, sizeof(ap_chain)),
                          ap_arena_new(arena, hierarchy->tier_count, sizeof(ap_tier)),
                          ap_arena_new(arena, hierarchy->order_count, sizeof(uint32_t))};
}

void ap_copy_arrangement(ap_hierarchy *hierarchy, const ap_arrangement *from,
                         const ap_arrangement *to) {
  memcpy(to->vertices, from->vertices, hierarchy->vertex_count * sizeof(ap_tier_vertex));
  memcpy(to->chains, from->chains, hierarchy->sketch->edge_count * sizeof(ap_chain));
  memcpy(to->tiers, from->tiers, hierarchy->tier_count * sizeof(ap_tier));
  memcpy(to->orders, from->orders, hierarchy->order_count * sizeof(uint32_t));
  hierarchy->work += hierarchy->vertex_count;
}

void ap_put_vertex(ap_hierarchy *hierarchy, uint32_t vertex, size_t index) {
  ap_tier_vertex *vertices = hierarchy->now.vertices;
  ap_tier *tier = &hierarchy->now.tiers[vertices[vertex].tier];
  uint32_t *order = hierarchy->now.orders + tier->first;
  for (size_t i = tier->count++; i > index; i--) {
    order[i] = order[i - 1];
    vertices[order[i]].index++;
  }
  order[index] = vertex;
  vertices[vertex].index = (uint32_t)index;
}

void ap_take_vertex(ap_hierarchy *hierarchy, uint32_t vertex) {
  ap_tier_vertex *vertices = hierarchy->now.vertices;
  ap_tier *tier = &hierarchy->now.tiers[vertices[vertex].tier];
  uint32_t *order = hierarchy->now.orders + tier->first;
  tier->count--;
  for (size_t i = vertices[vertex].index; i < tier->count; i++) {
    order[i] = order[i + 1];
    vertices[order[i]].index--;
  }
  vertices[vertex].index = AP_ABSENT;
}

/* The left border of a cluster in one of its tiers. */
static uint32_t border_in(const ap_hierarchy *hierarchy, size_t item, uint32_t tier) {
  uint32_t first = ap_first_border(hierarchy, item);
  return first + 2 * (tier - hierarchy->now.vertices[first].tier);
}

size_t ap_index_within(const ap_hierarchy *hierarchy, size_t item, uint32_t tier, double x) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const uint32_t *order = ap_order_of(hierarchy, tier);
  const ap_tier_vertex *around =
      item == AP_NONE ? NULL : &vertices[border_in(hierarchy, item, tier)];
  size_t end = around ? around[1].index : hierarchy->now.tiers[tier].count;
  size_t index = around ? around->index + 1 : 0;
  for (size_t i = index; i < end; i++) {
    const ap_tier_vertex *each = &vertices[order[i]];
    bool cluster = each->kind == AP_LEFT_BORDER;
    double middle = cluster ? (each->x + each[1].x) / 2 : each->x;
    if (cluster && middle > x) {
      break;
    }
    i = cluster ? each[1].index : i;
    index = middle <= x ? i + 1 : index;
  }
  return index;
}

void ap_put_cluster(ap_hierarchy *hierarchy, size_t item, double left, double right) {
  ap_tier_vertex *vertices = hierarchy->now.vertices;
  for (uint32_t i = ap_first_border(hierarchy, item);
       i < hierarchy->vertex_count && vertices[i].owner == item; i += 2) {
    size_t index = ap_index_within(hierarchy, hierarchy->sketch->items[item].parent,
                                   vertices[i].tier, (left + right) / 2);
    vertices[i].x = left;
    vertices[i + 1].x = right;
    ap_put_vertex(hierarchy, i, index);
    ap_put_vertex(hierarchy, i + 1, index + 1);
  }
}

void ap_release_chain(ap_hierarchy *hierarchy, size_t edge) {
  ap_chain *chain = &hierarchy->now.chains[edge];
  chain->kept = false;
  if (chain->label != AP_ABSENT) {
    ap_point size = hierarchy->sketch->edges[edge].label;
    ap_tier_vertex *lane = &hierarchy->now.vertices[chain->label];
    double had = ap_box_centre(lane->extent).x;
    double reach =
        copysign(AP_BESIDE_EDGE + size.x, had != 0 ? had : ap_label_side(hierarchy->sketch));
    lane->extent = ap_segment_box((ap_point){0, -size.y / 2}, (ap_point){reach, size.y / 2});
    lane->changed = true;
  }
}

void ap_loosen_hierarchy(ap_hierarchy *hierarchy) {
  hierarchy->loose = true;
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    ap_release_chain(hierarchy, i);
  }
}

double ap_wanted_gap(const ap_hierarchy *hierarchy, const ap_tier_vertex *left,
                     const ap_tier_vertex *right) {
  const ap_sketch *sketch = hierarchy->sketch;
  if (left->kind == AP_LEFT_BORDER) {
    return ap_margins_of(sketch, left->owner)->padding.min.x;
  }
  if (right->kind == AP_RIGHT_BORDER) {
    return ap_margins_of(sketch, right->owner)->padding.max.x;
  }
  if (ap_is_border(left) || ap_is_border(right)) {
    return AP_AROUND_CLUSTER;
  }
  bool nodes = left->kind == AP_NODE_VERTEX && right->kind == AP_NODE_VERTEX;
  double gap = sketch->edits->node_gap * (nodes ? 1 : LANE_GAP_SHARE);
  return left->labelled || right->labelled ? ap_max(gap, 3 * AP_BESIDE_EDGE) : gap;
}

ap_box ap_extent_of_tiers(const ap_hierarchy *hierarchy, size_t first, size_t last) {
  ap_box extent = ap_box_empty();
  for (size_t tier = first; tier <= last; tier++) {
    for (size_t i = 0; i < hierarchy->now.tiers[tier].count; i++) {
      const ap_tier_vertex *each = &hierarchy->now.vertices[ap_order_of(hierarchy, tier)[i]];
      extent = ap_box_union(extent, ap_box_moved(each->extent, (ap_point){each->x, 0}));
    }
  }
  return extent;
}
