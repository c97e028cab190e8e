#include "route/orthogonal/sides.h"

#include "route/shared/clip.h"

/* An end keeps this far from a corner, so that its arrowhead lies wholly on the side. */
#define CORNER_ROOM 5.0
/* An end may be this far from the point that it names, which spares a tiny jog, and parts an edge
 * that arrives there from one that leaves. */
#define PLAY 3.5
/* An end stays where the border has fallen back by less than this share of the node's radius. That
 * is the middle 70% of a circle's side. */
#define FALL_SHARE 0.3
/* The line that shows between an arrowhead and the bend behind it. */
#define SHAFT 4.0

/* In a ranked drawing, the cost of a side that is square to the flow, at the end that is upstream.
 * Without it a route would rather bend than run straight, a little off centre. */
#define UPSTREAM_COST (0.3 * AP_ORTHO_BEND_COST)
/* The same at the other end. It is higher, so that all fans bend one way. */
#define DOWNSTREAM_COST (0.8 * AP_ORTHO_BEND_COST)
/* The cost of a side that faces away from the other end's rank. */
#define BACKWARD_COST (1.5 * AP_ORTHO_BEND_COST)
/* The cost of a side of a cell that does not tell it from the others, as the foot of a last row. */
#define VAGUE_COST (4 * AP_ORTHO_CROSSING_COST)

/* Where a line that comes in through a side first meets the border; NAN if it misses. */
static double border_on(ap_path border, int side, double at) {
  int axis = ap_side_axis(side);
  double sign = ap_side_sign(side);
  double furthest = -INFINITY;
  for (size_t i = 0, last = border.count - 1; i < border.count; last = i++) {
    double from = ap_coordinate(border.points[last], !axis) - at;
    double to = ap_coordinate(border.points[i], !axis) - at;
    if (from * to <= 0 && from != to) {
      ap_point met = ap_lerp(border.points[last], border.points[i], from / (from - to));
      furthest = ap_max(furthest, sign * ap_coordinate(met, axis));
    }
  }
  return isinf(furthest) ? NAN : sign * furthest;
}

static ap_ortho_span inset(ap_ortho_span span, double by) {
  return ap_span_grown(span, -ap_min(by, ap_span_length(span) / 2));
}

/* The stretch round the middle of a node's side in which the border faces outward. */
static ap_ortho_side side_of_node(const ap_drawing *drawing, size_t node, ap_box box, int side) {
  enum { STEPS = 10 };
  int axis = ap_side_axis(side);
  ap_path border = drawing->nodes[node].border;
  ap_box bounds = border.count > 0 ? ap_path_bounds(border) : box;
  double centre = ap_coordinate(drawing->scene.nodes[node].centre, !axis);
  ap_ortho_span whole = ap_span_of(bounds, !axis);
  double half = ap_max(0, ap_min(centre - whole.low, whole.high - centre));
  ap_point size = ap_box_size(bounds);
  double most_fall = FALL_SHARE * ap_min(ap_coordinate(size, axis), sqrt(size.x * size.y)) / 2;
  double crest = border_on(border, side, centre);
  if (fabs(border_on(border, side, centre + half / 3) - crest) < 0.01) {
    most_fall = ap_min(most_fall, 1); /* The side is flat, and ends keep off its rounded corners. */
  }
  double usable = ap_max(0, half - CORNER_ROOM);
  double reach = 0;
  for (int step = 1; step <= STEPS; step++) {
    double next = usable * step / STEPS;
    if (fabs(border_on(border, side, centre - next) - crest) > most_fall ||
        fabs(border_on(border, side, centre + next) - crest) > most_fall) {
      break;
    }
    reach = next;
  }
  return (ap_ortho_side){.range = ap_span_around(centre, reach),
                         .home = ap_span_around(centre, ap_min(half, reach + CORNER_ROOM)),
                         .tip = NAN};
}

/* The table may be much smaller than its node, as within an ellipse, so its letters measure it.
 * A pointer starts inside a cell, and should run straight: any side on the border will do for it.
 */
static ap_ortho_side side_of_cell(const ap_node_detail *node, ap_box cell, int side,
                                  bool is_pointer) {
  int axis = ap_side_axis(side);
  ap_ortho_span along = ap_span_of(cell, !axis);
  ap_ortho_side made = {
      .range = inset(along, CORNER_ROOM), .home = along, .tip = ap_side_of_box(cell, side)};
  ap_box table = ap_box_is_empty(node->text) ? node->box : ap_box_union(node->text, cell);
  double depth = fabs(ap_side_of_box(node->box, side) - made.tip);
  ap_point spare = ap_sub(ap_box_size(table), ap_box_size(cell));
  made.cost = depth > AP_CELL_PADDING ? depth : 0;
  if (depth > AP_CELL_PADDING && ap_side_of_box(table, side) != made.tip) {
    made.cost += 4 * VAGUE_COST + AP_ORTHO_BEND_COST * depth; /* It runs through other cells. */
  } else if (!is_pointer && ap_coordinate(spare, !axis) < AP_CELL_PADDING &&
             ap_coordinate(spare, axis) > ap_coordinate(spare, !axis) + 1) {
    made.cost += VAGUE_COST;
  }
  return made;
}

static void narrow_to(ap_ortho_side *side, double at, double play) {
  side->range = side->home = ap_span_around(at, play);
}

void ap_ortho_narrow_side(ap_ortho_side *side) {
  narrow_to(side, ap_span_middle(side->home), ap_min(PLAY, ap_span_length(side->range) / 2));
}

/* Closes the sides that a compass point does not face. A corner faces two. */
static void face_compass(const ap_drawing *drawing, size_t node, const ap_port *port,
                         ap_ortho_end *end) {
  ap_point step = ap_compass_step(port->compass);
  ap_point corner = ap_compass_point(drawing, node, port);
  for (int i = 0; i < AP_ORTHO_SIDES; i++) {
    ap_ortho_side *side = &end->sides[i];
    int axis = ap_side_axis(i);
    if (ap_coordinate(step, axis) != ap_side_sign(i)) {
      side->cost = INFINITY;
    } else if (ap_coordinate(step, !axis) == 0) {
      ap_ortho_narrow_side(side);
      side->cost = 0;
    } else {
      narrow_to(side, ap_coordinate(corner, !axis), 0);
      side->tip = ap_coordinate(corner, axis);
    }
  }
}

/* How much of the end segment lies within the end's box, at least. */
static double least_depth(const ap_ortho_end *end) {
  double least = INFINITY;
  for (int i = 0; i < AP_ORTHO_SIDES; i++) {
    const ap_ortho_side *side = &end->sides[i];
    double depth = isnan(side->tip) ? 0 : fabs(ap_side_of_box(end->box, i) - side->tip);
    least = isinf(side->cost) ? least : ap_min(least, depth);
  }
  return least;
}

static void open_end(ap_ortho_router *router, ap_ortho_route *route, int which) {
  const ap_drawing *drawing = router->drawing;
  const ap_edge_end *wish = ap_ortho_wish(router, route, which);
  size_t node = ap_node_at(&drawing->scene.edges[route->edge], which);
  ap_point centre = drawing->scene.nodes[node].centre;
  const ap_port *port = wish->cluster == AP_NONE ? wish->port : NULL;
  bool is_pointer = !wish->clipped || !ap_ortho_wish(router, route, !which)->clipped;
  ap_ortho_end *end = &route->ends[which];
  end->obstacle =
      (uint32_t)(wish->cluster == AP_NONE ? node : drawing->scene.node_count + wish->cluster);
  end->box = router->obstacles.items[end->obstacle].box;
  end->bus = AP_ORTHO_NONE;
  end->group = wish->group;
  end->stub = (wish->glyph.count > 0 ? ap_glyph_reach(wish->glyph) : SHAFT) + SHAFT +
              drawing->edges[route->edge].corner_radius;
  for (int i = 0; i < AP_ORTHO_SIDES; i++) {
    ap_ortho_side *side = &end->sides[i];
    int axis = ap_side_axis(i);
    if (wish->cluster != AP_NONE) {
      *side = (ap_ortho_side){.range = inset(ap_span_of(end->box, !axis), 2 * CORNER_ROOM),
                              .home = ap_span_of(end->box, !axis),
                              .tip = ap_side_of_box(end->box, i)};
      continue;
    }
    ap_box cell = port && port->has_cell ? ap_box_moved(port->cell, centre) : ap_box_empty();
    *side = ap_box_is_empty(cell) ? side_of_node(drawing, node, end->box, i)
                                  : side_of_cell(&drawing->nodes[node], cell, i, is_pointer);
    if (!wish->clipped && !(port && port->has_compass)) {
      narrow_to(side, ap_span_middle(side->home), 0);
      side->tip = ap_coordinate(ap_box_is_empty(cell) ? centre : ap_box_centre(cell), axis);
    }
  }
  if (port && port->has_compass) {
    face_compass(drawing, node, port, end);
  }
  end->stub = ap_max(end->stub - least_depth(end), SHAFT);
}

double ap_ortho_way_along_flow(const ap_ortho_router *router, const ap_ortho_route *route,
                               int end) {
  ap_point flow = router->drawing->flow;
  int axis = flow.y != 0;
  ap_ortho_span own = ap_span_of(route->ends[end].box, axis);
  ap_ortho_span other = ap_span_of(route->ends[!end].box, axis);
  return ap_spans_meet(own, other) ? 0 : ap_coordinate(flow, axis) * (other.low > own.low ? 1 : -1);
}

static void favour_flow(const ap_ortho_router *router, ap_ortho_route *route, int end) {
  double way = ap_ortho_way_along_flow(router, route, end);
  for (int i = 0; way != 0 && i < AP_ORTHO_SIDES; i++) {
    double agreement =
        way * ap_side_sign(i) * ap_coordinate(router->drawing->flow, ap_side_axis(i));
    double square = way > 0 ? UPSTREAM_COST : DOWNSTREAM_COST;
    route->ends[end].sides[i].cost += agreement > 0 ? 0 : agreement < 0 ? BACKWARD_COST : square;
  }
}

/* Gives a loop's two ends a half each of any stretch that both could use. dot keeps room for loops
 * on the right, or on top if ranks run sideways, so the other sides cost a little. */
static void part_loop(const ap_ortho_router *router, ap_ortho_route *route) {
  int roomy = router->drawing->flow.x != 0 ? 3 : 1;
  for (int i = 0; i < AP_ORTHO_SIDES; i++) {
    ap_ortho_side *tail = &route->ends[AP_TAIL].sides[i];
    ap_ortho_side *head = &route->ends[AP_HEAD].sides[i];
    double middle = (ap_span_middle(tail->home) + ap_span_middle(head->home)) / 2;
    if (!isinf(tail->cost + head->cost) && ap_spans_meet(tail->range, head->range)) {
      bool head_high = ap_span_middle(head->home) > middle;
      ap_ortho_span *high = head_high ? &head->range : &tail->range;
      ap_ortho_span *low = head_high ? &tail->range : &head->range;
      high->low = ap_clamp(middle + PLAY / 2, high->low, high->high);
      low->high = ap_clamp(middle - PLAY / 2, low->low, low->high);
    }
    tail->cost += i == roomy ? 0 : AP_ORTHO_BEND_COST;
  }
}

void ap_ortho_open_sides(ap_ortho_router *router) {
  for (size_t i = 0; i < router->routes.count; i++) {
    ap_ortho_route *route = &router->routes.items[i];
    open_end(router, route, AP_TAIL);
    open_end(router, route, AP_HEAD);
    favour_flow(router, route, AP_TAIL);
    favour_flow(router, route, AP_HEAD);
    if (ap_ortho_is_loop(route)) {
      part_loop(router, route);
    }
  }
}

ap_point ap_ortho_tip(const ap_ortho_router *router, const ap_ortho_route *route, int end) {
  const ap_ortho_end *own = &route->ends[end];
  double at = route->at.items[ap_segment_from(route, end, 1)];
  double tip = own->sides[own->side].tip;
  if (isnan(tip)) {
    tip = border_on(
        router->drawing->nodes[ap_node_at(&router->drawing->scene.edges[route->edge], end)].border,
        own->side, at);
  }
  return ap_point_on(ap_side_axis(own->side),
                     isnan(tip) ? ap_side_of_box(own->box, own->side) : tip, at);
}
