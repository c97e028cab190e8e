#include "edit/ranked/old_routes.h"

#include "edit/ranked/old_order.h"
#include "geometry/curve.h"
#include "geometry/overlap.h"

/* Points that an old route keeps from a node or a label that has come nearer. */
#define CLEARANCE 4.0

static bool has_shifted_by(const ap_hierarchy *hierarchy, const ap_tier_vertex *vertex,
                           ap_point shift, double tolerance) {
  ap_point now = {vertex->x, ap_height_of(hierarchy, vertex->tier)->y};
  return ap_distance(now, ap_add(vertex->old, shift)) <= tolerance;
}

static bool moves_whole(const ap_hierarchy *hierarchy, const ap_chain *chain, ap_point shift) {
  bool whole = ap_distance(ap_node_shift(hierarchy, chain->nodes[AP_LOWER]), shift) <= AP_ALIKE;
  for (size_t i = 0; whole && i < chain->lane_count; i++) {
    whole = has_shifted_by(hierarchy, &hierarchy->now.vertices[chain->first_lane + i], shift,
                           AP_ROUNDING);
  }
  return whole;
}

static bool comes_near(ap_path line, ap_box box) {
  ap_box near = ap_box_grown(box, CLEARANCE);
  for (size_t i = 1; i < line.count; i++) {
    if (ap_boxes_meet(near, ap_segment_box(line.points[i - 1], line.points[i])) &&
        ap_box_gap(box, (ap_path){line.points + i - 1, 2}, CLEARANCE) < CLEARANCE) {
      return true;
    }
  }
  return false;
}

/* The line is where the route was. Only things that have moved in relation to it are tested. */
static bool is_blocked(const ap_hierarchy *hierarchy, const ap_chain *chain, ap_path line,
                       ap_point shift) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  ap_box bounds = ap_box_grown(ap_path_bounds(line), CLEARANCE);
  for (size_t step = 0; step <= chain->lane_count + 1; step++) {
    const ap_tier_vertex *own = &vertices[ap_chain_vertex(chain, step)];
    for (size_t i = 0; i < hierarchy->now.tiers[own->tier].count; i++) {
      uint32_t number = ap_order_of(hierarchy, own->tier)[i];
      const ap_tier_vertex *other = &vertices[number];
      ap_point at = {other->x, ap_height_of(hierarchy, own->tier)->y};
      ap_box box = ap_box_moved(other->extent, ap_sub(at, shift));
      if (other != own && number != chain->nodes[AP_UPPER] && number != chain->nodes[AP_LOWER] &&
          (other->kind == AP_NODE_VERTEX || other->labelled) && ap_boxes_meet(bounds, box) &&
          (other->changed || !has_shifted_by(hierarchy, other, shift, AP_ROUNDING)) &&
          comes_near(line, box)) {
        return true;
      }
    }
  }
  return false;
}

bool ap_release_unfit_routes(ap_hierarchy *hierarchy, const ap_drawing *drawing, size_t *released) {
  ap_points line = {0};
  bool ok = true;
  *released = 0;
  for (size_t i = 0; ok && i < hierarchy->sketch->edge_count; i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    if (!chain->kept || chain->nodes[AP_UPPER] == chain->nodes[AP_LOWER]) {
      continue;
    }
    ap_point shift = ap_node_shift(hierarchy, chain->nodes[AP_UPPER]);
    bool fits =
        chain->takes_room || chain->label != AP_ABSENT
            ? moves_whole(hierarchy, chain, shift)
            : ap_distance(ap_node_shift(hierarchy, chain->nodes[AP_LOWER]), shift) <= AP_ALIKE;
    if (fits && chain->takes_room) {
      ok = ap_old_route(hierarchy->sketch, drawing, i, &line);
      fits = ok && !is_blocked(hierarchy, chain, ap_path_of(&line), shift);
    }
    if (!fits) {
      ap_release_chain(hierarchy, i);
      ++*released;
    }
  }
  free(line.items);
  return ok;
}
