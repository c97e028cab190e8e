#include "edit/free/stage.h"

#include "edit/free/position.h"
#include "edit/free/room.h"

/* `hulls` has, for each item, the box round the centres of its placed nodes. */
static void add_to_hulls(const ap_sketch *sketch, size_t node, ap_box *hulls) {
  for (size_t item = node; item != AP_NONE; item = sketch->items[item].parent) {
    hulls[item] = ap_box_with(hulls[item], sketch->items[node].centre);
  }
}

/* Whether the node, or a cluster that grows to hold it, would lie among strangers. No shift that
 * keeps the order could then part them. */
static bool is_among_strangers(const ap_sketch *sketch, size_t node, const ap_box *hulls) {
  for (size_t own = node; own != AP_NONE; own = sketch->items[own].parent) {
    ap_box grown = ap_box_grown(ap_box_with(hulls[own], sketch->items[node].centre), AP_IN_LINE);
    for (size_t i = 0; i < sketch->item_count; i++) {
      if (i != own && sketch->items[i].parent == sketch->items[own].parent &&
          ap_boxes_meet(grown, hulls[i])) {
        return true;
      }
    }
  }
  return false;
}

/* Each tentative node stays where it is if it can, and else is placed anew. */
static bool settle_tentative_nodes(ap_sketch *sketch) {
  ap_box *hulls = ap_new(sketch->item_count, sizeof *hulls);
  bool ok = hulls != NULL;
  for (size_t i = 0; ok && i < sketch->item_count; i++) {
    hulls[i] = ap_box_empty();
  }
  for (size_t i = 0; ok && i < 2 * sketch->node_count; i++) { /* placed nodes first */
    size_t node = i % sketch->node_count;
    ap_item *item = &sketch->items[node];
    if (i > node && item->placement == AP_TENTATIVE) {
      item->placement = is_among_strangers(sketch, node, hulls) ? AP_UNPLACED : AP_PLACED;
      item->changed = true;
    }
    if (item->placement == AP_PLACED) {
      add_to_hulls(sketch, node, hulls);
    }
  }
  free(hulls);
  return ok;
}

static void take_layout(const ap_sketch *sketch, ap_edits *edits) {
  for (size_t i = 0; i < sketch->node_count; i++) {
    edits->layout.bodies[i].centre = ap_out_of_sketch(sketch->items[i].centre, edits->flow);
    edits->nodes[i].placement = sketch->items[i].placement;
  }
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    edits->layout.groups[i - sketch->node_count].box =
        ap_is_placed(sketch, i) ? ap_box_out_of_sketch(sketch->items[i].box, edits->flow)
                                : ap_box_empty();
    edits->clusters[i - sketch->node_count] = (ap_cluster_edit){0};
  }
}

static bool make_room(ap_drawing *drawing, ap_edits *edits) {
  ap_sketch sketch;
  bool ok = ap_sketch_init(&sketch, drawing, edits);
  if (ok) {
    ap_shrink_clusters(&sketch);
    ok = settle_tentative_nodes(&sketch) && ap_make_room(&sketch);
  }
  if (ok) {
    take_layout(&sketch, edits);
  }
  ap_sketch_free(&sketch);
  return ok && ap_move_to_layout(drawing, edits);
}

/* Returns how many nodes are still to be placed. */
static size_t fix_placed_nodes(ap_drawing *drawing, ap_edits *edits) {
  ap_layout *layout = &edits->layout;
  size_t count = 0;
  for (size_t i = 0; i < layout->body_count; i++) {
    layout->bodies[i].fixed = edits->nodes[i].placement == AP_PLACED;
    edits->nodes[i].changed |= !layout->bodies[i].fixed;
    edits->nodes[i].placement = AP_PLACED;
    count += !layout->bodies[i].fixed;
  }
  for (size_t i = 0; i < layout->spring_count; i++) {
    drawing->edges[i].needs_route |= !layout->bodies[layout->springs[i].tail].fixed ||
                                     !layout->bodies[layout->springs[i].head].fixed;
  }
  return count;
}

ap_status ap_refit_freely(ap_drawing *drawing, ap_edits *edits) {
  if (edits->make_room && !make_room(drawing, edits)) {
    return AP_NO_MEMORY;
  }
  if (fix_placed_nodes(drawing, edits) == 0 && edits->make_room) {
    return AP_OK;
  }
  ap_insert_options options = ap_insert_defaults();
  options.flow = edits->flow;
  options.progress = edits->progress;
  ap_status status = ap_insert_among(&edits->layout, &options, drawing);
  /* A cluster may have grown over a stranger. */
  bool ok = status != AP_OK ||
            (ap_move_to_layout(drawing, edits) && (!edits->make_room || make_room(drawing, edits)));
  return ok ? status : AP_NO_MEMORY;
}
