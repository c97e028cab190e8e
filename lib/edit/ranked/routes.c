#include "edit/ranked/routes.h"

#include "edit/ranked/gates.h"
#include "geometry/curve.h"
#include "route/shared/finish.h"

/* A route keeps this many points from the side of a node, a label or a border. */
#define CLEAR_BESIDE 9.0
/* It keeps this many points from the top and the bottom of one. */
#define CLEAR_BEYOND 4.0
/* Each route that passes nearer adds this many points beside, and half as many beyond. */
#define CLEAR_STEP 6.0
/* Routes in neighbouring lanes stay this many points apart if the lanes are. */
#define BETWEEN_ROUTES 14.0
/* A side of a cell counts as on the node's border up to this many points deep, as a table has
 * padding. */
#define CELL_PADDING 15.0

/* How a route starts at a node, in the sketch's axes. */
typedef struct {
  ap_point tip;
  ap_point way; /* out of the node; zero if the tip lies inside */
} route_start_t;

typedef struct {
  const ap_hierarchy *hierarchy;
  ap_drawing *drawing;
  ap_gates gates;
  ap_points line, controls;
  AP_LIST(ap_given_route) routes;
  ap_point *labels; /* by edge: the centre of its label; NAN if it is not routed here */
  bool out_of_memory;
} lane_router_t;

static ap_point position_of(const ap_hierarchy *hierarchy, const ap_tier_vertex *vertex) {
  return (ap_point){vertex->x, ap_height_of(hierarchy, vertex->tier)->y};
}

static double toward(int side) {
  return side == AP_UPPER ? 1 : -1;
}

/* The side of a cell by which an edge leaves: along the flow if the cell reaches that border of its
 * node, or else sideways. Zero if it reaches neither. */
static ap_point way_out_of_cell(ap_box cell, ap_box node, double along, double goal_x) {
  if ((along > 0 ? node.max.y - cell.max.y : cell.min.y - node.min.y) <= CELL_PADDING) {
    return (ap_point){0, along};
  }
  bool left = cell.min.x - node.min.x <= CELL_PADDING;
  bool right = node.max.x - cell.max.x <= CELL_PADDING;
  return (ap_point){right && (!left || goal_x >= ap_box_centre(cell).x) ? 1 : -left, 0};
}

static route_start_t start_of(const lane_router_t *router, size_t edge, int side) {
  const ap_hierarchy *hierarchy = router->hierarchy;
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_edge_end *end = &router->drawing->edges[edge].ends[chain->upper_end ^ side];
  const ap_port *port = end->cluster == AP_NONE ? end->port : NULL;
  ap_point flow = hierarchy->sketch->edits->flow;
  size_t node = chain->nodes[side];
  ap_box box = ap_port_box(router->drawing, node, port);
  ap_point aim =
      port && port->has_cell ? ap_box_centre(box) : router->drawing->scene.nodes[node].centre;
  ap_point step = port && port->has_compass ? ap_compass_step(port->compass) : (ap_point){0, 0};
  if (port && port->has_cell && !port->has_compass && end->clipped) {
    uint32_t next = ap_chain_vertex(chain, side == AP_UPPER ? 1 : chain->lane_count);
    step =
        ap_out_of_sketch(way_out_of_cell(ap_box_into_sketch(box, flow),
                                         ap_box_into_sketch(router->drawing->nodes[node].box, flow),
                                         toward(side), hierarchy->now.vertices[next].x),
                         flow);
  }
  if (!port || ap_length(step) == 0) {
    return (route_start_t){.tip = ap_into_sketch(aim, flow)};
  }
  ap_point corners[4];
  ap_box_corners(box, corners);
  ap_path border = port->has_cell ? (ap_path){corners, 4} : router->drawing->nodes[node].border;
  ap_point ray = ap_unit((ap_point){step.x * ap_box_size(box).x, step.y * ap_box_size(box).y});
  return (route_start_t){
      ap_into_sketch(ap_add(aim, ap_scale(ray, ap_ray_exit(border, aim, ray))), flow),
      ap_into_sketch(ap_unit(step), flow)};
}

/* At y, the route stays short of x, which lies to the left of it (-1) or to the right (1). */
static void add_limit(lane_router_t *router, double y, double x, double way) {
  ap_gate gate = {y, way < 0 ? x : -INFINITY, way < 0 ? INFINITY : x};
  router->out_of_memory |= !AP_PUSH(&router->gates, gate);
}

/* What a route must keep out of at a vertex; empty if that is only another edge's lane. */
static ap_box obstacle_at(const ap_hierarchy *hierarchy, const ap_tier_vertex *vertex) {
  ap_box extent = vertex->extent;
  if (vertex->kind == AP_LANE && !vertex->labelled) {
    return ap_box_empty();
  }
  if (ap_is_border(vertex)) {
    const ap_cluster_height *cluster =
        &hierarchy->heights->clusters[vertex->owner - hierarchy->sketch->node_count];
    size_t height = hierarchy->now.tiers[vertex->tier].height;
    const double *reach = ap_height_of(hierarchy, vertex->tier)->reach;
    extent.min.y = -(2 * cluster->ranks[AP_UPPER] == height ? cluster->reach : reach)[AP_UPPER];
    extent.max.y = (2 * cluster->ranks[AP_LOWER] == height ? cluster->reach : reach)[AP_LOWER];
  }
  return ap_box_moved(extent, position_of(hierarchy, vertex));
}

static const ap_tier_vertex *neighbour_of(const ap_hierarchy *hierarchy,
                                          const ap_tier_vertex *vertex, double way) {
  size_t index = way < 0 ? (size_t)vertex->index - 1 : (size_t)vertex->index + 1;
  return index < hierarchy->now.tiers[vertex->tier].count
             ? &hierarchy->now.vertices[ap_order_of(hierarchy, vertex->tier)[index]]
             : NULL;
}

/* Whether a labelled lane has its edge, and not its label, on one side. */
static bool shows_edge(const ap_tier_vertex *lane, double way) {
  return lane->labelled && (way < 0 ? lane->extent.min.x : lane->extent.max.x) == 0;
}

/* Keeps the route from the corners of what lies to one side of its vertex. `nearer` routes pass
 * between, and the route may always go as far as `own_x`. */
static void keep_off_side(lane_router_t *router, const ap_tier_vertex *own, double own_x,
                          double way, size_t nearer) {
  const ap_hierarchy *hierarchy = router->hierarchy;
  ap_point at = position_of(hierarchy, own);
  double passed[2] = {at.y, at.y}; /* lower corners are hidden behind those that were passed */
  for (const ap_tier_vertex *other = neighbour_of(hierarchy, own, way); other;
       other = neighbour_of(hierarchy, other, way)) {
    ap_box box = obstacle_at(hierarchy, other);
    if (ap_box_is_empty(box) || (ap_is_border(other) && own->kind == AP_NODE_VERTEX &&
                                 ap_is_inside(hierarchy->sketch, own->owner, other->owner))) {
      nearer += other->kind == AP_LANE && own->kind == AP_LANE;
      continue;
    }
    double face = way < 0 ? box.max.x : box.min.x;
    double limit = face - way * (CLEAR_BESIDE + CLEAR_STEP * (double)nearer);
    double beyond = ap_min(CLEAR_BEYOND + CLEAR_STEP / 2 * (double)nearer,
                           hierarchy->sketch->edits->rank_gap / 4);
    limit = way * ap_max(way * limit, way * own_x);
    if (box.min.y < passed[AP_UPPER]) {
      add_limit(router, box.min.y - beyond, limit, way);
    }
    if (passed[AP_UPPER] == at.y) {
      add_limit(router, at.y, limit, way);
    }
    if (box.max.y > passed[AP_LOWER]) {
      add_limit(router, box.max.y + beyond, limit, way);
    }
    passed[AP_UPPER] = ap_min(passed[AP_UPPER], box.min.y);
    passed[AP_LOWER] = ap_max(passed[AP_LOWER], box.max.y);
  }
}

static void add_lane_gates(lane_router_t *router, const ap_tier_vertex *lane) {
  const ap_hierarchy *hierarchy = router->hierarchy;
  double y = position_of(hierarchy, lane).y;
  for (int way = -1; way <= 1; way += 2) {
    const ap_tier_vertex *other = neighbour_of(hierarchy, lane, way);
    double limit = lane->x;
    keep_off_side(router, lane, lane->x, way, 0); /* a node beyond the label may be the taller */
    if (!lane->labelled || shows_edge(lane, way)) {
      if (!other || other->kind != AP_LANE || other->labelled) {
        continue;
      }
      double spare = ap_max(fabs(other->x - lane->x) - BETWEEN_ROUTES, 0);
      limit += way * spare / (hierarchy->now.chains[other->owner].kept ? 1 : 2);
    }
    add_limit(router, y, limit, way);
    if (lane->labelled) {
      add_limit(router, y + lane->extent.min.y, limit, way);
      add_limit(router, y + lane->extent.max.y, limit, way);
    }
  }
}

/* How many edges leave the same side of the node further toward one way, and so pass nearer to the
 * corners of its neighbours there. */
static size_t count_outer_edges(const ap_hierarchy *hierarchy, size_t edge, int side, double way) {
  const ap_chain *chains = hierarchy->now.chains;
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  uint32_t node = chains[edge].nodes[side];
  double own = vertices[ap_chain_vertex(&chains[edge], side ? chains[edge].lane_count : 1)].index;
  size_t count = 0;
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    const ap_chain *other = &chains[hierarchy->edges.springs[i]];
    double index = vertices[ap_chain_vertex(other, side ? other->lane_count : 1)].index;
    count += other->nodes[side] == node && !ap_is_flat(hierarchy, other) && way * (index - own) > 0;
  }
  return count;
}

/* The route keeps off the node's neighbours and its loops. From a port it keeps off the node too.
 */
static void add_end_gates(lane_router_t *router, size_t edge, int side, route_start_t start) {
  const ap_hierarchy *hierarchy = router->hierarchy;
  const ap_tier_vertex *node = &hierarchy->now.vertices[hierarchy->now.chains[edge].nodes[side]];
  ap_point centre = position_of(hierarchy, node);
  ap_point half = ap_scale(ap_own_size(hierarchy->sketch, node->owner), 0.5);
  double exit = centre.y + toward(side) * half.y;
  bool inside = ap_length(start.way) == 0;
  bool sideways = !inside && start.way.y == 0;
  double beside = centre.x + start.way.x * (half.x + CLEAR_BESIDE);
  for (int way = -1; way <= 1; way += 2) {
    keep_off_side(router, node, sideways ? beside : start.tip.x, way,
                  count_outer_edges(hierarchy, edge, side, way));
    bool has_loop = (way < 0 ? -node->extent.min.x : node->extent.max.x) > half.x + AP_ROUNDING;
    if (inside && has_loop) {
      add_limit(router, exit, centre.x + way * half.x, way);
    }
    if (!inside && !sideways && toward(side) * (exit - start.tip.y) > CELL_PADDING) {
      add_limit(router, exit, start.tip.x + way * CLEAR_STEP, way);
    }
  }
  if (sideways) {
    add_limit(router, exit + toward(side) * CLEAR_BEYOND, beside, -start.way.x);
  }
}

/* Next to the curve, and no further from its lane than the room that was kept. */
static ap_point label_centre(const lane_router_t *router, const ap_tier_vertex *lane) {
  ap_point size = router->hierarchy->sketch->edges[lane->owner].label;
  double y = position_of(router->hierarchy, lane).y;
  double way = shows_edge(lane, -1) ? 1 : -1;
  double furthest = -INFINITY;
  for (int i = -2; i <= 2; i++) {
    furthest =
        ap_max(furthest, way * ap_chain_x_at(ap_path_of(&router->controls), y + size.y * i / 4));
  }
  return (ap_point){way * (furthest + AP_BESIDE_EDGE + size.x / 2), y};
}

static bool draw_through_gates(lane_router_t *router, const route_start_t starts[2]) {
  const ap_point courses[2] = {starts[AP_UPPER].way, ap_scale(starts[AP_LOWER].way, -1)};
  ap_tidy_gates(&router->gates, starts[AP_UPPER].tip.y, starts[AP_LOWER].tip.y);
  bool ok = !router->out_of_memory &&
            ap_taut_line(&router->gates, starts[AP_UPPER].tip, starts[AP_LOWER].tip, &router->line);
  if (ok && router->drawing->routing == AP_SPLINES) {
    return ap_smooth_line(&router->gates, ap_path_of(&router->line), courses, &router->controls);
  }
  router->controls.count = 0;
  for (size_t i = 0; ok && i < router->line.count; i++) {
    ok = ap_chain_line_to(&router->controls, router->line.items[i]);
  }
  return ok;
}

static bool keep_route(lane_router_t *router, size_t edge, const route_start_t starts[2]) {
  const ap_chain *chain = &router->hierarchy->now.chains[edge];
  ap_point flow = router->hierarchy->sketch->edits->flow;
  ap_points *controls = &router->controls;
  ap_given_route route = {.edge = edge};
  if (chain->label != AP_ABSENT) {
    router->labels[edge] = ap_out_of_sketch(
        label_centre(router, &router->hierarchy->now.vertices[chain->label]), flow);
  }
  for (size_t i = 0; i < controls->count; i++) {
    controls->items[i] = ap_out_of_sketch(controls->items[i], flow);
  }
  if (chain->upper_end == AP_HEAD) {
    ap_reverse_points(controls->items, controls->count);
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *own = &router->drawing->edges[edge].ends[end];
    route.inside[end] = own->cluster != AP_NONE ||
                        (own->clipped && ap_length(starts[chain->upper_end ^ end].way) == 0);
  }
  return ap_arena_keep_path(router->hierarchy->sketch->arena, controls->items, controls->count,
                            &route.controls) &&
         AP_PUSH(&router->routes, route);
}

static bool route_edge(lane_router_t *router, size_t edge) {
  const ap_hierarchy *hierarchy = router->hierarchy;
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_edge_detail *detail = &router->drawing->edges[edge];
  if (!detail->needs_route || ap_is_flat(hierarchy, chain) || detail->ends[AP_TAIL].group > 0 ||
      detail->ends[AP_HEAD].group > 0) {
    return true;
  }
  const route_start_t starts[2] = {start_of(router, edge, AP_UPPER),
                                   start_of(router, edge, AP_LOWER)};
  if (starts[AP_UPPER].way.y < 0 || starts[AP_LOWER].way.y > 0) {
    return true;
  }
  router->gates.count = 0;
  add_end_gates(router, edge, AP_UPPER, starts[AP_UPPER]);
  for (size_t i = 0; i < chain->lane_count; i++) {
    add_lane_gates(router, &hierarchy->now.vertices[chain->first_lane + i]);
  }
  add_end_gates(router, edge, AP_LOWER, starts[AP_LOWER]);
  return draw_through_gates(router, starts) && keep_route(router, edge, starts);
}

static void put_labels(const lane_router_t *router) {
  const ap_scene *scene = &router->drawing->scene;
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind == AP_LABEL_EDGE && !isnan(router->labels[label->owner].x)) {
      label->box = ap_box_around(router->labels[label->owner], ap_box_size(label->box));
      label->chosen = true;
    }
  }
}

bool ap_route_in_lanes(const ap_hierarchy *hierarchy, ap_drawing *drawing) {
  if (drawing->routing != AP_SPLINES && drawing->routing != AP_POLYLINES) {
    return true;
  }
  lane_router_t router = {.hierarchy = hierarchy, .drawing = drawing};
  router.labels =
      ap_arena_new(hierarchy->sketch->arena, hierarchy->sketch->edge_count, sizeof(ap_point));
  bool ok = router.labels != NULL;
  for (size_t i = 0; ok && i < hierarchy->sketch->edge_count; i++) {
    router.labels[i].x = NAN;
    ok = route_edge(&router, i);
  }
  ok = ok && ap_take_routes(drawing, router.routes.items, router.routes.count);
  if (ok) {
    put_labels(&router);
  }
  free(router.gates.items);
  free(router.line.items);
  free(router.controls.items);
  free(router.routes.items);
  return ok;
}
