#include "route/curved/labels.h"

/* A head or tail label keeps this far from its line, as it must also clear an arrowhead. */
#define END_GAP 5.0

/* The direction from a tip back along the edge, from which Graphviz measures `labelangle`. */
static ap_point heading(const ap_curve *curve, int end) {
  ap_path controls = curve->controls;
  ap_point toward = end == AP_HEAD ? ap_bezier_at(controls.points + controls.count - 4, 0.9)
                                   : ap_bezier_at(controls.points, 0.1);
  return ap_unit(
      ap_sub(curve->arrowed[end] ? ap_path_end(controls, end) : toward, curve->tips[end]));
}

static const ap_curve *curve_at(const ap_edge_detail *edge, int end) {
  return &edge->curves[end == AP_HEAD ? edge->curve_count - 1 : 0];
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

static bool covers_node(ap_route_obstacles *obstacles, ap_box box) {
  ap_find_route_obstacles(obstacles, box);
  for (size_t i = 0; i < obstacles->found.count; i++) {
    size_t id = obstacles->found.items[i];
    if (id < obstacles->drawing->scene.node_count &&
        ap_box_depth(box, obstacles->items[id].box) > 0) {
      return true;
    }
  }
  return false;
}

/* The centre for a label beside the line. It lies toward `side`, unless only the other side is free
 * of nodes. */
static ap_point beside(ap_route_obstacles *obstacles, ap_path line, double along, ap_point side,
                       double gap, ap_point size) {
  ap_point course;
  ap_point foot = ap_path_at(line, along, &course);
  ap_point normal = ap_left_of(course);
  ap_point arm =
      ap_scale(normal, copysign(ap_extent(size, normal) / 2 + gap, ap_dot(normal, side)));
  bool flip = covers_node(obstacles, ap_box_around(ap_add(foot, arm), size)) &&
              !covers_node(obstacles, ap_box_around(ap_sub(foot, arm), size));
  return flip ? ap_sub(foot, arm) : ap_add(foot, arm);
}

bool ap_find_waypoint(ap_path line, ap_box label, ap_point *waypoint) {
  ap_point centre = ap_box_centre(label);
  ap_point size = ap_box_size(label);
  double nearest = 3 * AP_ROUTE_MARGIN;
  bool found = false;
  for (int side = 0; side < AP_DIRECTIONS; side++) {
    ap_point out = ap_toward_side((ap_direction)side);
    ap_point point = ap_add(centre, ap_scale(out, ap_extent(size, out) / 2 + AP_ROUTE_LABEL_GAP));
    double along = 0;
    double distance = ap_path_distance(line, point, &along);
    if (distance < nearest) {
      nearest = distance;
      *waypoint = point;
      found = true;
    }
  }
  return found;
}

void ap_follow_route(ap_route_obstacles *obstacles, const ap_connector *connector,
                     const ap_edge_detail *stale, ap_path line, ap_label *label) {
  if (label->kind == AP_LABEL_EDGE && connector->passes_label) {
    return;
  }
  const ap_edge_detail *fresh = &obstacles->drawing->edges[connector->edge];
  ap_point size = ap_box_size(label->box);
  ap_point side = ap_is_zero(connector->label_side) ? (ap_point){1, 0.5} : connector->label_side;
  double length = ap_path_length(line);
  int end = label->kind == AP_LABEL_HEAD ? AP_HEAD : AP_TAIL;
  ap_point centre;
  if (label->kind == AP_LABEL_EDGE || label->kind == AP_LABEL_EXTERNAL) {
    bool second = label->kind == AP_LABEL_EXTERNAL && connector->label_size.y > size.y;
    centre = beside(obstacles, line, length / 2, ap_scale(side, second ? -1 : 1),
                    AP_ROUTE_LABEL_GAP, size);
  } else if ((label->orbits || !label->movable) && !label->hidden && stale->curve_count > 0 &&
             fresh->curve_count > 0) {
    centre = carried(curve_at(stale, end), curve_at(fresh, end), end, label);
  } else {
    ap_point course;
    ap_path_at(line, end == AP_HEAD ? length : 0, &course);
    double inset = ap_min(ap_extent(size, course) / 2 + AP_ROUTE_LABEL_GAP, length / 2);
    centre = beside(obstacles, line, end == AP_HEAD ? length - inset : inset, ap_scale(side, -1),
                    END_GAP, size);
    label->pivot = ap_path_end(line, end);
  }
  label->box = ap_box_around(centre, size);
  label->chosen = false;
}
