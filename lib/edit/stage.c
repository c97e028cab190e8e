#include "edit/stage.h"

#include "drawing/scene.h"
#include "edit/free/stage.h"
#include "edit/ranked/stage.h"
#include "edit/sketch.h"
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

/* An edge that has moved may have met any node; one that has not, only a node that has changed. */
static ap_status mark_blocked_edges(ap_drawing *drawing, const ap_edits *edits) {
  const ap_scene *scene = &drawing->scene;
  bool *changed = ap_new(scene->node_count + scene->edge_count, sizeof *changed);
  if (!changed) {
    return AP_NO_MEMORY;
  }
  bool *exempt = changed + scene->node_count;
  for (size_t i = 0; i < scene->node_count; i++) {
    changed[i] = edits->nodes[i].changed;
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    exempt[i] = !drawing->edges[i].changed && !drawing->edges[i].needs_route;
  }
  ap_status status = ap_mark_blocked_edges(drawing, NULL, CLEARANCE);
  for (size_t i = 0; i < scene->edge_count; i++) {
    drawing->edges[i].needs_route &= !exempt[i];
  }
  status = status == AP_OK ? ap_mark_blocked_edges(drawing, changed, CLEARANCE) : status;
  free(changed);
  return status;
}

ap_status ap_update_drawing(ap_drawing *drawing, ap_edits *edits) {
  ap_status status = ap_layout_check(&edits->layout);
  if (status != AP_OK) {
    return status;
  }
  status = edits->make_room && ap_length(drawing->flow) > 0 ? ap_refit_ranks(drawing, edits)
                                                            : AP_TOO_LARGE;
  status = status == AP_TOO_LARGE ? ap_refit_freely(drawing, edits) : status;
  return status == AP_OK ? mark_blocked_edges(drawing, edits) : status;
}
