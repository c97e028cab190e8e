#include "route/shared/labels.h"

#include "drawing/ink.h"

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

typedef struct {
  const ap_drawing *drawing;
  ap_ids *found;
  bool failed; /* memory ran out */
} finder_t;

static bool covers_node(finder_t *finder, ap_box box) {
  const size_t most_parts = 256;
  finder->failed |= !ap_find_ink(finder->drawing, box, AP_ALL_LAYERS, most_parts, finder->found);
  for (size_t i = 0; i < finder->found->count; i++) {
    const ap_ink_part *part = ap_ink_at(finder->drawing, finder->found->items[i]);
    if (part->kind == AP_OF_NODE && ap_box_depth(box, part->bounds) > 0) {
      return true;
    }
  }
  return false;
}

/* The centre for a label beside the line. It lies toward `side`, unless only the other side is free
 * of nodes. */
static ap_point beside(finder_t *finder, ap_path line, double along, ap_point side, double gap,
                       ap_point size) {
  ap_point course;
  ap_point foot = ap_path_at(line, along, &course);
  ap_point normal = ap_left_of(course);
  ap_point arm =
      ap_scale(normal, copysign(ap_extent(size, normal) / 2 + gap, ap_dot(normal, side)));
  bool flip = covers_node(finder, ap_box_around(ap_add(foot, arm), size)) &&
              !covers_node(finder, ap_box_around(ap_sub(foot, arm), size));
  return flip ? ap_sub(foot, arm) : ap_add(foot, arm);
}

bool ap_follow_route(const ap_drawing *drawing, const ap_rerouted_edge *edge, ap_label *label,
                     ap_ids *found) {
  finder_t finder = {drawing, found, false};
  const ap_edge_detail *fresh = &drawing->edges[label->owner];
  ap_point size = ap_box_size(label->box);
  ap_point side = ap_is_zero(edge->side) ? (ap_point){1, 0.5} : edge->side;
  double length = ap_path_length(edge->line);
  int end = label->kind == AP_LABEL_HEAD ? AP_HEAD : AP_TAIL;
  ap_point centre;
  if (ap_is_middle_label(label)) {
    bool second = label->kind == AP_LABEL_EXTERNAL && edge->has_label;
    centre = beside(&finder, edge->line, length / 2, ap_scale(side, second ? -1 : 1),
                    AP_ROUTE_LABEL_GAP, size);
  } else if ((label->orbits || !label->movable) && !label->hidden && edge->stale_count > 0 &&
             fresh->curve_count > 0) {
    centre = carried(&edge->stale[end == AP_HEAD ? edge->stale_count - 1 : 0], fresh->curves, end,
                     label);
  } else {
    ap_point course;
    ap_path_at(edge->line, end == AP_HEAD ? length : 0, &course);
    double inset = ap_min(ap_extent(size, course) / 2 + AP_ROUTE_LABEL_GAP, length / 2);
    centre = beside(&finder, edge->line, end == AP_HEAD ? length - inset : inset,
                    ap_scale(side, -1), AP_ROUTE_END_LABEL_GAP, size);
    label->pivot = ap_path_end(edge->line, end);
  }
  label->box = ap_box_around(centre, size);
  label->chosen = false;
  return !finder.failed;
}
