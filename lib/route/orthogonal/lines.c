/* Chooses the lines of a grid. A cut is a coordinate at which something begins or ends, and a line
 * runs midway between each two neighbouring cuts. */
#include "route/orthogonal/grid.h"

#include "geometry/sort.h"

/* Cuts that are closer than this get no line between them. */
#define LEAST_GAP 1e-5
/* Cuts this far to each side of an end's best position put a line close to it. */
#define CLOSE 0.25

static bool add_span(ap_ortho_values *values, ap_ortho_span span) {
  return AP_PUSH(values, span.low) && AP_PUSH(values, span.high);
}

static void sort_values(ap_ortho_values *values) {
  values->count = values->count > 0 ? ap_sort_distinct(values->items, values->count) : 0;
}

/* Keeps at most `most` of the values from `first` on, taken at even intervals. */
static void thin_out(ap_ortho_values *values, size_t first, size_t most) {
  size_t count = values->count - first;
  for (size_t i = 0; count > most && i < most; i++) {
    values->items[first + i] = values->items[first + i * count / most];
  }
  values->count = first + (count > most ? most : count);
}

/* The lines and cuts that the ends need, whatever else is left out. */
static bool add_own(ap_ortho_grid *grid, const ap_ortho_route *route, int axis) {
  ap_ortho_values *lines = &grid->lines[axis];
  bool ok = true;
  for (const ap_ortho_end *end = route->ends; ok && end < route->ends + AP_ENDS; end++) {
    ap_ortho_span box = ap_span_of(end->box, axis);
    ok = add_span(lines, box) && add_span(&grid->cuts, ap_span_grown(box, end->stub)) &&
         add_span(&grid->cuts, ap_span_grown(box, end->stub + 2 * CLOSE));
    for (int i = 0; ok && i < AP_ORTHO_SIDES; i++) {
      const ap_ortho_side *side = &end->sides[i];
      double best = ap_span_clamp(side->range, ap_span_middle(side->home));
      if (ap_side_axis(i) != axis && !isinf(side->cost)) {
        ok = add_span(&grid->cuts, side->range) &&
             (ap_span_length(side->range) < 4 * CLOSE
                  ? AP_PUSH(lines, best)
                  : add_span(&grid->cuts, ap_span_around(best, CLOSE)));
      }
    }
  }
  for (size_t k = 1; ok && k <= ap_segment_count(route); k++) {
    ok = ap_segment_axis(route, k) == axis || AP_PUSH(lines, route->at.items[k]);
  }
  return ok;
}

/* The lines along which the other members of the route's buses run. */
static bool add_buses(ap_ortho_grid *grid, const ap_ortho_router *router,
                      const ap_ortho_route *route, int axis) {
  bool ok = true;
  for (size_t i = 0; ok && ap_ortho_has_bus(route) && i < router->near_segments.count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[i]];
    if (segment->axis != axis && ap_ortho_share_bus(route, &router->routes.items[segment->route])) {
      ok = AP_PUSH(&grid->lines[axis], segment->at);
    }
  }
  return ok;
}

static bool list_obstacle_cuts(ap_ortho_grid *grid, const ap_ortho_router *router, int axis,
                               bool tight) {
  grid->lows.count = grid->highs.count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < router->near_obstacles.count; i++) {
    const ap_ortho_obstacle *obstacle = &router->obstacles.items[router->near_obstacles.items[i]];
    ap_ortho_span span = ap_span_of(obstacle->box, axis);
    double margin = ap_obstacle_margin(obstacle);
    ok = AP_PUSH(&grid->lows, span.low - margin) && AP_PUSH(&grid->highs, span.high + margin) &&
         (!tight || (AP_PUSH(&grid->lows, span.low) && AP_PUSH(&grid->highs, span.high))) &&
         (obstacle->kind != AP_ORTHO_CLUSTER ||
          (AP_PUSH(&grid->highs, span.low + margin) && AP_PUSH(&grid->lows, span.high - margin)));
  }
  for (size_t i = 0; ok && i < router->near_labels.count; i++) {
    ap_ortho_span span =
        ap_span_of(router->routes.items[router->near_labels.items[i]].label.box, axis);
    ok = AP_PUSH(&grid->lows, span.low) && AP_PUSH(&grid->highs, span.high);
  }
  return ok;
}

/* A line wherever one obstacle ends and the next cut begins another. Any other line meets all the
 * obstacles that one of these does, so these alone find a way if there is one. */
static bool add_passages(ap_ortho_grid *grid, int axis, ap_ortho_span window, size_t most) {
  ap_ortho_values *lines = &grid->lines[axis];
  sort_values(&grid->lows);
  sort_values(&grid->highs);
  size_t first = lines->count;
  bool ok = true;
  for (size_t low = 0, high = 0; ok && low < grid->lows.count; low++) {
    size_t before = high;
    while (high < grid->highs.count && grid->highs.items[high] < grid->lows.items[low]) {
      high++;
    }
    double at = high > before ? (grid->highs.items[high - 1] + grid->lows.items[low]) / 2 : NAN;
    ok = !ap_span_holds(window, at) || AP_PUSH(lines, at);
  }
  thin_out(lines, first, most);
  return ok;
}

static bool add_other_cuts(ap_ortho_grid *grid, const ap_ortho_router *router,
                           const ap_ortho_route *route, int axis) {
  ap_ortho_values *cuts = &grid->cuts;
  if (!AP_RESERVE(cuts, grid->lows.count + grid->highs.count + 3 * router->near_segments.count)) {
    return false;
  }
  for (size_t i = 0; i < grid->lows.count; i++) {
    cuts->items[cuts->count++] = grid->lows.items[i];
  }
  for (size_t i = 0; i < grid->highs.count; i++) {
    cuts->items[cuts->count++] = grid->highs.items[i];
  }
  for (size_t i = 0; i < router->near_segments.count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[i]];
    if (segment->axis != axis && ap_ortho_keeps_off(route, segment)) {
      cuts->items[cuts->count++] = segment->at - AP_ORTHO_LEAST_LANE;
      cuts->items[cuts->count++] = segment->at + AP_ORTHO_LEAST_LANE;
    }
    if (segment->axis != axis) {
      cuts->items[cuts->count++] = segment->at;
    }
  }
  return true;
}

static bool choose_on_axis(ap_ortho_grid *grid, const ap_ortho_router *router,
                           const ap_ortho_route *route, ap_ortho_scope scope, int axis,
                           size_t most) {
  ap_ortho_values *lines = &grid->lines[axis];
  ap_ortho_values *cuts = &grid->cuts;
  ap_ortho_span window = ap_span_of(scope.window, axis);
  lines->count = cuts->count = 0;
  if (!add_span(cuts, window) || !add_span(lines, window) || !add_own(grid, route, axis) ||
      !add_buses(grid, router, route, axis) ||
      !list_obstacle_cuts(grid, router, axis, scope.tight)) {
    return false;
  }
  size_t own_cuts = cuts->count;
  if (!add_other_cuts(grid, router, route, axis)) {
    return false;
  }
  if (cuts->count - own_cuts > most) {
    size_t own_lines = lines->count;
    if (!add_passages(grid, axis, window, 4 * most)) {
      return false;
    }
    size_t passages = lines->count - own_lines;
    thin_out(cuts, own_cuts, passages < most ? most - passages : 0);
  }
  sort_values(cuts);
  bool ok = true;
  for (size_t i = 1; ok && i < cuts->count; i++) {
    ap_ortho_span gap = {cuts->items[i - 1], cuts->items[i]};
    ok = ap_span_length(gap) < LEAST_GAP || !ap_span_holds(window, ap_span_middle(gap)) ||
         AP_PUSH(lines, ap_span_middle(gap));
  }
  sort_values(lines);
  return ok;
}

bool ap_ortho_choose_lines(ap_ortho_grid *grid, const ap_ortho_router *router,
                           const ap_ortho_route *route, ap_ortho_scope scope) {
  /* The window's shorter axis comes first, and leaves to the other what it does not use. */
  ap_point size = ap_box_size(scope.window);
  int first = size.y < size.x;
  return choose_on_axis(grid, router, route, scope, first,
                        (size_t)sqrt((double)scope.most_points)) &&
         choose_on_axis(grid, router, route, scope, !first,
                        scope.most_points / grid->lines[first].count);
}
