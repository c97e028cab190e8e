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

static bool chain_through(const ap_points *corners, ap_points *controls) {
  controls->count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < corners->count; i++) {
    ok = ap_chain_line_to(controls, corners->items[i]);
  }
  return ok;
}

/* An arrowhead that is longer than its segment would have its base round the bend, and so lie
 * askew. The chain of such a route stops just after the bend instead. */
static bool square_arrowheads(const ap_ortho_router *router, const ap_ortho_route *route,
                              ap_points *corners, ap_points *controls) {
  if (!list_corners(router, route, corners)) {
    return false;
  }
  ap_curve curve = {.arrowed = {true, true}};
  bool askew = false;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point *tip = &corners->items[end == AP_HEAD ? corners->count - 1 : 0];
    ap_point bend = tip[end == AP_HEAD ? -1 : 1];
    ap_path glyph = ap_ortho_wish(router, route, end)->glyph;
    curve.tips[end] = *tip;
    if (corners->count > 2 && glyph.count > 0 && ap_distance(*tip, bend) <= ap_glyph_reach(glyph)) {
      *tip = ap_lerp(bend, *tip, 0.1);
      askew = true;
    }
  }
  if (!askew || !chain_through(corners, controls)) {
    return !askew;
  }
  curve.controls = ap_path_of(controls);
  return ap_set_curves(router->drawing, route->edge, &curve, 1);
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
    ok = route->fixed ||
         (list_corners(router, route, &corners) && chain_through(&corners, &controls) &&
          ap_arena_keep_path(&arena, controls.items, controls.count, &one.controls) &&
          AP_PUSH(&given, one));
  }
  ok = ok && ap_take_routes(router->drawing, given.items, given.count);
  size_t revision = router->drawing->revision;
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_route *route = &router->routes.items[i];
    ok = route->fixed || square_arrowheads(router, route, &corners, &controls);
  }
  free(given.items);
  free(corners.items);
  free(controls.items);
  ap_arena_free(&arena);
  return (router->drawing->revision == revision || ap_seat_arrows(router->drawing)) && ok;
}
