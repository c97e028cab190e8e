#include "route/orthogonal/grid.h"

#include "check/thresholds.h"
#include "route/orthogonal/sides.h"

/* What it costs to meet a kind of thing. All costs are finite, so some route is always found. */
typedef struct {
  double border; /* for each of its borders that the route crosses */
  double inside; /* for each point of length within it */
  double beside; /* for each point of length along it, within its margin */
} toll_t;

static const toll_t tolls[] = {[AP_ORTHO_NODE] = {20000, 50, 24},
                               [AP_ORTHO_CLUSTER] = {1200, 4, 24},
                               [AP_ORTHO_TITLE] = {2000, 30, 24},
                               [AP_ORTHO_TEXT] = {2 * AP_ORTHO_CROSSING_COST, 2, 1}};
/* Crossing a title that is too wide to go round costs about as much as crossing an edge. */
static const toll_t wide_title_toll = {AP_ORTHO_BEND_COST / 2, 4, 24};
/* A cluster that holds one end must be left once. One that holds both should not be left at all. */
static const toll_t holding_tolls[] = {{AP_ORTHO_BEND_COST, 0, 24},
                                       {2 * AP_ORTHO_CROSSING_COST, 0, 24}};

/* For each point of length outside the frame, which would have to grow. */
#define OUTSIDE_COST 0.5
/* For each point of length on a segment that cannot make way. */
#define OVERLAP_COST 12.0
/* For a lane that runs past one of its ends along the flow, and again for coming back. */
#define OVERRUN_COST (4 * AP_ORTHO_CROSSING_COST)

/* The steps along one axis: on which lines they lie, and from which lines they start. */
typedef struct {
  size_t first_line, end_line, first_step, end_step;
} patch_t;

static patch_t patch_of(const ap_ortho_grid *grid, int axis, ap_ortho_span along,
                        ap_ortho_span across) {
  const ap_ortho_values *stops = &grid->lines[axis];
  size_t first = ap_lines_up_to(stops, along.low);
  size_t end = ap_lines_below(stops, along.high);
  return (patch_t){ap_lines_below(&grid->lines[!axis], across.low),
                   ap_lines_up_to(&grid->lines[!axis], across.high), first - (first > 0),
                   end - (end == stops->count)};
}

static float *cost_at(ap_ortho_grid *grid, int axis, size_t step, size_t line) {
  return &grid->costs[axis].items[step * grid->stride[axis] + line * grid->stride[!axis]];
}

static ap_ortho_span step_span(const ap_ortho_grid *grid, int axis, size_t step) {
  return (ap_ortho_span){grid->lines[axis].items[step], grid->lines[axis].items[step + 1]};
}

/* Adds a cost for each point of length along the axis within a box. */
static void charge_length(ap_ortho_grid *grid, int axis, ap_ortho_span along, ap_ortho_span across,
                          double rate) {
  patch_t patch = patch_of(grid, axis, along, across);
  for (size_t i = patch.first_step; patch.first_line < patch.end_line && i < patch.end_step; i++) {
    float cost = (float)(rate * ap_span_length(ap_span_common(along, step_span(grid, axis, i))));
    for (size_t line = patch.first_line; line < patch.end_line; line++) {
      *cost_at(grid, axis, i, line) += cost;
    }
  }
}

/* Adds a cost to the steps that cross a border. One that only starts on it and leads away from the
 * box is free. */
static void charge_border(ap_ortho_grid *grid, ap_box box, int side, double cost) {
  int axis = ap_side_axis(side);
  const ap_ortho_values *stops = &grid->lines[axis];
  double at = ap_side_of_box(box, side);
  size_t next = side % 2 ? ap_lines_below(stops, at) : ap_lines_up_to(stops, at);
  ap_ortho_span across = ap_span_of(box, !axis);
  size_t end =
      next > 0 && next < stops->count ? ap_lines_up_to(&grid->lines[!axis], across.high) : 0;
  for (size_t line = ap_lines_below(&grid->lines[!axis], across.low); line < end; line++) {
    *cost_at(grid, axis, next - 1, line) += (float)cost;
  }
}

static void charge_box(ap_ortho_grid *grid, ap_box box, toll_t toll, double margin, bool hollow) {
  for (int side = 0; side < AP_ORTHO_SIDES; side++) {
    int axis = ap_side_axis(side);
    double at = ap_side_of_box(box, side);
    double out = ap_side_sign(side);
    ap_ortho_span length = ap_span_grown(ap_span_of(box, !axis), margin);
    ap_ortho_span band = ap_span_between(at + out * (hollow ? -margin : 1e-6), at + out * margin);
    charge_border(grid, box, side, toll.border);
    charge_length(grid, !axis, length, band, toll.beside);
  }
  for (int axis = 0; toll.inside > 0 && axis < AP_ORTHO_AXES; axis++) {
    charge_length(grid, axis, ap_span_of(box, axis), ap_span_of(box, !axis), toll.inside);
  }
}

/* Whether the way round a title is a detour that is worse than crossing it. */
static bool is_too_wide(const ap_ortho_route *route, ap_box title) {
  ap_box ends = ap_box_union(route->ends[AP_TAIL].box, route->ends[AP_HEAD].box);
  ap_point apart =
      ap_sub(ap_box_centre(route->ends[AP_HEAD].box), ap_box_centre(route->ends[AP_TAIL].box));
  double detour = 2 * ap_min(ends.min.x - title.min.x, title.max.x - ends.max.x);
  return detour > AP_DETOUR_SHARE * (fabs(apart.x) + fabs(apart.y)) + AP_DETOUR_LENGTH;
}

bool ap_ortho_must_avoid(const ap_ortho_route *route, const ap_ortho_obstacle *obstacle) {
  if (obstacle->kind == AP_ORTHO_TITLE) {
    return !is_too_wide(route, obstacle->box);
  }
  return obstacle->kind != AP_ORTHO_CLUSTER ||
         !(ap_boxes_meet(obstacle->box, route->ends[AP_TAIL].box) ||
           ap_boxes_meet(obstacle->box, route->ends[AP_HEAD].box));
}

static void charge_obstacles(ap_ortho_grid *grid, const ap_ortho_router *router,
                             const ap_ortho_route *route) {
  uint32_t tail = route->ends[AP_TAIL].obstacle;
  uint32_t head = route->ends[AP_HEAD].obstacle;
  for (size_t i = 0; i < router->near_obstacles.count; i++) {
    uint32_t id = router->near_obstacles.items[i];
    const ap_ortho_obstacle *obstacle = &router->obstacles.items[id];
    bool both = ap_box_holds(obstacle->box,
                             ap_box_union(route->ends[AP_TAIL].box, route->ends[AP_HEAD].box));
    toll_t toll = ap_ortho_must_avoid(route, obstacle) ? tolls[obstacle->kind]
                  : obstacle->kind == AP_ORTHO_TITLE   ? wide_title_toll
                                                       : holding_tolls[both];
    bool own = id == tail || id == head;
    charge_box(grid, obstacle->box, own ? tolls[AP_ORTHO_NODE] : toll, ap_obstacle_margin(obstacle),
               !own && obstacle->kind == AP_ORTHO_CLUSTER);
  }
  for (size_t i = 0; i < router->near_labels.count; i++) {
    charge_box(grid, router->routes.items[router->near_labels.items[i]].label.box,
               tolls[AP_ORTHO_TEXT], 1, false);
  }
}

static void charge_segments(ap_ortho_grid *grid, const ap_ortho_router *router,
                            const ap_ortho_route *route) {
  for (size_t i = 0; i < router->near_segments.count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[i]];
    const ap_ortho_route *other = ap_route_of(router, segment);
    if (segment->rigid && ap_ortho_share_bus(route, other)) {
      continue;
    }
    if (ap_ortho_keeps_off(route, segment)) {
      charge_length(grid, segment->axis, ap_span_grown(segment->span, AP_ORTHO_LEAST_LANE),
                    ap_span_around(segment->at, AP_ORTHO_LEAST_LANE - 0.01), OVERLAP_COST);
    }
    charge_border(grid, ap_segment_bounds(other, segment->number), 2 * !segment->axis + 1,
                  AP_ORTHO_CROSSING_COST);
  }
}

/* This comes before the other costs, so that a bus gives no excuse for a crossing. */
static void discount_buses(ap_ortho_grid *grid, const ap_ortho_router *router,
                           const ap_ortho_route *route) {
  for (size_t k = 0; ap_ortho_has_bus(route) && k < router->near_segments.count; k++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[k]];
    const ap_ortho_route *other = ap_route_of(router, segment);
    if (!ap_ortho_share_bus(route, other)) {
      continue;
    }
    int axis = segment->axis;
    patch_t patch = patch_of(grid, axis, segment->span, ap_span_around(segment->at, 0));
    for (size_t i = patch.first_step; patch.first_line < patch.end_line && i < patch.end_step;
         i++) {
      ap_ortho_span span = step_span(grid, axis, i);
      if (ap_span_holds(segment->span, ap_span_middle(span))) {
        *cost_at(grid, axis, i, patch.first_line) =
            (float)(AP_ORTHO_BUS_SHARE * grid->rate * ap_span_length(span));
      }
    }
  }
}

/* A lane does not go round the back of a rank to save a few crossings. */
static void charge_overruns(ap_ortho_grid *grid, const ap_ortho_router *router,
                            const ap_ortho_route *route) {
  if (!router->drawing->edges[route->edge].in_lane ||
      ap_ortho_way_along_flow(router, route, AP_TAIL) == 0) {
    return;
  }
  int axis = router->drawing->flow.y != 0;
  ap_box ends = ap_box_union(route->ends[AP_TAIL].box, route->ends[AP_HEAD].box);
  ap_box window = ap_ortho_grid_bounds(grid);
  ap_box strip = ap_box_on(axis, ap_span_of(ends, axis), ap_span_of(window, !axis));
  charge_border(grid, strip, 2 * axis, OVERRUN_COST);
  charge_border(grid, strip, 2 * axis + 1, OVERRUN_COST);
}

static bool clear_steps(ap_ortho_grid *grid, ap_box frame, int axis) {
  size_t points = grid->lines[0].count * grid->lines[1].count;
  if (!AP_RESERVE(&grid->costs[axis], points)) {
    return false;
  }
  size_t count = grid->lines[axis].count;
  for (size_t line = 0; line < grid->lines[!axis].count; line++) {
    bool inside = ap_span_holds(ap_span_of(frame, !axis), grid->lines[!axis].items[line]);
    double rate = grid->rate + (inside ? 0 : OUTSIDE_COST);
    for (size_t i = 0; i + 1 < count; i++) {
      *cost_at(grid, axis, i, line) = (float)(rate * ap_span_length(step_span(grid, axis, i)));
    }
  }
  return true;
}

static bool find_near(ap_ortho_router *router, const ap_ortho_route *route, ap_box window) {
  if (!ap_ortho_find_obstacles(router, ap_box_grown(window, AP_ORTHO_LANE)) ||
      !ap_ortho_find_segments(router, route->visible ? window : ap_box_empty()) ||
      !ap_index_find(&router->label_index, window, &router->near_labels)) {
    return false;
  }
  size_t kept = 0;
  for (size_t i = 0; i < router->near_labels.count; i++) {
    const ap_ortho_route *other = &router->routes.items[router->near_labels.items[i]];
    router->near_labels.items[kept] = router->near_labels.items[i];
    kept += other != route && other->label.segment > 0;
  }
  router->near_labels.count = kept;
  bool ok = true;
  for (const ap_ortho_end *end = route->ends; ok && end < route->ends + AP_ENDS; end++) {
    ok = router->obstacles.items[end->obstacle].drawn ||
         AP_PUSH(&router->near_obstacles, end->obstacle);
  }
  return ok;
}

bool ap_ortho_build_grid(ap_ortho_grid *grid, ap_ortho_router *router, const ap_ortho_route *route,
                         ap_ortho_scope scope) {
  if (!find_near(router, route, scope.window) ||
      !ap_ortho_choose_lines(grid, router, route, scope)) {
    return false;
  }
  grid->rate = 1 + route->haste;
  grid->stride[0] = 1;
  grid->stride[1] = grid->lines[0].count;
  if (!clear_steps(grid, router->bounds, 0) || !clear_steps(grid, router->bounds, 1)) {
    return false;
  }
  discount_buses(grid, router, route);
  charge_obstacles(grid, router, route);
  charge_segments(grid, router, route);
  charge_overruns(grid, router, route);
  return true;
}

void ap_ortho_free_grid(ap_ortho_grid *grid) {
  for (int axis = 0; axis < AP_ORTHO_AXES; axis++) {
    free(grid->lines[axis].items);
    free(grid->costs[axis].items);
  }
  free(grid->cuts.items);
  free(grid->lows.items);
  free(grid->highs.items);
}
