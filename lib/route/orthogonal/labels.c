#include "route/orthogonal/labels.h"

#include "route/shared/labels.h"

/* Anything else that comes this close touches the label, or might be taken for its owner. */
#define CLEARANCE 5.0
/* Candidates are this far apart along a segment, unless it would then have more than so many. */
#define PITCH 5.0
enum { MOST_CANDIDATES = 24 };

/* The costs of a candidate. They are in points of length, like those of routes. */
#define TOUCH_COST 100.0
#define COVER_COST 600.0

static ap_ortho_route *new_route_of(const ap_ortho_router *router, const ap_label *label) {
  uint32_t number = ap_is_edge_label(label) ? router->route_of_edge[label->owner] : AP_ORTHO_NONE;
  ap_ortho_route *route = number == AP_ORTHO_NONE ? NULL : &router->routes.items[number];
  return route && !route->fixed && route->visible ? route : NULL;
}

void ap_ortho_measure_labels(ap_ortho_router *router) {
  const ap_scene *scene = &router->drawing->scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_ortho_route *route = new_route_of(router, &scene->labels[i]);
    ap_point size = ap_box_size(scene->labels[i].box);
    if (route && ap_is_end_label(&scene->labels[i])) {
      route->ends[scene->labels[i].kind == AP_LABEL_HEAD].label_size = size;
    } else if (route) {
      route->label.size = ap_stack_label(route->label.size, &scene->labels[i]);
    }
  }
}

/* The cost of something that is `depth` within the clearance round a label. */
static double touch_cost(double depth) {
  return depth <= 0           ? 0
         : depth <= CLEARANCE ? TOUCH_COST * (0.3 + 0.35 * depth)
                              : COVER_COST + depth;
}

static double obstacle_cost(const ap_ortho_obstacle *obstacle, ap_box room) {
  if (obstacle->kind != AP_ORTHO_CLUSTER) {
    return 2 * touch_cost(ap_box_depth(room, obstacle->box));
  }
  ap_box text = ap_box_grown(room, 1 - CLEARANCE);
  return ap_box_depth(text, obstacle->box) > 0 && !ap_box_holds(obstacle->box, text)
             ? 2 * TOUCH_COST
             : 0;
}

/* What a label in the box would touch, among the things that were last found near. */
static double contact_cost(const ap_ortho_router *router, const ap_ortho_route *route, ap_box box) {
  ap_box room = ap_box_grown(box, CLEARANCE);
  double cost = 0;
  for (size_t k = 1; k <= ap_segment_count(route); k++) {
    double depth =
        ap_box_depth(ap_box_grown(box, AP_ROUTE_LABEL_GAP - 0.5), ap_segment_bounds(route, k));
    cost += depth > AP_ROUTE_LABEL_GAP ? COVER_COST : depth > 0 ? TOUCH_COST / 4 : 0;
  }
  for (size_t i = 0; i < router->near_obstacles.count; i++) {
    cost += obstacle_cost(&router->obstacles.items[router->near_obstacles.items[i]], room);
  }
  for (size_t i = 0; i < router->near_labels.count; i++) {
    const ap_ortho_route *other = &router->routes.items[router->near_labels.items[i]];
    if (other != route && other->label.segment > 0) {
      cost += touch_cost(ap_box_depth(room, other->label.box));
    }
  }
  for (size_t i = 0; i < router->near_segments.count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[i]];
    ap_box line = ap_box_on(segment->axis, segment->span, ap_span_around(segment->at, 0));
    cost += ap_route_of(router, segment) == route ? 0 : touch_cost(ap_box_depth(room, line));
  }
  return cost;
}

static bool find_near(ap_ortho_router *router, ap_box box) {
  box = ap_box_grown(box, CLEARANCE + AP_ROUTE_END_LABEL_GAP);
  return ap_ortho_find_obstacles(router, box) && ap_ortho_find_segments(router, box) &&
         ap_index_find(&router->label_index, box, &router->near_labels);
}

static ap_box box_beside(int axis, double along, double at, bool high, double gap, ap_point size) {
  double aside = gap + ap_coordinate(size, !axis) / 2;
  return ap_box_around(ap_point_on(axis, along, high ? at + aside : at - aside), size);
}

/* Whether a stretch of a segment is beside an arrowhead, or where one would be. */
static bool is_at_end(const ap_ortho_route *route, size_t segment, ap_ortho_span stretch) {
  bool found = false;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_ortho_span stub = ap_span_around(route->at.items[ap_segment_from(route, end, 0)],
                                        route->ends[end].stub - AP_ROUTE_LABEL_GAP);
    found |= segment == ap_segment_from(route, end, 1) && ap_spans_meet(stub, stretch);
  }
  return found;
}

/* Tries the positions on one side of a segment, which starts `start` from the route's middle. */
static bool try_segment(ap_ortho_router *router, ap_ortho_route *route, size_t segment, bool high,
                        double start) {
  ap_ortho_label *best = &route->label;
  int axis = ap_segment_axis(route, segment);
  const double *at = &route->at.items[segment];
  ap_point size = route->label.size;
  ap_ortho_span span = ap_segment_span(route, segment);
  double spare = ap_span_length(span) - ap_coordinate(size, axis);
  double reach = ap_max(spare / 2, ap_min(ap_span_length(span), -spare) / 2);
  if (!find_near(router,
                 ap_box_union(box_beside(axis, span.low, *at, high, AP_ROUTE_LABEL_GAP, size),
                              box_beside(axis, span.high, *at, high, AP_ROUTE_LABEL_GAP, size)))) {
    return false;
  }
  int steps = (int)ap_min(reach / PITCH + 1, MOST_CANDIDATES / 2.0);
  for (int i = -steps; i <= steps; i++) {
    double along = ap_span_middle(span) + reach * i / steps;
    double off_middle = fabs(start + fabs(along - at[-1]));
    /* As in dot, a label is rather to the right of its edge, or above it. */
    double cost = (high ? 0 : 3) + 20 * off_middle / (off_middle + 100);
    bool at_end = is_at_end(route, segment, ap_span_around(along, ap_coordinate(size, axis) / 2));
    ap_box box = box_beside(axis, along, *at, high,
                            at_end ? AP_ROUTE_END_LABEL_GAP : AP_ROUTE_LABEL_GAP, size);
    if (cost >= best->cost) {
      continue;
    }
    double contact = contact_cost(router, route, box);
    if (cost + contact < best->cost) {
      *best = (ap_ortho_label){
          size, box, cost + contact, segment, high, contact < TOUCH_COST / 2, best->lacked_room};
    }
  }
  return true;
}

bool ap_ortho_choose_label(ap_ortho_router *router, ap_ortho_route *route) {
  route->label.cost = INFINITY;
  double start = -ap_ortho_length(route) / 2;
  bool ok = true;
  for (size_t k = 1; ok && k <= ap_segment_count(route); k++) {
    ok = try_segment(router, route, k, true, start) && try_segment(router, route, k, false, start);
    start += ap_span_length(ap_segment_span(route, k));
  }
  return ok;
}

bool ap_ortho_lay_label(ap_ortho_router *router, uint32_t route) {
  return ap_index_add(&router->label_index, router->routes.items[route].label.box, route) &&
         ap_index_pack(&router->label_index);
}

static bool lay_all_labels(ap_ortho_router *router) {
  ap_index_clear(&router->label_index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_label *label = &router->routes.items[i].label;
    ok = label->segment == 0 || ap_index_add(&router->label_index, label->box, i);
  }
  return ok && ap_index_pack(&router->label_index);
}

bool ap_ortho_position_labels(ap_ortho_router *router) {
  bool ok = lay_all_labels(router);
  for (uint32_t i = 0; ok && i < router->routes.count; i++) {
    ap_ortho_route *route = &router->routes.items[i];
    ok = route->label.size.y == 0 ||
         (ap_ortho_choose_label(router, route) && ap_ortho_lay_label(router, i));
  }
  return ok && lay_all_labels(router);
}

/* Puts a head or tail label on the clearer side of its end segment. */
static bool move_end_label(ap_ortho_router *router, const ap_ortho_route *route, ap_label *label) {
  int end = label->kind == AP_LABEL_HEAD ? AP_HEAD : AP_TAIL;
  const ap_ortho_end *own = &route->ends[end];
  int axis = ap_side_axis(own->side);
  double along =
      route->at.items[ap_segment_from(route, end, 0)] +
      ap_side_sign(own->side) * (AP_ROUTE_LABEL_GAP + ap_coordinate(own->label_size, axis) / 2);
  double least = INFINITY;
  for (int high = 1; high >= 0; high--) {
    ap_box box = box_beside(axis, along, route->at.items[ap_segment_from(route, end, 1)], high,
                            AP_ROUTE_END_LABEL_GAP, own->label_size);
    if (!find_near(router, box)) {
      return false;
    }
    double cost = contact_cost(router, route, box);
    label->box = cost < least ? box : label->box;
    least = ap_min(least, cost);
  }
  return true;
}

bool ap_ortho_move_labels(ap_ortho_router *router) {
  ap_scene *scene = &router->drawing->scene;
  bool ok = lay_all_labels(router);
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    const ap_ortho_route *route = new_route_of(router, label);
    if (route && ap_is_middle_label(label) && route->label.segment > 0) {
      ap_point size = ap_box_size(label->box);
      ap_box room = route->label.box;
      double y = label->kind == AP_LABEL_EDGE ? room.max.y - size.y / 2 : room.min.y + size.y / 2;
      bool upright = ap_segment_axis(route, route->label.segment);
      double x = !upright            ? ap_box_centre(room).x
                 : route->label.high ? room.min.x + size.x / 2
                                     : room.max.x - size.x / 2;
      label->box = ap_box_around((ap_point){x, y}, size);
    } else if (route && ap_is_end_label(label) && label->movable && !label->orbits) {
      ok = move_end_label(router, route, label);
    }
  }
  return ok;
}
