#include "drawing/shift.h"

static void shift_curve(ap_curve *curve, ap_point *points, ap_point at_tail, ap_point at_head) {
  const ap_point *old = curve->controls.points;
  double length = ap_max(ap_path_length(curve->controls), AP_ALIKE);
  double along = 0;
  for (size_t i = 0; i < curve->controls.count; i++) {
    along += i > 0 ? ap_distance(old[i - 1], old[i]) : 0;
    points[i] = ap_add(old[i], ap_lerp(at_tail, at_head, along / length));
  }
  curve->controls.points = points;
  curve->tips[AP_TAIL] = ap_add(curve->tips[AP_TAIL], at_tail);
  curve->tips[AP_HEAD] = ap_add(curve->tips[AP_HEAD], at_head);
}

bool ap_shift_curves(ap_drawing *drawing, size_t edge, ap_point at_tail, ap_point at_head) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  size_t total = 0;
  for (size_t i = 0; i < detail->curve_count; i++) {
    total += detail->curves[i].controls.count;
  }
  ap_curve *curves = ap_new(detail->curve_count, sizeof *curves);
  ap_point *points = ap_new(total, sizeof *points);
  bool ok = curves && points;
  for (size_t i = 0, used = 0; ok && i < detail->curve_count; i++) {
    curves[i] = detail->curves[i];
    shift_curve(&curves[i], points + used, at_tail, at_head);
    used += curves[i].controls.count;
  }
  ok = ok && ap_set_curves(drawing, edge, curves, detail->curve_count);
  free(curves);
  free(points);
  return ok;
}
