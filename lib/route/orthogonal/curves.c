#include "route/orthogonal/curves.h"

#include "geometry/curve.h"
#include "route/orthogonal/sides.h"
#include "route/shared/finish.h"

/* Replaces `corners` with the route from tip to tip: at least two points, and none repeated. */
static bool list_corners(const ap_ortho_router *router, const ap_ortho_route *route,
                         ap_points *corners) {
  corners->count = 0;
  size_t count = ap_segment_count(route);
  bool ok = AP_PUSH(corners, ap_ortho_tip(router, route, AP_TAIL));
  for (size_t k = 1; ok && k <= count; k++) {
    const double *at = &route->at.items[k];
    ap_point to = k < count ? ap_point_on(ap_segment_axis(route, k), at[1], at[0])
                            : ap_ortho_tip(router, route, AP_HEAD);
    if (ap_distance(to, corners->items[corners->count - 1]) > 0 ||
        (k == count && corners->count == 1)) {
      ok = AP_PUSH(corners, to);
    }
  }
  return ok;
}

/* An arrowhead that is longer than its segment would have its base round the bend, and so lie
 * askew. The chain of such a route stops just after the bend instead. */
static void stop_short(const ap_ortho_router *router, const ap_ortho_route *route,
                       ap_points *corners, ap_given_route *given) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point *tip = &corners->items[end == AP_HEAD ? corners->count - 1 : 0];
    ap_point bend = tip[end == AP_HEAD ? -1 : 1];
    double reach = ap_glyph_reach(ap_ortho_wish(router, route, end)->glyph);
    if (corners->count > 2 && ap_distance(*tip, bend) <= reach) {
      given->beyond[end] = ap_scale(ap_sub(*tip, bend), 0.9);
      *tip = ap_sub(*tip, given->beyond[end]);
    }
  }
}

bool ap_ortho_set_curves(const ap_ortho_router *router) {
  AP_LIST(ap_given_route) given = {0};
  ap_arena arena = {0};
  ap_points corners = {0};
  ap_points controls = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_route *route = &router->routes.items[i];
    ap_given_route one = {.edge = route->edge};
    if (!route->fixed && (ok = list_corners(router, route, &corners))) {
      stop_short(router, route, &corners, &one);
      ok = ap_chain_through(ap_path_of(&corners), &controls) &&
           ap_arena_keep_path(&arena, controls.items, controls.count, &one.controls) &&
           AP_PUSH(&given, one);
    }
  }
  ok = ok && ap_take_routes(router->drawing, given.items, given.count);
  free(given.items);
  free(corners.items);
  free(controls.items);
  ap_arena_free(&arena);
  return ok;
}
