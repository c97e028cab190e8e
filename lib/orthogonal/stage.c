#include "orthogonal/stage.h"

#include "core/curve.h"
#include "core/sort.h"
#include "orthogonal/buses.h"
#include "orthogonal/labels.h"
#include "orthogonal/nudge.h"
#include "orthogonal/search.h"
#include "orthogonal/sides.h"

#include <string.h>

/* Work is counted in points of grids, so it is the same on every machine. A pass over the edges
 * shares out this much, within limits for one grid. Most grids need far fewer points. */
#define PASS_WORK 4000000
#define FEWEST_POINTS 2500
#define MOST_POINTS 30000
/* Further passes are made until this much work is done, and this much more for each edge. */
#define TOTAL_WORK 6000000
#define EDGE_WORK 4000
enum { MOST_PASSES = 3 };

typedef struct {
  ap_ortho_router router;
  ap_ortho_search search;
  AP_LIST(ap_keyed) queue; /* the routes to find, in order */
  ap_ids crossed;
  size_t work_limit;
} stage_t;

/* Tries each pair of sides, and takes the route that costs least together with its label. */
static bool make_room_for_label(stage_t *stage, uint32_t number) {
  ap_ortho_router *router = &stage->router;
  ap_ortho_route *route = &router->routes.items[number];
  ap_box window = ap_ortho_grid_bounds(&stage->search.grid);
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
         ap_ortho_search_grid(&stage->search, router, route, sides, least) &&
         (isinf(route->cost) || ap_ortho_try_label(router, route, &flaws));
    if (ok && route->cost + flaws < least) {
      least = route->cost + flaws;
      memcpy(best, sides, sizeof best);
    }
  }
  ok = ok && (pairs == 0 || (ap_ortho_find_segments(router, window) &&
                             ap_ortho_search_grid(&stage->search, router, route, best, INFINITY) &&
                             ap_ortho_try_label(router, route, &flaws)));
  return ok && ap_ortho_lay_label(router, number);
}

static bool reroute(stage_t *stage, uint32_t number) {
  ap_ortho_route *route = &stage->router.routes.items[number];
  ap_ortho_lift(&stage->router, number);
  bool had_label = route->label.segment > 0;
  route->label.wanting |= had_label && !route->label.clear;
  double flaws;
  return ap_ortho_find_route(&stage->search, &stage->router, route) &&
         (route->label.wanting ? make_room_for_label(stage, number)
                               : !had_label || (ap_ortho_try_label(&stage->router, route, &flaws) &&
                                                ap_ortho_lay_label(&stage->router, number))) &&
         ap_ortho_lay(&stage->router, number);
}

/* Short edges have the fewest good routes, so they choose first. */
static bool route_all(stage_t *stage, ap_progress progress) {
  ap_ortho_router *router = &stage->router;
  bool ok = ap_ortho_lay_all(router);
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_end *ends = router->routes.items[i].ends;
    ap_point apart = ap_sub(ap_box_centre(ends[AP_HEAD].box), ap_box_centre(ends[AP_TAIL].box));
    ok = router->routes.items[i].fixed ||
         AP_PUSH(&stage->queue, (ap_keyed){fabs(apart.x) + fabs(apart.y), i});
  }
  size_t count = stage->queue.count;
  ap_sort_keyed(stage->queue.items, count);
  stage->search.most_points =
      (size_t)ap_clamp(PASS_WORK / ((double)count + 1), FEWEST_POINTS, MOST_POINTS);
  stage->work_limit = stage->search.retry_work = TOTAL_WORK + EDGE_WORK * count;
  stage->search.retry_work *= 4;
  for (size_t i = 0; ok && i < count; i++) {
    ok = reroute(stage, (uint32_t)stage->queue.items[i].id);
    if (progress.report) {
      progress.report(progress.context, (double)i / (double)count);
    }
  }
  return ok;
}

static bool has_flaw(const ap_ortho_route *route) {
  return route->cramped || (route->label.segment > 0 && !route->label.clear);
}

/* Finds a new route for each edge that might gain, now that it sees all the others. Sets `changed`
 * if one had a flaw, or took another course. */
static bool route_again(stage_t *stage, bool *changed) {
  ap_ortho_router *router = &stage->router;
  for (size_t i = 0; i < stage->queue.count && stage->search.work < stage->work_limit; i++) {
    uint32_t number = (uint32_t)stage->queue.items[i].id;
    const ap_ortho_route *route = &router->routes.items[number];
    if (!ap_ortho_find_crossed(router, number, &stage->crossed)) {
      return false;
    }
    size_t crossings = stage->crossed.count;
    size_t segments = ap_segment_count(route);
    bool content = segments == 1 || route->label.wanting;
    if (!route->visible || (crossings == 0 && !has_flaw(route) && content)) {
      continue;
    }
    *changed |= has_flaw(route);
    if (!reroute(stage, number) || !ap_ortho_find_crossed(router, number, &stage->crossed)) {
      return false;
    }
    *changed |= stage->crossed.count != crossings || ap_segment_count(route) != segments;
  }
  return true;
}

static bool tidy(ap_ortho_router *router) {
  return ap_ortho_nudge(router) && ap_ortho_position_labels(router, false) &&
         ap_ortho_nudge(router) && ap_ortho_position_labels(router, true);
}

static bool chain_of(const ap_ortho_router *router, const ap_ortho_route *route,
                     ap_points *controls) {
  controls->count = 0;
  size_t count = ap_segment_count(route);
  bool ok = ap_chain_line_to(controls, ap_ortho_tip(router, route, AP_TAIL));
  for (size_t k = 1; ok && k <= count; k++) {
    ap_point to = k == count ? ap_ortho_tip(router, route, AP_HEAD)
                             : ap_point_on(ap_segment_axis(route, k), route->at.items[k + 1],
                                           route->at.items[k]);
    bool needed = k == count && controls->count == 1;
    ok = (!needed && ap_distance(to, controls->items[controls->count - 1]) == 0) ||
         ap_chain_line_to(controls, to);
  }
  return ok;
}

static bool hand_over(stage_t *stage) {
  ap_ortho_router *router = &stage->router;
  AP_LIST(ap_given_route) given = {0};
  ap_arena arena = {0};
  ap_points controls = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_route *route = &router->routes.items[i];
    ap_given_route one = {.edge = route->edge};
    ok = route->fixed ||
         (chain_of(router, route, &controls) &&
          ap_arena_keep_path(&arena, controls.items, controls.count, &one.controls) &&
          AP_PUSH(&given, one));
  }
  ok = ok && ap_take_routes(router->drawing, given.items, given.count) &&
       ap_ortho_move_labels(router);
  free(given.items);
  free(controls.items);
  ap_arena_free(&arena);
  return ok;
}

bool ap_route_orthogonally(ap_drawing *drawing, const ap_route_options *options) {
  stage_t stage = {0};
  bool ok = ap_ortho_start(&stage.router, drawing);
  if (ok) {
    ap_ortho_open_sides(&stage.router);
    ap_ortho_measure_labels(&stage.router);
  }
  ok = ok && ap_ortho_join_ends(&stage.router) && route_all(&stage, options->progress) &&
       tidy(&stage.router);
  bool changed = true;
  for (int pass = 0; ok && changed && pass < MOST_PASSES && stage.search.work < stage.work_limit;
       pass++) {
    changed = false;
    ok = route_again(&stage, &changed) && tidy(&stage.router);
  }
  ok = ok && hand_over(&stage);
  ap_ortho_free(&stage.router);
  ap_ortho_free_search(&stage.search);
  free(stage.queue.items);
  free(stage.crossed.items);
  return ok;
}
