#include "mend/repair.h"

#include "check/route_ends.h"
#include "route/shared/clip.h"
#include "route/stage.h"

/* At a fork, dot leaves a gap of this many points along the flow between two curves. */
#define FORK_GAP 2.0

bool ap_turn_routes_round(ap_drawing *drawing, const ap_ids *reversed) {
  ap_scene *scene = &drawing->scene;
  AP_LIST(ap_given_route) routes = {0};
  ap_points chain = {0};
  ap_label *labels = ap_copy(scene->labels, scene->label_count, sizeof *labels);
  bool ok = labels != NULL;
  for (size_t i = 0; ok && i < reversed->count; i++) {
    ap_given_route route = {.edge = reversed->items[i]};
    if ((ok = ap_whole_chain(drawing->edges[route.edge].curves, &chain))) {
      ap_reverse_points(chain.items, chain.count);
      ok = ap_arena_keep_path(&drawing->arena, chain.items, chain.count, &route.controls) &&
           AP_PUSH(&routes, route);
    }
  }
  ok = ok && ap_take_routes(drawing, routes.items, routes.count);
  for (size_t i = 0; labels && i < scene->label_count; i++) {
    if (!ap_is_end_label(&labels[i])) {
      scene->labels[i] = labels[i];
    }
  }
  free(labels);
  free(chain.items);
  free(routes.items);
  return ok;
}

/* Runs the chain's last point on across the gap at a fork. */
static bool close_gap(ap_points *chain, ap_point flow) {
  ap_point tip = chain->items[chain->count - 1];
  double sense = ap_dot(flow, ap_sub(tip, chain->items[0]));
  return sense == 0 ||
         ap_chain_line_to(chain, ap_add(tip, ap_scale(flow, copysign(FORK_GAP, sense))));
}

bool ap_move_arrowheads_off_forks(ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  ap_curve *curves = ap_copy(detail->curves, detail->curve_count, sizeof *curves);
  ap_points chain = {0};
  bool ok = curves != NULL;
  for (ap_curve *curve = curves; ok && curve < curves + detail->curve_count; curve++) {
    ok = ap_whole_chain(curve, &chain);
    for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
      bool at_node = ap_reaches_end(drawing, edge, end, curve->tips[end]);
      ap_reverse_points(chain.items, chain.count);
      ok = at_node || !curve->arrowed[end] || close_gap(&chain, drawing->flow);
      curve->tips[end] = chain.items[chain.count - 1];
      curve->arrowed[end] = at_node;
    }
    ok = ok && ap_arena_keep_path(&drawing->arena, chain.items, chain.count, &curve->controls);
  }
  ok = ok && ap_set_curves(drawing, edge, curves, detail->curve_count);
  free(curves);
  free(chain.items);
  return ok;
}
