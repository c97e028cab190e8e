#include "edit/edits.h"

#include "drawing/shift.h"

bool ap_move_to_layout(ap_drawing *drawing, const ap_layout *layout) {
  ap_point *shifts = ap_new(layout->body_count, sizeof *shifts);
  for (size_t i = 0; shifts && i < layout->body_count; i++) {
    ap_point shift = ap_sub(layout->bodies[i].centre, drawing->scene.nodes[i].centre);
    shifts[i] = ap_length(shift) > AP_ALIKE ? shift : shifts[i];
  }
  bool ok = shifts && ap_follow_nodes(drawing, shifts, layout->groups);
  free(shifts);
  return ok;
}

bool ap_group_is_within(const ap_layout *layout, size_t inner, size_t group) {
  while (inner != AP_NONE && inner != group) {
    inner = layout->groups[inner].parent;
  }
  return inner == group;
}
