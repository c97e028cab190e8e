#include "edit/ranked/stage.h"

#include "drawing/scene.h"
#include "edit/ranked/build.h"
#include "edit/ranked/old_order.h"
#include "edit/ranked/routes.h"
#include "edit/ranked/spread.h"
#include "edit/ranked/untangle.h"

/* Positions that a graph came with are taken for dot's if it came with routes too. */
static bool can_refit(const ap_sketch *sketch) {
  const ap_layout *layout = &sketch->edits->layout;
  size_t old_nodes = 0;
  size_t pinned = 0;
  bool routed = false;
  for (size_t i = 0; i < sketch->node_count; i++) {
    pinned += sketch->items[i].pinned;
    old_nodes += sketch->items[i].placement != AP_UNPLACED;
  }
  bool has_lengths[2] = {false, false}; /* of new edges, and of old ones, where dot ignored them */
  for (size_t i = 0; i < layout->spring_count; i++) {
    const ap_spring *spring = &layout->springs[i];
    has_lengths[ap_is_placed(sketch, spring->tail) && ap_is_placed(sketch, spring->head)] |=
        spring->length > 0;
    routed |= ap_had_route(&sketch->edges[i]);
  }
  bool can =
      (!has_lengths[0] || has_lengths[1]) &&
      (sketch->edits->from_ranks || (routed && pinned == old_nodes && pinned < sketch->node_count));
  for (size_t i = sketch->node_count; can && i < sketch->item_count; i++) {
    can = false;
    for (size_t k = 0; !can && k < sketch->item_count; k++) {
      can = sketch->items[k].parent == i;
    }
  }
  return can && old_nodes > 0;
}

static double width_of(const ap_hierarchy *hierarchy) {
  return ap_box_size(ap_extent_of_tiers(hierarchy, 0, hierarchy->tier_count - 1)).x;
}

/* Spreads the arrangement as if it were new, and keeps that if it is plainly narrower. */
static void take_back_slack(ap_hierarchy *hierarchy) {
  double held = width_of(hierarchy);
  ap_copy_arrangement(hierarchy, &hierarchy->now, &hierarchy->undo);
  ap_loosen_hierarchy(hierarchy);
  ap_spread(hierarchy, hierarchy->sketch->problem->work + AP_EFFORT);
  if (hierarchy->status != AP_OK || !ap_is_slack(held, width_of(hierarchy))) {
    ap_undo_move(hierarchy);
    hierarchy->status = AP_OK;
  }
}

static ap_status arrange(ap_hierarchy *hierarchy) {
  hierarchy->undo = ap_new_arrangement(hierarchy);
  if (!ap_prepare_threading(hierarchy)) {
    return AP_NO_MEMORY;
  }
  double old_crossings = ap_count_crossings(hierarchy);
  ap_add_new_things(hierarchy);
  ap_progress_report(hierarchy->sketch->edits->progress, 0.5);
  ap_improve_new_things(hierarchy);
  if (ap_may_improve(hierarchy) && hierarchy->sketch->edits->new_edges &&
      !hierarchy->sketch->has_pins && ap_count_crossings(hierarchy) > old_crossings + 0.5) {
    ap_untangle_order(hierarchy);
  }
  do { /* A route that is released may want more room, and so push on the next. */
    ap_spread(hierarchy, AP_EDIT_WORK);
  } while (hierarchy->status == AP_OK && ap_release_bent_routes(hierarchy));
  if (hierarchy->status == AP_OK && ap_may_loosen(hierarchy->sketch)) {
    take_back_slack(hierarchy);
  }
  return hierarchy->status;
}

static ap_box box_of_cluster(const ap_hierarchy *hierarchy, size_t cluster) {
  const ap_heights *heights = hierarchy->heights;
  const ap_cluster_height *own = &heights->clusters[cluster];
  const ap_tier_vertex *borders = &hierarchy->now.vertices[hierarchy->borders[cluster]];
  return (ap_box){
      {borders[0].x, heights->items[2 * own->ranks[AP_UPPER]].y - own->reach[AP_UPPER]},
      {borders[1].x, heights->items[2 * own->ranks[AP_LOWER]].y + own->reach[AP_LOWER]}};
}

/* An edge in several pieces is in no tier as it was, and stays if its ends move alike. */
static bool keeps_route(const ap_hierarchy *hierarchy, const ap_drawing *drawing, size_t edge) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  return !drawing->edges[edge].needs_route &&
         (chain->kept || drawing->edges[edge].curve_count != 1) &&
         ap_distance(ap_node_shift(hierarchy, chain->nodes[AP_UPPER]),
                     ap_node_shift(hierarchy, chain->nodes[AP_LOWER])) <= AP_ALIKE;
}

static bool transfer(ap_hierarchy *hierarchy, ap_drawing *drawing, ap_edits *edits) {
  const ap_sketch *sketch = hierarchy->sketch;
  for (size_t i = 0; i < sketch->node_count; i++) {
    edits->layout.bodies[i].centre =
        ap_out_of_sketch(ap_add(sketch->items[i].centre, ap_node_shift(hierarchy, i)), edits->flow);
    edits->nodes[i].placement = AP_PLACED;
  }
  for (size_t i = 0; i < edits->layout.group_count; i++) {
    edits->layout.groups[i].box = ap_box_out_of_sketch(box_of_cluster(hierarchy, i), edits->flow);
  }
  for (size_t i = 0; i < sketch->edge_count; i++) {
    drawing->edges[i].needs_route |=
        drawing->edges[i].curve_count > 0 && !keeps_route(hierarchy, drawing, i);
  }
  bool ok = ap_move_to_layout(drawing, edits);
  for (size_t i = 0; i < sketch->edge_count; i++) {
    if (drawing->edges[i].needs_route) {
      ap_release_chain(hierarchy, i);
    }
  }
  return ok;
}

static bool keeps_pins(const ap_hierarchy *hierarchy) {
  bool keeps = true;
  for (size_t i = 0; i < hierarchy->sketch->node_count; i++) {
    keeps &=
        !hierarchy->sketch->items[i].pinned || ap_length(ap_node_shift(hierarchy, i)) <= AP_ALIKE;
  }
  return keeps;
}

ap_status ap_refit_ranks(ap_sketch sketch, ap_drawing *drawing, ap_edits *edits) {
  if (!ap_draw_sketch(&sketch, drawing)) {
    return AP_NO_MEMORY;
  }
  ap_ranking ranking;
  ap_heights heights;
  ap_hierarchy hierarchy = {.sketch = &sketch, .ranking = &ranking, .heights = &heights};
  ap_status status = can_refit(&sketch) ? ap_rank_nodes(&sketch, &ranking) : AP_TOO_LARGE;
  status = status == AP_OK ? ap_find_heights(&sketch, &ranking, &heights) : status;
  status = status == AP_OK ? ap_build_hierarchy(&hierarchy, drawing) : status;
  status = status == AP_OK ? arrange(&hierarchy) : status;
  if (status == AP_OK && !keeps_pins(&hierarchy)) {
    status = AP_TOO_LARGE;
  }
  if (status == AP_OK &&
      !(transfer(&hierarchy, drawing, edits) && ap_route_in_lanes(&hierarchy, drawing))) {
    status = AP_NO_MEMORY;
  }
  ap_hierarchy_free(&hierarchy);
  return status;
}
