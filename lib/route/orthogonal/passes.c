#include "route/orthogonal/passes.h"

#include "geometry/sort.h"
#include "route/orthogonal/labels.h"
#include "route/orthogonal/nudge.h"
#include "route/orthogonal/search.h"
#include "route/orthogonal/sides.h"

#include <string.h>

/* In comparing passes, the cost of a route that is cramped, or whose label touches something. */
#define FLAW_COST (8 * AP_ORTHO_CROSSING_COST)

/* Work is counted in points of grids, so it is the same on every machine. A pass over the edges
 * shares out this much, within limits for one grid. Most grids need far fewer points. */
#define PASS_WORK 2000000
#define FEWEST_POINTS 2500
#define MOST_POINTS 30000
/* Further passes are made until this much work is done, and this much more for each edge. */
#define TOTAL_WORK 3000000
#define EDGE_WORK 4000
enum { MOST_PASSES = 5 };

typedef struct {
  ap_ortho_router *router;
  ap_ortho_search search;
  AP_LIST(ap_keyed) queue; /* the routes to find, in order */
  ap_ids crossed;
  size_t work_limit;
  AP_LIST(ap_ortho_route) best; /* the routes of the best pass so far */
  ap_ortho_values best_at;      /* and their coordinates */
  double least_cost;
} passes_t;

/* Tries each pair of sides, and takes the route that costs least together with its label. */
static bool make_room_for_label(passes_t *passes, uint32_t number) {
  ap_ortho_router *router = passes->router;
  ap_ortho_route *route = &router->routes.items[number];
  ap_box window = ap_ortho_grid_bounds(&passes->search.grid);
  int best[AP_ENDS] = {route->ends[AP_TAIL].side, route->ends[AP_HEAD].side};
  double flaws = 0;
  bool ok = ap_ortho_try_label(router, route, &flaws);
  double least = route->cost + flaws;
  int pairs = route->label.clear ? 0 : AP_ORTHO_SIDES * AP_ORTHO_SIDES;
  for (int pair = 0; ok && pair < pairs; pair++) {
    const int sides[AP_ENDS] = {pair / AP_ORTHO_SIDES, pair % AP_ORTHO_SIDES};
    if (isinf(route->ends[AP_TAIL].sides[sides[AP_TAIL]].cost +
              route->ends[AP_HEAD].sides[sides[AP_HEAD]].cost)) {
      continue;
    }
    ok = ap_ortho_find_segments(router, window) &&
         ap_ortho_search_grid(&passes->search, router, route, sides, least) &&
         (isinf(route->cost) || ap_ortho_try_label(router, route, &flaws));
    if (ok && route->cost + flaws < least) {
      least = route->cost + flaws;
      memcpy(best, sides, sizeof best);
    }
  }
  ok = ok && (pairs == 0 || (ap_ortho_find_segments(router, window) &&
                             ap_ortho_search_grid(&passes->search, router, route, best, INFINITY) &&
                             ap_ortho_try_label(router, route, &flaws)));
  return ok && ap_ortho_lay_label(router, number);
}

static bool reroute(passes_t *passes, uint32_t number) {
  ap_ortho_route *route = &passes->router->routes.items[number];
  ap_ortho_lift(passes->router, number);
  route->keeps_off_all |= route->cramped != 0;
  bool had_label = route->label.segment > 0;
  route->label.lacked_room |= had_label && !route->label.clear;
  double flaws;
  return ap_ortho_find_route(&passes->search, passes->router, route) &&
         (route->label.lacked_room
              ? make_room_for_label(passes, number)
              : !had_label || (ap_ortho_try_label(passes->router, route, &flaws) &&
                               ap_ortho_lay_label(passes->router, number))) &&
         ap_ortho_lay(passes->router, number);
}

/* Short edges have the fewest good routes, so they choose first. */
static bool route_all(passes_t *passes, ap_progress progress) {
  ap_ortho_router *router = passes->router;
  bool ok = ap_ortho_lay_all(router);
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_end *ends = router->routes.items[i].ends;
    ap_point apart = ap_sub(ap_box_centre(ends[AP_HEAD].box), ap_box_centre(ends[AP_TAIL].box));
    ok = router->routes.items[i].fixed ||
         AP_PUSH(&passes->queue, (ap_keyed){fabs(apart.x) + fabs(apart.y), i});
  }
  size_t count = passes->queue.count;
  ap_sort_keyed(passes->queue.items, count);
  passes->search.most_points =
      (size_t)ap_clamp(PASS_WORK / ((double)count + 1), FEWEST_POINTS, MOST_POINTS);
  passes->work_limit = passes->search.retry_work = TOTAL_WORK + EDGE_WORK * count;
  passes->search.retry_work *= 4;
  for (size_t i = 0; ok && i < count; i++) {
    ok = reroute(passes, (uint32_t)passes->queue.items[i].id);
    if (progress.report) {
      progress.report(progress.context, (double)i / (double)count);
    }
  }
  return ok;
}

static int count_flaws(const ap_ortho_route *route) {
  return (route->cramped != 0) + (route->label.segment > 0 && !route->label.clear);
}

/* Finds a new route for each edge that might gain, now that it sees all the others. Sets `changed`
 * if one had a flaw, or took another course. */
static bool route_again(passes_t *passes, bool *changed) {
  ap_ortho_router *router = passes->router;
  for (size_t i = 0; i < passes->queue.count && passes->search.work < passes->work_limit; i++) {
    uint32_t number = (uint32_t)passes->queue.items[i].id;
    const ap_ortho_route *route = &router->routes.items[number];
    bool strikes = false;
    if (!ap_ortho_find_crossed(router, number, &passes->crossed) ||
        !ap_ortho_strikes_label(router, route, &strikes)) {
      return false;
    }
    size_t crossings = passes->crossed.count;
    size_t segments = ap_segment_count(route);
    bool content = segments == 1 || route->label.lacked_room || route->keeps_off_all;
    if (!route->visible || (crossings == 0 && !strikes && count_flaws(route) == 0 && content)) {
      continue;
    }
    *changed |= count_flaws(route) > 0;
    if (!reroute(passes, number) || !ap_ortho_find_crossed(router, number, &passes->crossed)) {
      return false;
    }
    *changed |= passes->crossed.count != crossings || ap_segment_count(route) != segments;
  }
  return true;
}

static bool tidy(ap_ortho_router *router) {
  return ap_ortho_nudge(router) && ap_ortho_position_labels(router, false) &&
         ap_ortho_nudge(router) && ap_ortho_position_labels(router, true);
}

/* The cost of the whole drawing as it is laid. Two routes share that of crossing or crowding. */
static bool measure(passes_t *passes, double *cost) {
  ap_ortho_router *router = passes->router;
  *cost = 0;
  for (size_t i = 0; i < passes->queue.count; i++) {
    uint32_t number = (uint32_t)passes->queue.items[i].id;
    const ap_ortho_route *route = &router->routes.items[number];
    if (route->visible) {
      if (!ap_ortho_find_crossed(router, number, &passes->crossed)) {
        return false;
      }
      *cost += ap_ortho_length(route) + AP_ORTHO_BEND_COST * (double)ap_segment_count(route) +
               AP_ORTHO_CROSSING_COST * (double)passes->crossed.count / 2 +
               FLAW_COST * count_flaws(route) + (route->blocked ? 4 * FLAW_COST : 0);
      for (const ap_ortho_end *end = route->ends; end < route->ends + AP_ENDS; end++) {
        *cost += end->sides[end->side].cost +
                 ap_ortho_crowding_cost(end, end->side, end->neighbours) / 2;
      }
    }
  }
  return true;
}

static bool keep_if_best(passes_t *passes) {
  double cost;
  if (!measure(passes, &cost)) {
    return false;
  }
  if (cost >= passes->least_cost) {
    return true;
  }
  passes->least_cost = cost;
  passes->best.count = passes->best_at.count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < passes->router->routes.count; i++) {
    const ap_ortho_route *route = &passes->router->routes.items[i];
    ok = AP_PUSH(&passes->best, *route);
    for (size_t k = 0; ok && k < route->at.count; k++) {
      ok = AP_PUSH(&passes->best_at, route->at.items[k]);
    }
  }
  return ok;
}

/* A route's list never shrinks, so it has room for any coordinates that it once had. */
static bool restore_best(passes_t *passes) {
  for (size_t i = 0, next = 0; i < passes->best.count; i++) {
    ap_ortho_route *route = &passes->router->routes.items[i];
    ap_ortho_route best = passes->best.items[i];
    best.at.items = route->at.items;
    best.at.capacity = route->at.capacity;
    for (size_t k = 0; k < best.at.count; k++) {
      best.at.items[k] = passes->best_at.items[next++];
    }
    *route = best;
  }
  return ap_ortho_lay_all(passes->router) && ap_ortho_lay_all_labels(passes->router);
}

bool ap_ortho_run_passes(ap_ortho_router *router, ap_progress progress) {
  passes_t passes = {.router = router, .least_cost = INFINITY};
  bool ok = route_all(&passes, progress) && tidy(router) && keep_if_best(&passes);
  bool changed = true;
  for (int pass = 0; ok && changed && pass < MOST_PASSES && passes.search.work < passes.work_limit;
       pass++) {
    changed = false;
    ok = route_again(&passes, &changed) && tidy(router) && keep_if_best(&passes);
  }
  ok = ok && restore_best(&passes);
  ap_ortho_free_search(&passes.search);
  free(passes.queue.items);
  free(passes.crossed.items);
  free(passes.best.items);
  free(passes.best_at.items);
  return ok;
}
