#include "route/shared/labels.h"

/* The direction from a tip back along the edge, from which Graphviz measures `labelangle`. */
static ap_point heading(const ap_curve *curve, int end) {
  ap_path controls = curve->controls;
  ap_point toward = end == AP_HEAD ? ap_bezier_at(controls.points + controls.count - 4, 0.9)
                                   : ap_bezier_at(controls.points, 0.1);
  return ap_unit(
      ap_sub(curve->arrowed[end] ? ap_path_end(controls, end) : toward, curve->tips[end]));
}

/* Keeps the label's angle and distance to its end. */
static ap_point carried(const ap_curve *stale, const ap_curve *fresh, int end, ap_label *label) {
  ap_point pivot = label->orbits ? label->pivot : stale->tips[end];
  ap_point arm = ap_unrotate(ap_sub(ap_box_centre(label->box), pivot), heading(stale, end));
  pivot = ap_add(pivot, ap_sub(fresh->tips[end], stale->tips[end]));
  if (label->orbits) {
    label->pivot = pivot;
  }
  return ap_add(pivot, ap_rotate(arm, heading(fresh, end)));
}

/* The centre for a label beside the line, toward `side`. */
static ap_point beside(ap_path line, double along, ap_point side, double gap, ap_point size) {
  ap_point course;
  ap_point foot = ap_path_at(line, along, &course);
  ap_point normal = ap_left_of(course);
  return ap_add(
      foot, ap_scale(normal, copysign(ap_extent(size, normal) / 2 + gap, ap_dot(normal, side))));
}

static void follow_route(const ap_drawing *drawing, const ap_rerouted_edge *edge, ap_label *label) {
  const ap_edge_detail *fresh = &drawing->edges[label->owner];
  ap_point size = ap_box_size(label->box);
  ap_point side = ap_is_zero(edge->side) ? (ap_point){1, 0.5} : edge->side;
  double length = ap_path_length(edge->line);
  int end = label->kind == AP_LABEL_HEAD ? AP_HEAD : AP_TAIL;
  ap_point centre;
  if (ap_is_middle_label(label)) {
    bool second = label->kind == AP_LABEL_EXTERNAL && edge->has_label;
    centre =
        beside(edge->line, length / 2, ap_scale(side, second ? -1 : 1), AP_ROUTE_LABEL_GAP, size);
  } else if ((label->orbits || !label->movable) && !label->hidden && edge->stale_count > 0 &&
             fresh->curve_count > 0) {
    centre = carried(&edge->stale[end == AP_HEAD ? edge->stale_count - 1 : 0], fresh->curves, end,
                     label);
  } else {
    ap_point course;
    ap_path_at(edge->line, end == AP_HEAD ? length : 0, &course);
    double inset = ap_min(ap_extent(size, course) / 2 + AP_ROUTE_LABEL_GAP, length / 2);
    centre = beside(edge->line, end == AP_HEAD ? length - inset : inset, ap_scale(side, -1),
                    AP_ROUTE_END_LABEL_GAP, size);
    label->pivot = ap_path_end(edge->line, end);
  }
  label->box = ap_box_around(centre, size);
  label->chosen = false;
}

void ap_follow_routes(ap_drawing *drawing, ap_rerouted_edge *edges) {
  ap_label *labels = drawing->scene.labels;
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    if (labels[i].kind == AP_LABEL_EDGE) {
      edges[labels[i].owner].has_label = true;
    }
  }
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    const ap_rerouted_edge *edge = ap_is_edge_label(&labels[i]) ? &edges[labels[i].owner] : NULL;
    if (edge && edge->line.count > 0 && !(labels[i].kind == AP_LABEL_EDGE && edge->passes_label)) {
      follow_route(drawing, edge, &labels[i]);
    }
  }
}
