#include "route/shared/finish.h"

#include "route/shared/labels.h"

bool ap_chain_through(ap_path line, ap_points *controls) {
  controls->count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < line.count; i++) {
    ok = ap_chain_line_to(controls, line.points[i]);
  }
  return ok;
}

/* The arena holds the line of `taken`, and `line` is scratch. */
static bool take_route(ap_drawing *drawing, const ap_given_route *route, ap_arena *arena,
                       ap_points *line, ap_rerouted_edge *taken) {
  ap_edge_detail *detail = &drawing->edges[route->edge];
  *taken = (ap_rerouted_edge){.side = route->label_side,
                              .passes_label = route->passes_label,
                              .stale = detail->curves,
                              .stale_count = detail->curve_count};
  size_t count = route->controls.count;
  ap_points chain = {ap_arena_copy(arena, route->controls.points, count, count, sizeof(ap_point)),
                     count, count};
  if (!chain.items) {
    return false;
  }
  ap_clip_chain(drawing, route->edge, route->inside, &chain);
  ap_curve curve = ap_curve_along(ap_path_of(&chain));
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    curve.tips[end] = ap_add(curve.tips[end], route->beyond[end]);
  }
  if (!ap_flatten_curve(&curve, line) ||
      !ap_arena_keep_path(arena, line->items, line->count, &taken->line) ||
      !ap_set_curves(drawing, route->edge, &curve, drawing->routing != AP_NO_ROUTES)) {
    return false;
  }
  detail->needs_route = false;
  if (drawing->scene.edges[route->edge].piece_count > 0) {
    drawing->scene.frame = ap_box_union(drawing->scene.frame, ap_path_bounds(taken->line));
  }
  return true;
}

bool ap_take_routes(ap_drawing *drawing, const ap_given_route *routes, size_t count) {
  if (count == 0) {
    return true;
  }
  ap_arena arena = {0};
  ap_points line = {0};
  ap_rerouted_edge *taken = ap_arena_new(&arena, drawing->scene.edge_count, sizeof *taken);
  bool ok = taken != NULL;
  for (size_t i = 0; ok && i < count; i++) {
    ok = take_route(drawing, &routes[i], &arena, &line, &taken[routes[i].edge]);
  }
  ok = ap_seat_arrows(drawing) && ok;
  if (ok) {
    ap_follow_routes(drawing, taken);
  }
  free(line.items);
  ap_arena_free(&arena);
  return ok;
}
