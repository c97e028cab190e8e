/* Routes all edges, and then again those that may gain, nudging after each pass. */
#include "route/orthogonal/stage.h"

#include "check/proposals.h"
#include "drawing/scene.h"
#include "route/orthogonal/buses.h"
#include "route/orthogonal/curves.h"
#include "route/orthogonal/labels.h"
#include "route/orthogonal/nudge.h"
#include "route/orthogonal/search.h"
#include "route/orthogonal/sides.h"

#include <string.h>

/* In comparing passes, the cost of a route that has a flaw. In a full drawing, a route may have to
 * cross a score of others to get a lane of its own. */
#define FLAW_COST (24 * AP_ORTHO_CROSSING_COST)

/* Work is counted in points of grids, so it is the same on every machine. The edges of one pass
 * share this much. Most grids need far fewer points. */
#define PASS_WORK 2000000
/* However many edges there are, a grid may have so many points. */
#define FEWEST_POINTS 2500
/* However few there are, a first grid has no more than this. */
#define MOST_POINTS 30000
/* Sound routes are sought again until so many passes' work is done. */
#define IMPROVING_WORK 2
/* Routes with a flaw are sought again until so many passes' work is done. */
#define MENDING_WORK 3
/* After the first, there are at most so many passes. */
enum { MOST_PASSES = 8 };

typedef struct {
  ap_ortho_router *router;
  const double *former_lengths;
  ap_ortho_search search;
  AP_LIST(ap_keyed) queue; /* the routes to find, in order */
  double pass_work;
  ap_ortho_route *best; /* a copy of the routes of the best pass so far */
  double least_cost;
  bool gained; /* the last pass saved a crossing's cost or more */
  ap_arena copies;
} passes_t;

/* Tries the other sides of each end that is on no bus, and takes the route that costs least
 * together with its label. */
static bool make_room_for_label(passes_t *passes, ap_ortho_route *route) {
  ap_ortho_router *router = passes->router;
  ap_ortho_search *search = &passes->search;
  ap_box window = ap_ortho_grid_bounds(&search->grid);
  const int taken[AP_ENDS] = {route->ends[AP_TAIL].side, route->ends[AP_HEAD].side};
  int best[AP_ENDS] = {taken[AP_TAIL], taken[AP_HEAD]};
  double least = route->cost + route->label.cost;
  bool ok = true;
  for (int i = 0; ok && i < AP_ENDS * AP_ORTHO_SIDES; i++) {
    int end = i / AP_ORTHO_SIDES;
    int sides[AP_ENDS] = {AP_ORTHO_ANY_SIDE, AP_ORTHO_ANY_SIDE};
    sides[end] = i % AP_ORTHO_SIDES;
    if (sides[end] == taken[end] || route->ends[end].bus != AP_ORTHO_NONE ||
        isinf(route->ends[end].sides[sides[end]].cost)) {
      continue;
    }
    ok = ap_ortho_find_segments(router, window) &&
         ap_ortho_search_grid(search, router, route, sides, least) &&
         (isinf(route->cost) || ap_ortho_choose_label(router, route));
    if (route->cost + route->label.cost < least) {
      least = route->cost + route->label.cost;
      memcpy(best, sides, sizeof best);
    }
  }
  return ok && ap_ortho_find_segments(router, window) &&
         ap_ortho_search_grid(search, router, route, best, INFINITY) &&
         ap_ortho_choose_label(router, route);
}

static bool is_detour(const passes_t *passes, const ap_ortho_route *route) {
  if (!passes->former_lengths || ap_segment_count(route) == 0) {
    return false;
  }
  double length = ap_ortho_length(route);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    length += fabs(route->at.items[ap_segment_from(route, end, 0)] -
                   ap_coordinate(ap_ortho_tip(passes->router, route, end),
                                 ap_side_axis(route->ends[end].side)));
  }
  return ap_is_detour(passes->former_lengths[route->edge], length);
}

/* A route remembers its flaws, and tries harder to avoid each the next time. */
static bool reroute(passes_t *passes, uint32_t number) {
  ap_ortho_route *route = &passes->router->routes.items[number];
  ap_ortho_lift(passes->router, number);
  route->haste += is_detour(passes, route) ? 1 + 2 * route->haste : 0;
  route->cramps += route->cramped != 0;
  bool had_label = route->label.segment > 0;
  route->label.lacked_room |= had_label && !route->label.clear;
  return ap_ortho_find_route(&passes->search, passes->router, route) &&
         (!had_label || (ap_ortho_choose_label(passes->router, route) &&
                         (route->label.clear || !route->label.lacked_room ||
                          make_room_for_label(passes, route)) &&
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
  passes->pass_work = ap_max(PASS_WORK, FEWEST_POINTS * (double)count);
  passes->search.most_work = (size_t)(MOST_PASSES * passes->pass_work);
  for (size_t i = 0; ok && i < count; i++) {
    ok = reroute(passes, (uint32_t)passes->queue.items[i].id);
    ap_progress_report(progress, (double)i / (double)count);
  }
  return ok;
}

static bool has_flaw(const passes_t *passes, const ap_ortho_route *route) {
  return route->cramped != 0 || (route->label.segment > 0 && !route->label.clear) ||
         is_detour(passes, route);
}

/* Finds a new route for each edge that has a flaw, or that might gain now that it sees all the
 * others. Sets `any` if there is one. */
static bool route_again(passes_t *passes, bool *any) {
  ap_ortho_router *router = passes->router;
  bool ok = true;
  for (size_t i = 0; ok && i < passes->queue.count; i++) {
    uint32_t number = (uint32_t)passes->queue.items[i].id;
    const ap_ortho_route *route = &router->routes.items[number];
    double spent = (double)passes->search.work / passes->pass_work;
    bool wanted = spent < MENDING_WORK && has_flaw(passes, route);
    if (passes->gained && spent < IMPROVING_WORK && !wanted) {
      size_t crossings = 0;
      ok = ap_ortho_count_crossings(router, route, &crossings);
      wanted = crossings > 0 ||
               (ap_segment_count(route) > 2 && !route->label.lacked_room && route->cramps == 0);
    }
    *any |= wanted && route->visible;
    ok = ok && (!wanted || !route->visible || reroute(passes, number));
  }
  return ok;
}

/* The second nudge makes room for the labels. */
static bool tidy(ap_ortho_router *router) {
  return ap_ortho_nudge(router) && ap_ortho_position_labels(router) && ap_ortho_nudge(router) &&
         ap_ortho_position_labels(router);
}

/* Where there is too little room, mending one flaw makes another, so the last may not be best. */
static bool keep_if_best(passes_t *passes) {
  size_t count = passes->router->routes.count;
  const ap_ortho_route *routes = passes->router->routes.items;
  size_t crossings = 0; /* each is counted twice */
  double cost = 0;
  bool ok = true;
  for (const ap_ortho_route *route = routes; ok && route < routes + count; route++) {
    if (route->visible) {
      ok = ap_ortho_count_crossings(passes->router, route, &crossings);
      cost += ap_ortho_length(route) + AP_ORTHO_BEND_COST * (double)ap_segment_count(route) +
              route->label.cost + FLAW_COST * has_flaw(passes, route);
    }
  }
  cost += AP_ORTHO_CROSSING_COST * (double)crossings / 2;
  passes->gained = cost + AP_ORTHO_CROSSING_COST <= passes->least_cost;
  if (!ok || cost >= passes->least_cost) {
    return ok;
  }
  passes->least_cost = cost;
  ap_ortho_route *best = passes->best =
      ap_arena_copy(&passes->copies, routes, count, count, sizeof *best);
  for (size_t i = 0; best && i < count; i++) {
    best[i].at.items = ap_arena_copy(&passes->copies, best[i].at.items, best[i].at.count,
                                     best[i].at.count, sizeof(double));
    ok &= best[i].at.items != NULL;
  }
  return best && ok;
}

static bool draw_best(const passes_t *passes) {
  ap_ortho_router *router = passes->router;
  ap_ortho_route *last = router->routes.items;
  router->routes.items = passes->best;
  bool ok = ap_ortho_lay_all(router) && ap_ortho_set_curves(router) && ap_ortho_move_labels(router);
  router->routes.items = last;
  return ok;
}

bool ap_route_orthogonally(ap_drawing *drawing, const double *former_lengths,
                           ap_progress progress) {
  ap_ortho_router router;
  passes_t passes = {.router = &router, .former_lengths = former_lengths, .least_cost = INFINITY};
  bool ok = ap_ortho_start(&router, drawing);
  if (ok) {
    ap_ortho_open_sides(&router);
    ap_ortho_measure_labels(&router);
  }
  ok = ok && ap_ortho_join_ends(&router) && route_all(&passes, progress);
  bool any = true;
  for (int pass = 0; ok && any; pass++) {
    any = false;
    ok = tidy(&router) && keep_if_best(&passes) &&
         (pass == MOST_PASSES || route_again(&passes, &any));
  }
  ok = ok && draw_best(&passes);
  ap_arena_free(&passes.copies);
  ap_ortho_free_search(&passes.search);
  free(passes.queue.items);
  ap_ortho_free(&router);
  return ok;
}
