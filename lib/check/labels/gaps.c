#include "check/labels/gaps.h"

double ap_gap_to_part(ap_box box, const ap_ink_part *part, double enough) {
  double gap = -ap_box_depth(box, part->bounds);
  if (gap >= enough) {
    return gap;
  }
  ap_point corners[4];
  ap_path path = ap_ink_outline(part, corners);
  return (part->kind == AP_OF_EDGE ? ap_gap_to_line : ap_gap_to_outline)(box, path, enough);
}

double ap_area_in_box(ap_box box, const ap_ink_part *part) {
  if (part->kind != AP_OF_EDGE) {
    ap_point corners[4];
    return ap_share_in_box(box, ap_ink_outline(part, corners));
  }
  double length = 0;
  for (size_t i = 0; i + 1 < part->path.count; i++) {
    length += ap_share_in_box(box, (ap_path){part->path.points + i, 2});
  }
  return length * ap_max(part->pen, 1);
}
