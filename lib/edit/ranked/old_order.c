#include "edit/ranked/old_order.h"

#include "geometry/curve.h"

/* Replaces `line` with an edge's old route in the sketch's axes. */
static bool old_route(const ap_sketch *sketch, const ap_drawing *drawing, size_t edge,
                      ap_points *line) {
  bool ok = ap_flatten_curve(&drawing->edges[edge].curves[0], line);
  for (size_t i = 0; ok && i < line->count; i++) {
    line->items[i] = ap_into_sketch(line->items[i], sketch->edits->flow);
  }
  return ok;
}

ap_point ap_node_shift(const ap_hierarchy *hierarchy, size_t node) {
  const ap_tier_vertex *vertex = &hierarchy->now.vertices[node];
  return ap_sub((ap_point){vertex->x, ap_height_of(hierarchy, vertex->tier)->y},
                hierarchy->sketch->items[node].centre);
}

/* A cluster that had no box starts around its old nodes. */
static void restore_cluster(ap_hierarchy *hierarchy, size_t item, ap_box contents) {
  bool boxed = ap_is_placed(hierarchy->sketch, item);
  ap_box box = boxed ? hierarchy->sketch->items[item].box : contents;
  ap_put_cluster(hierarchy, item, box.min.x, box.max.x);
  for (ap_tier_vertex *border = &hierarchy->now.vertices[ap_first_border(hierarchy, item)];
       boxed && border < hierarchy->now.vertices + hierarchy->vertex_count && border->owner == item;
       border++) {
    double y = ap_height_of(hierarchy, border->tier)->old_y;
    border->old = (ap_point){border->x, y > box.min.y && y < box.max.y ? y : NAN};
  }
}

static void restore_vertex(ap_hierarchy *hierarchy, uint32_t number, size_t cluster, ap_point old) {
  ap_tier_vertex *vertex = &hierarchy->now.vertices[number];
  vertex->x = old.x;
  vertex->old = old;
  ap_put_vertex(hierarchy, number, ap_index_within(hierarchy, cluster, vertex->tier, old.x));
}

/* The innermost cluster whose borders in the tier lie on both sides of x. */
static size_t cluster_at(const ap_hierarchy *hierarchy, size_t tier, double x) {
  size_t found = AP_NONE;
  for (size_t i = 0; i < hierarchy->now.tiers[tier].count; i++) {
    const ap_tier_vertex *each = &hierarchy->now.vertices[ap_order_of(hierarchy, tier)[i]];
    if (each->kind == AP_LEFT_BORDER && !isnan(each->old.y) && each->x < x && x < each[1].x) {
      found = each->owner;
    }
  }
  return found;
}

/* Where a line first reaches a height, or else the nearer of its ends. */
static double x_at(ap_path line, double y) {
  for (size_t i = 1; i < line.count; i++) {
    ap_point from = line.points[i - 1];
    ap_point to = line.points[i];
    if ((from.y <= y) != (to.y <= y)) {
      return from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
    }
  }
  ap_point first = ap_path_end(line, AP_TAIL);
  ap_point last = ap_path_end(line, AP_HEAD);
  return fabs(first.y - y) < fabs(last.y - y) ? first.x : last.x;
}

/* The label keeps its old box. False if it has none. */
static bool restore_label(ap_hierarchy *hierarchy, size_t edge) {
  ap_box box = hierarchy->sketch->edges[edge].old_label;
  ap_tier_vertex *lane = &hierarchy->now.vertices[hierarchy->now.chains[edge].label];
  if (ap_box_is_empty(box)) {
    return false;
  }
  lane->extent = ap_box_moved(box, ap_scale(lane->old, -1));
  lane->extent.min.x = ap_min(lane->extent.min.x, 0);
  lane->extent.max.x = ap_max(lane->extent.max.x, 0);
  lane->changed = false;
  return true;
}

/* An edge whose ends have shifted unequally along the flow keeps its way, but not its route. */
static void restore_chain(ap_hierarchy *hierarchy, size_t edge, ap_path line) {
  ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_tier_vertex *lanes = hierarchy->now.vertices + chain->first_lane;
  double shift = ap_node_shift(hierarchy, chain->nodes[AP_UPPER]).y;
  bool whole = fabs(ap_node_shift(hierarchy, chain->nodes[AP_LOWER]).y - shift) <= AP_ALIKE;
  bool known = !hierarchy->ranking->nodes[chain->nodes[AP_UPPER]].strayed &&
               !hierarchy->ranking->nodes[chain->nodes[AP_LOWER]].strayed;
  for (size_t i = 0; i < chain->lane_count; i++) {
    known &= !isnan(ap_height_of(hierarchy, lanes[i].tier)->old_y);
  }
  if (!whole && !known) {
    return;
  }
  for (uint32_t i = 0; i < chain->lane_count; i++) {
    const ap_height *height = ap_height_of(hierarchy, lanes[i].tier);
    double y = whole ? height->y - shift : height->old_y;
    double x = x_at(line, y);
    restore_vertex(hierarchy, chain->first_lane + i, cluster_at(hierarchy, lanes[i].tier, x),
                   (ap_point){x, y});
  }
  chain->present = chain->old_way = true;
  chain->kept =
      whole && !hierarchy->loose && (chain->label == AP_ABSENT || restore_label(hierarchy, edge));
}

bool ap_restore_order(ap_hierarchy *hierarchy, const ap_drawing *drawing) {
  const ap_sketch *sketch = hierarchy->sketch;
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    ap_box contents = ap_box_empty();
    for (size_t k = 0; k < sketch->node_count; k++) {
      bool counts = sketch->items[k].placement != AP_UNPLACED && ap_is_inside(sketch, k, i);
      contents = counts ? ap_box_union(contents, sketch->items[k].box) : contents;
    }
    if (!ap_box_is_empty(contents)) {
      restore_cluster(hierarchy, i, contents);
    }
  }
  for (uint32_t i = 0; i < sketch->node_count; i++) {
    if (sketch->items[i].placement != AP_UNPLACED) {
      restore_vertex(hierarchy, i, sketch->items[i].parent, sketch->items[i].centre);
    }
  }
  ap_points line = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < sketch->edge_count; i++) {
    const ap_sketch_edge *edge = &sketch->edges[i];
    if (ap_had_route(edge) && ap_is_present(hierarchy, edge->nodes[AP_TAIL]) &&
        ap_is_present(hierarchy, edge->nodes[AP_HEAD])) {
      ok = old_route(sketch, drawing, i, &line);
      if (ok) {
        restore_chain(hierarchy, i, ap_path_of(&line));
      }
    }
  }
  free(line.items);
  return ok;
}

static bool moves_whole(const ap_hierarchy *hierarchy, const ap_chain *chain) {
  ap_point shift = ap_node_shift(hierarchy, chain->nodes[AP_UPPER]);
  bool whole = ap_are_alike(ap_node_shift(hierarchy, chain->nodes[AP_LOWER]), shift);
  for (size_t i = 0; whole && i < chain->lane_count; i++) {
    const ap_tier_vertex *lane = &hierarchy->now.vertices[chain->first_lane + i];
    ap_point now = {lane->x, ap_height_of(hierarchy, lane->tier)->y};
    whole = ap_distance(now, ap_add(lane->old, shift)) <= AP_ROUNDING;
  }
  return whole;
}

bool ap_release_bent_routes(ap_hierarchy *hierarchy) {
  bool any = false;
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    if (hierarchy->now.chains[i].kept && !moves_whole(hierarchy, &hierarchy->now.chains[i])) {
      ap_release_chain(hierarchy, i);
      any = true;
    }
  }
  return any;
}
