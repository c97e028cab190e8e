#include "edit/edits.h"

#include "drawing/shift.h"
#include "route/stage.h"

/* An old edge is routed again if a new or grown node comes within this many points of it. */
#define CLEARANCE 2.0

bool ap_move_to_layout(ap_drawing *drawing, const ap_edits *edits) {
  const ap_layout *layout = &edits->layout;
  ap_point *shifts = ap_new(layout->body_count, sizeof *shifts);
  bool *changed = ap_new(layout->body_count, sizeof *changed);
  bool ok = shifts && changed;
  for (size_t i = 0; ok && i < layout->body_count; i++) {
    ap_point shift = ap_sub(layout->bodies[i].centre, drawing->scene.nodes[i].centre);
    shifts[i] = ap_length(shift) > AP_ALIKE ? shift : shifts[i];
    changed[i] = edits->nodes[i].changed && edits->nodes[i].placement == AP_PLACED;
  }
  ok = ok && ap_follow_nodes(drawing, shifts, layout->groups, NULL) &&
       ap_mark_blocked_edges(drawing, changed, CLEARANCE) == AP_OK;
  free(shifts);
  free(changed);
  return ok;
}

bool ap_group_is_within(const ap_layout *layout, size_t inner, size_t group) {
  while (inner != AP_NONE && inner != group) {
    inner = layout->groups[inner].parent;
  }
  return inner == group;
}
