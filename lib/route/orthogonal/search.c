/* The search sweeps all level lines, then all upright ones, and so on by turns. After k turns it
 * knows the cheapest way with k bends to every point. That is Bellman and Ford's method with whole
 * segments as its steps. It needs no heap, and routes have few bends, so it ends soon. */
#include "route/orthogonal/search.h"

#define FROM_RAY 0x80000000U

/* A first window reaches this many points beyond the ends. */
#define WINDOW_MARGIN 70.0
/* It reaches so many times further again for each time that keeping off others left a route
 * cramped. */
#define WINDOW_GROWTH 4.0
/* A grid for looking further has at most this many points, which take 56 bytes each. */
#define MOST_POINTS 250000

/* The cheapest whole route so far. */
typedef struct {
  float cost;
  const ap_ortho_ray *last;
  const ap_ortho_ray *straight; /* the tail's ray, if the two are in line */
} best_t;

static const ap_ortho_unswept all_swept = {UINT32_MAX, 0};

static void mark_unswept(ap_ortho_unswept *unswept, size_t stop) {
  unswept->first = stop < unswept->first ? (uint32_t)stop : unswept->first;
  unswept->end = stop >= unswept->end ? (uint32_t)stop + 1 : unswept->end;
}

static size_t index_on(const ap_ortho_grid *grid, uint32_t point, int axis) {
  uint32_t width = (uint32_t)grid->stride[1];
  return axis ? point / width : point % width;
}

static double coordinate_of(const ap_ortho_grid *grid, uint32_t point, int axis) {
  return grid->lines[axis].items[index_on(grid, point, axis)];
}

static bool start_axis(ap_ortho_search *search, const ap_ortho_route *route, int axis) {
  const ap_ortho_values *lines = search->grid.lines;
  size_t points = lines[0].count * lines[1].count;
  if (!AP_RESERVE(&search->arrivals[axis], points) ||
      !AP_RESERVE(&search->unswept[axis], lines[!axis].count) ||
      !AP_RESERVE(&search->rest[axis], lines[axis].count)) {
    return false;
  }
  for (size_t i = 0; i < points; i++) {
    search->arrivals[axis].items[i] = (ap_ortho_arrival){INFINITY, 0};
  }
  for (size_t i = 0; i < lines[!axis].count; i++) {
    search->unswept[axis].items[i] = all_swept;
  }
  ap_ortho_span goal = ap_span_of(route->ends[AP_HEAD].box, axis);
  double share = search->grid.rate * (ap_ortho_has_bus(route) ? AP_ORTHO_BUS_SHARE : 1);
  for (size_t i = 0; i < lines[axis].count; i++) {
    double at = lines[axis].items[i];
    search->rest[axis].items[i] = (float)(share * fabs(at - ap_span_clamp(goal, at)));
  }
  return true;
}

/* Enters the tail's rays, and looks for one that runs straight into a ray of the head. */
static void start_from_tail(ap_ortho_search *search, const ap_ortho_route *route, best_t *best) {
  const ap_ortho_grid *grid = &search->grid;
  for (uint32_t i = 0; i < search->rays[AP_TAIL].count; i++) {
    const ap_ortho_ray *ray = &search->rays[AP_TAIL].items[i];
    int axis = ap_side_axis(ray->side);
    search->arrivals[axis].items[ray->point] = (ap_ortho_arrival){ray->cost, FROM_RAY | i};
    mark_unswept(&search->unswept[!axis].items[index_on(grid, ray->point, axis)],
                 index_on(grid, ray->point, !axis));
  }
  for (size_t i = 0; i < search->rays[AP_HEAD].count; i++) {
    const ap_ortho_ray *last = &search->rays[AP_HEAD].items[i];
    ap_ortho_arrival met = search->arrivals[ap_side_axis(last->side)].items[last->point];
    const ap_ortho_ray *first = &search->rays[AP_TAIL].items[met.from & ~FROM_RAY];
    if (met.from && first->side != last->side) {
      double length = fabs(ap_side_of_box(route->ends[AP_TAIL].box, first->side) -
                           ap_side_of_box(route->ends[AP_HEAD].box, last->side));
      bool cramped = length < route->ends[AP_TAIL].stub + route->ends[AP_HEAD].stub - AP_ORTHO_LANE;
      float cost =
          first->straight + last->straight + (cramped ? 2 * (float)AP_ORTHO_CROSSING_COST : 0);
      *best = cost < best->cost ? (best_t){cost, last, first} : *best;
    }
  }
}

/* Tries the head's rays that turn off segments along the axis. */
static void reach_head(const ap_ortho_search *search, int axis, best_t *best) {
  for (size_t i = 0; i < search->rays[AP_HEAD].count; i++) {
    const ap_ortho_ray *ray = &search->rays[AP_HEAD].items[i];
    if (ap_side_axis(ray->side) != axis) {
      float cost =
          search->arrivals[axis].items[ray->point].cost + (float)AP_ORTHO_BEND_COST + ray->cost;
      *best = cost < best->cost ? (best_t){cost, ray, NULL} : *best;
    }
  }
}

/* Carries the cheapest turn onto a line along it, one way. Beyond the unswept points it stops at
 * the first point that does not gain, since whatever is cheaper there is cheaper further on too.
 * Returns whether any point gained. */
static inline bool sweep_line(ap_ortho_search *search, int axis, size_t line, bool rising,
                              float limit) {
  const ap_ortho_grid *grid = &search->grid;
  const float *costs = grid->costs[axis].items;
  const ap_ortho_arrival *turns = search->arrivals[!axis].items;
  ap_ortho_arrival *arrivals = search->arrivals[axis].items;
  const float *rest = search->rest[axis].items;
  ap_ortho_unswept *crossing = search->unswept[!axis].items;
  ap_ortho_unswept unswept = search->unswept[axis].items[line];
  size_t stride = grid->stride[axis];
  size_t stop = rising ? unswept.first : unswept.end - 1;
  size_t last = rising ? grid->lines[axis].count - 1 : 0;
  size_t point = line * grid->stride[!axis] + stop * stride;
  ap_ortho_arrival carried = {INFINITY, 0};
  bool gained = false;
  while (stop != last) {
    float turn = turns[point].cost + (float)AP_ORTHO_BEND_COST;
    if (turn < carried.cost) {
      carried = (ap_ortho_arrival){turn, (uint32_t)point};
    }
    size_t next = rising ? point + stride : point - stride;
    stop = rising ? stop + 1 : stop - 1;
    carried.cost += costs[rising ? point : next];
    point = next;
    if (carried.cost + rest[stop] < limit && carried.cost < arrivals[point].cost) {
      arrivals[point] = carried;
      mark_unswept(&crossing[stop], line);
      gained = true;
    } else if (rising ? stop >= unswept.end : stop < unswept.first) {
      break;
    }
  }
  return gained;
}

static bool sweep_axis(ap_ortho_search *search, int axis, float bound) {
  bool gained = false;
  for (size_t line = 0; line < search->grid.lines[!axis].count; line++) {
    if (search->unswept[axis].items[line].end > 0) {
      float limit = bound - (float)AP_ORTHO_BEND_COST - search->rest[!axis].items[line];
      gained |= sweep_line(search, axis, line, true, limit);
      gained |= sweep_line(search, axis, line, false, limit);
      search->unswept[axis].items[line] = all_swept;
    }
  }
  return gained;
}

/* Follows the arrivals back from the head. */
static bool trace_back(const ap_ortho_search *search, best_t best, ap_ortho_route *route) {
  const ap_ortho_grid *grid = &search->grid;
  uint32_t point = best.last->point;
  int axis = ap_side_axis(best.last->side);
  route->at.count = 0;
  bool ok = AP_PUSH(&route->at, ap_side_of_box(route->ends[AP_HEAD].box, best.last->side)) &&
            AP_PUSH(&route->at, coordinate_of(grid, point, !axis));
  const ap_ortho_ray *first = best.straight;
  while (ok && !first) {
    axis = !axis;
    ok = AP_PUSH(&route->at, coordinate_of(grid, point, !axis));
    point = search->arrivals[axis].items[point].from;
    first = point & FROM_RAY ? &search->rays[AP_TAIL].items[point & ~FROM_RAY] : NULL;
  }
  if (!ok || !AP_PUSH(&route->at, ap_side_of_box(route->ends[AP_TAIL].box, first->side))) {
    return false;
  }
  for (size_t low = 0, high = route->at.count - 1; low < high; low++, high--) {
    double held = route->at.items[low];
    route->at.items[low] = route->at.items[high];
    route->at.items[high] = held;
  }
  route->first_axis = axis;
  route->ends[AP_TAIL].side = first->side;
  route->ends[AP_HEAD].side = best.last->side;
  route->cost = best.cost;
  route->cramped = 0;
  return true;
}

bool ap_ortho_search_grid(ap_ortho_search *search, const ap_ortho_router *router,
                          ap_ortho_route *route, const int sides[AP_ENDS], double bound) {
  if (!ap_ortho_cast_rays(search, router, route, AP_TAIL, sides[AP_TAIL]) ||
      !ap_ortho_cast_rays(search, router, route, AP_HEAD, sides[AP_HEAD]) ||
      !start_axis(search, route, 0) || !start_axis(search, route, 1)) {
    return false;
  }
  search->work += search->grid.lines[0].count * search->grid.lines[1].count;
  best_t best = {(float)bound, NULL, NULL};
  start_from_tail(search, route, &best);
  reach_head(search, 0, &best);
  reach_head(search, 1, &best);
  for (int axis = 0, idle = 0; idle < AP_ORTHO_AXES; axis = !axis) {
    idle = sweep_axis(search, axis, best.cost) ? 0 : idle + 1;
    reach_head(search, axis, &best);
  }
  route->cost = INFINITY;
  return !best.last || trace_back(search, best, route);
}

/* Each end has a ray, and all costs are finite, so this finds a route. */
static bool search_within(ap_ortho_search *search, ap_ortho_router *router, ap_ortho_route *route,
                          ap_ortho_scope scope) {
  static const int any[AP_ENDS] = {AP_ORTHO_ANY_SIDE, AP_ORTHO_ANY_SIDE};
  return ap_ortho_build_grid(&search->grid, router, route, scope) &&
         ap_ortho_search_grid(search, router, route, any, INFINITY) && !isinf(route->cost);
}

/* Whether the route runs through something that it might pass, if it looked further. */
static bool is_blocked(const ap_ortho_router *router, const ap_ortho_route *route) {
  for (size_t i = 0; i < router->near_obstacles.count; i++) {
    const ap_ortho_obstacle *obstacle = &router->obstacles.items[router->near_obstacles.items[i]];
    if (obstacle->kind == AP_ORTHO_TEXT || !ap_ortho_must_avoid(route, obstacle)) {
      continue;
    }
    for (size_t k = 1; k <= ap_segment_count(route); k++) {
      if (ap_box_depth(ap_segment_bounds(route, k), obstacle->box) > 0) {
        return true;
      }
    }
  }
  return false;
}

bool ap_ortho_find_route(ap_ortho_search *search, ap_ortho_router *router, ap_ortho_route *route) {
  ap_box ends = ap_box_union(route->ends[AP_TAIL].box, route->ends[AP_HEAD].box);
  double margin = WINDOW_MARGIN + ap_max(route->ends[AP_TAIL].stub, route->ends[AP_HEAD].stub);
  margin += route->label.lacked_room ? ap_max(route->label.size.x, route->label.size.y) : 0;
  ap_box all = ap_box_grown(ap_box_union(router->bounds, ends), margin);
  margin *= 1 + WINDOW_GROWTH * ap_max(0, route->cramps - 1.0);
  ap_ortho_scope scope = {.most_points = search->most_points};
  for (;; margin *= 3) {
    scope.window = ap_box_grown(ends, margin);
    for (size_t k = 1; k <= ap_segment_count(route); k++) {
      scope.window =
          ap_box_union(scope.window, ap_box_grown(ap_segment_bounds(route, k), AP_ORTHO_LANE));
    }
    if (!search_within(search, router, route, scope)) {
      return false;
    }
    if (!route->visible || !is_blocked(router, route) || search->work > search->most_work ||
        (scope.tight && ap_box_holds(scope.window, all))) {
      return true;
    }
    scope.tight = true;
    scope.most_points = 3 * scope.most_points < MOST_POINTS ? 3 * scope.most_points : MOST_POINTS;
  }
}

void ap_ortho_free_search(ap_ortho_search *search) {
  ap_ortho_free_grid(&search->grid);
  for (int i = 0; i < AP_ORTHO_AXES; i++) {
    free(search->rays[i].items);
    free(search->arrivals[i].items);
    free(search->unswept[i].items);
    free(search->rest[i].items);
  }
  free(search->taken.items);
}
