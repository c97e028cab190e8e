#include "edit/stage.h"

#include "drawing/scene.h"
#include "edit/holes.h"
#include "edit/placement.h"
#include "edit/ranked/stage.h"
#include "edit/transfer.h"
#include "route/stage.h"

/* An old edge is routed again if it comes within this many points of a node that it did not. */
#define CLEARANCE 2.0

ap_status ap_find_flow(ap_drawing *drawing, const ap_edits *edits) {
  ap_sketch sketch;
  bool ranked = false;
  bool ok = ap_sketch_init(&sketch, drawing, edits) && ap_find_ranks(&sketch, &ranked);
  ap_sketch_free(&sketch);
  drawing->flow = ranked ? edits->flow : (ap_point){0, 0};
  return ok ? AP_OK : AP_NO_MEMORY;
}

static ap_status rearrange(ap_sketch *sketch, ap_room *room) {
  ap_shrink_clusters(sketch);
  if (ap_make_room(room, sketch) == AP_OUT_OF_MEMORY) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < sketch->edge_count; i++) {
    sketch->edges[i].changed = false;
  }
  ap_status status = ap_place_nodes(sketch, room);
  if (status == AP_OK) {
    ap_close_holes(sketch);
  }
  return status == AP_TOO_LARGE ? AP_OK : status; /* the rest take free positions */
}

/* Makes room for what has changed, and places the nodes that have a rank to go to. */
static ap_status make_room(ap_drawing *drawing, ap_edits *edits, bool ranked) {
  ap_sketch sketch;
  ap_room room = {0};
  ap_status status = AP_NO_MEMORY;
  if (ap_sketch_init(&sketch, drawing, edits) && ap_room_init(&room, &sketch)) {
    sketch.ranked = ranked;
    status = rearrange(&sketch, &room);
  }
  if (status == AP_OK && !ap_transfer_sketch(&sketch, drawing, edits)) {
    status = AP_NO_MEMORY;
  }
  ap_room_free(&room);
  ap_sketch_free(&sketch);
  edits->deleted.count = 0;
  return status;
}

/* AP_TOO_LARGE if the drawing is not one for this method, which has then changed nothing. */
static ap_status refit_ranks(ap_drawing *drawing, ap_edits *edits) {
  ap_sketch sketch;
  ap_status status = ap_sketch_init(&sketch, drawing, edits) ? AP_TOO_LARGE : AP_NO_MEMORY;
  sketch.ranked = ap_length(drawing->flow) > 0;
  if (status != AP_NO_MEMORY && ap_can_refit_ranks(&sketch)) {
    ap_shrink_clusters(&sketch);
    status = ap_refit_ranks(&sketch, drawing, edits);
  }
  ap_sketch_free(&sketch);
  return status;
}

static bool is_complete(const ap_edits *edits) {
  bool complete = true;
  for (size_t i = 0; i < edits->layout.body_count; i++) {
    complete &= edits->nodes[i].placement == AP_PLACED;
  }
  return complete;
}

/* The edges and labels that stay as they are. The layout speaks for the nodes. */
static bool keep_lasting_ink(ap_drawing *drawing, const ap_edits *edits, ap_scene *ink) {
  const ap_scene *scene = &drawing->scene;
  *ink = *scene;
  ink->nodes = ap_arena_new(&drawing->arena, scene->node_count, sizeof(ap_node));
  ink->edges = ap_arena_new(&drawing->arena, scene->edge_count, sizeof(ap_edge));
  ink->arrows = ap_arena_new(&drawing->arena, scene->arrow_count, sizeof(ap_arrow));
  ink->labels = ap_arena_new(&drawing->arena, scene->label_count, sizeof(ap_label));
  if (!ink->nodes || !ink->edges || !ink->arrows || !ink->labels) {
    return false;
  }
  ink->arrow_count = ink->label_count = 0;
  for (size_t i = 0; i < scene->edge_count; i++) {
    ink->edges[i] = scene->edges[i];
    ink->edges[i].piece_count = drawing->edges[i].needs_route ? 0 : scene->edges[i].piece_count;
  }
  for (const ap_arrow *arrow = scene->arrows; arrow < scene->arrows + scene->arrow_count; arrow++) {
    if (!drawing->edges[arrow->edge].needs_route) {
      ink->arrows[ink->arrow_count++] = *arrow;
    }
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    bool stays =
        label->kind == AP_LABEL_TITLE
            ? label->owner != AP_NONE && !ap_box_is_empty(edits->layout.groups[label->owner].box)
        : label->kind == AP_LABEL_NODE ? edits->layout.bodies[label->owner].fixed
                                       : !drawing->edges[label->owner].needs_route;
    if (stays) {
      ink->labels[ink->label_count++] = *label;
    }
  }
  return true;
}

/* Gives the nodes that are left places that are free as things stand. */
static ap_status take_free_positions(ap_drawing *drawing, ap_edits *edits) {
  ap_layout *layout = &edits->layout;
  for (size_t i = 0; i < layout->body_count; i++) {
    layout->bodies[i].fixed = edits->nodes[i].placement == AP_PLACED;
    edits->nodes[i].changed |= !layout->bodies[i].fixed;
    edits->nodes[i].placement = AP_PLACED;
  }
  for (size_t i = 0; i < layout->spring_count; i++) {
    drawing->edges[i].needs_route |= !layout->bodies[layout->springs[i].tail].fixed ||
                                     !layout->bodies[layout->springs[i].head].fixed;
  }
  ap_scene ink;
  ap_insert_options options = ap_insert_defaults();
  options.flow = edits->flow;
  options.drawn = &ink;
  options.progress = edits->progress;
  ap_status status = ap_seat_arrows(drawing) && keep_lasting_ink(drawing, edits, &ink)
                         ? ap_insert(layout, &options)
                         : AP_NO_MEMORY;
  return status != AP_OK || ap_transfer_layout(drawing, edits) ? status : AP_NO_MEMORY;
}

/* An edge that has moved may have met any node; one that has not, only a node that has. */
static ap_status mark_blocked_edges(ap_drawing *drawing, const ap_edits *edits) {
  const ap_scene *scene = &drawing->scene;
  bool *disturbed = ap_new(scene->node_count + scene->edge_count, sizeof *disturbed);
  if (!disturbed) {
    return AP_NO_MEMORY;
  }
  bool *exempt = disturbed + scene->node_count;
  for (size_t i = 0; i < scene->node_count; i++) {
    disturbed[i] = edits->nodes[i].disturbed;
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    exempt[i] = !drawing->edges[i].changed && !drawing->edges[i].needs_route;
  }
  ap_status status = ap_mark_blocked_edges(drawing, NULL, CLEARANCE);
  for (size_t i = 0; i < scene->edge_count; i++) {
    drawing->edges[i].needs_route &= !exempt[i];
  }
  status = status == AP_OK ? ap_mark_blocked_edges(drawing, disturbed, CLEARANCE) : status;
  free(disturbed);
  return status;
}

ap_status ap_update_drawing(ap_drawing *drawing, ap_edits *edits) {
  ap_status status = ap_layout_check(&edits->layout);
  for (size_t i = 0; i < edits->layout.body_count; i++) {
    edits->nodes[i].disturbed = edits->nodes[i].changed;
  }
  if (status == AP_OK && edits->make_room) {
    status = refit_ranks(drawing, edits);
    if (status == AP_TOO_LARGE) {
      status = make_room(drawing, edits, ap_length(drawing->flow) > 0);
    }
  }
  if (status == AP_OK && (!edits->make_room || !is_complete(edits))) {
    status = take_free_positions(drawing, edits);
    if (status == AP_OK && edits->make_room) { /* a cluster may have grown over a stranger */
      status = make_room(drawing, edits, false);
    }
  }
  if (!ap_seat_arrows(drawing)) {
    status = AP_NO_MEMORY;
  }
  return status == AP_OK ? mark_blocked_edges(drawing, edits) : status;
}
