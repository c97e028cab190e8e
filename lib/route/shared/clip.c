#include "route/shared/clip.h"

#include <string.h>

/* A cubic's first exit is sought in so many steps, and then by bisection. */
enum { STEPS = 8 };
/* A cut is found to within this many points, which is finer than Graphviz's output. */
#define PRECISION 0.01
/* A cubic is dropped if the cut would leave less of it than this. */
#define LEAST_REST 0.5

ap_box ap_port_box(const ap_drawing *drawing, size_t node, const ap_port *port) {
  return port && port->has_cell ? ap_box_moved(port->cell, drawing->scene.nodes[node].centre)
                                : drawing->nodes[node].box;
}

ap_point ap_border_point(const ap_drawing *drawing, size_t node, const ap_port *port,
                         ap_point direction) {
  ap_box box = ap_port_box(drawing, node, port);
  ap_point corners[4];
  ap_box_corners(box, corners);
  bool of_cell = port && port->has_cell;
  ap_point centre = of_cell ? ap_box_centre(box) : drawing->scene.nodes[node].centre;
  ap_path border = of_cell ? (ap_path){corners, 4} : drawing->nodes[node].border;
  return ap_add(centre, ap_scale(direction, ap_ray_exit(border, centre, direction)));
}

ap_point ap_compass_point(const ap_drawing *drawing, size_t node, const ap_port *port) {
  ap_point step = ap_compass_step(port->compass);
  ap_point size = ap_box_size(ap_port_box(drawing, node, port));
  return ap_border_point(drawing, node, port,
                         ap_unit((ap_point){step.x * size.x, step.y * size.y}));
}

bool ap_whole_chain(const ap_curve *curve, ap_points *chain) {
  ap_path controls = curve->controls;
  chain->count = 0;
  bool ok = ap_distance(curve->tips[AP_TAIL], ap_path_end(controls, AP_TAIL)) == 0 ||
            ap_chain_line_to(chain, curve->tips[AP_TAIL]);
  ok = ok && ap_chain_line_to(chain, controls.points[0]);
  for (size_t i = 1; ok && i < controls.count; i++) {
    ok = AP_PUSH(chain, controls.points[i]);
  }
  return ok && (ap_distance(curve->tips[AP_HEAD], ap_path_end(controls, AP_HEAD)) == 0 ||
                ap_chain_line_to(chain, curve->tips[AP_HEAD]));
}

/* The parameter at which a cubic that starts inside first leaves, or 1 if it does not. */
static double first_exit(ap_path border, const ap_point cubic[4]) {
  double low = 0;
  double high = 1.0 / STEPS;
  while (ap_encloses(border, ap_bezier_at(cubic, high))) {
    if (high == 1) {
      return 1;
    }
    low = high;
    high += 1.0 / STEPS;
  }
  double speed = 3 * ap_path_length((ap_path){cubic, 4});
  while ((high - low) * speed > PRECISION) {
    double middle = (low + high) / 2;
    *(ap_encloses(border, ap_bezier_at(cubic, middle)) ? &low : &high) = middle;
  }
  return high;
}

static void clip_start(ap_path border, ap_points *controls) {
  if (!ap_encloses(border, controls->items[0])) {
    return;
  }
  for (size_t first = 0; first + 3 < controls->count; first += 3) {
    ap_point *cubic = controls->items + first;
    ap_point rest[4];
    ap_bezier_part(cubic, first_exit(border, cubic), 1, rest);
    if (ap_path_length((ap_path){rest, 4}) >= LEAST_REST) {
      memcpy(cubic, rest, sizeof rest);
      controls->count -= first;
      memmove(controls->items, cubic, controls->count * sizeof *cubic);
      return;
    }
  }
}

void ap_clip_chain(const ap_drawing *drawing, size_t edge, const bool inside[AP_ENDS],
                   ap_points *controls) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *wish = &drawing->edges[edge].ends[end];
    size_t node = ap_node_at(&drawing->scene.edges[edge], end);
    bool boxed = wish->cluster != AP_NONE || (wish->port && wish->port->has_cell);
    ap_point corners[4];
    ap_box_corners(wish->cluster != AP_NONE ? drawing->scene.clusters[wish->cluster].box
                                            : ap_port_box(drawing, node, wish->port),
                   corners);
    if (inside[end]) {
      clip_start(boxed ? (ap_path){corners, 4} : drawing->nodes[node].border, controls);
    }
    ap_reverse_points(controls->items, controls->count);
  }
}
