#include "edit/free/stage.h"

#include "edit/free/position.h"
#include "edit/free/room.h"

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

static ap_status make_room(ap_sketch sketch, ap_drawing *drawing, ap_edits *edits) {
  ap_status status = ap_draw_sketch(&sketch, drawing) ? ap_make_room(&sketch) : AP_NO_MEMORY;
  if (status != AP_OK) {
    return status;
  }
  take_layout(&sketch, edits);
  return ap_move_to_layout(drawing, edits) ? AP_OK : AP_NO_MEMORY;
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

ap_status ap_refit_freely(ap_sketch blank, ap_drawing *drawing, ap_edits *edits) {
  ap_status status = edits->make_room ? make_room(blank, drawing, edits) : AP_OK;
  if (status == AP_NO_MEMORY || (fix_placed_nodes(drawing, edits) == 0 && edits->make_room)) {
    return status;
  }
  ap_insert_options options = ap_insert_defaults();
  options.flow = edits->flow;
  options.progress = edits->progress;
  status = ap_insert_among(&edits->layout, &options, drawing);
  if (status == AP_OK && !ap_move_to_layout(drawing, edits)) {
    return AP_NO_MEMORY;
  }
  /* A cluster may have grown over a stranger. */
  return status == AP_OK && edits->make_room ? make_room(blank, drawing, edits) : status;
}
