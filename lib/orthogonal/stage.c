#include "orthogonal/stage.h"

#include "core/curve.h"
#include "orthogonal/buses.h"
#include "orthogonal/labels.h"
#include "orthogonal/passes.h"
#include "orthogonal/sides.h"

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

static bool hand_over(ap_ortho_router *router) {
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
  ap_ortho_router router;
  bool ok = ap_ortho_start(&router, drawing);
  if (ok) {
    ap_ortho_open_sides(&router);
    ap_ortho_measure_labels(&router);
  }
  ok = ok && ap_ortho_join_ends(&router) && ap_ortho_run_passes(&router, options->progress) &&
       hand_over(&router);
  ap_ortho_free(&router);
  return ok;
}
