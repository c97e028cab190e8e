#include "route/shared/finish.h"

#include "drawing/ink.h"
#include "route/shared/labels.h"

typedef struct {
  const ap_given_route *route;
  ap_rerouted_edge edge;
} taken_t;

typedef struct {
  ap_drawing *drawing;
  taken_t *taken;
  taken_t **by_edge;        /* NULL for an edge that keeps its route */
  ap_arena lines;           /* of those taken */
  ap_points controls, line; /* scratch */
} finisher_t;

static bool take_route(finisher_t *finisher, const ap_given_route *route, taken_t *taken) {
  ap_drawing *drawing = finisher->drawing;
  ap_edge_detail *detail = &drawing->edges[route->edge];
  ap_points *controls = &finisher->controls;
  *taken = (taken_t){
      route,
      {.stale = detail->curves, .stale_count = detail->curve_count, .side = route->label_side}};
  finisher->by_edge[route->edge] = taken;
  controls->count = 0;
  for (size_t i = 0; i < route->controls.count; i++) {
    if (!AP_PUSH(controls, route->controls.points[i])) {
      return false;
    }
  }
  ap_clip_chain(drawing, route->edge, route->inside, controls);
  if (!ap_flatten_chain(ap_path_of(controls), &finisher->line) ||
      !ap_arena_keep_path(&finisher->lines, finisher->line.items, finisher->line.count,
                          &taken->edge.line) ||
      !(drawing->routing == AP_NO_ROUTES
            ? ap_set_curves(drawing, route->edge, NULL, 0)
            : ap_set_route(drawing, route->edge, ap_path_of(controls)))) {
    return false;
  }
  detail->needs_route = false;
  if (drawing->scene.edges[route->edge].piece_count > 0) {
    drawing->scene.frame = ap_box_union(drawing->scene.frame, ap_path_bounds(taken->edge.line));
  }
  return true;
}

static taken_t *route_of(const finisher_t *finisher, const ap_label *label) {
  return ap_is_edge_label(label) ? finisher->by_edge[label->owner] : NULL;
}

static bool bring_labels(const finisher_t *finisher) {
  ap_scene *scene = &finisher->drawing->scene;
  bool any = false;
  for (size_t i = 0; i < scene->label_count; i++) {
    taken_t *taken = route_of(finisher, &scene->labels[i]);
    if (taken) {
      any = true;
      taken->edge.has_label |= scene->labels[i].kind == AP_LABEL_EDGE;
    }
  }
  ap_ids found = {0};
  bool ok = !any || ap_update_ink(finisher->drawing);
  for (size_t i = 0; ok && any && i < scene->label_count; i++) {
    const taken_t *taken = route_of(finisher, &scene->labels[i]);
    ok = !taken || (scene->labels[i].kind == AP_LABEL_EDGE && taken->route->passes_label) ||
         ap_follow_route(finisher->drawing, &taken->edge, &scene->labels[i], &found);
  }
  free(found.items);
  return ok;
}

bool ap_take_routes(ap_drawing *drawing, const ap_given_route *routes, size_t count) {
  if (count == 0) {
    return true;
  }
  finisher_t finisher = {.drawing = drawing,
                         .taken = ap_new(count, sizeof(taken_t)),
                         .by_edge = ap_new(drawing->scene.edge_count, sizeof(taken_t *))};
  bool ok = finisher.taken && finisher.by_edge;
  for (size_t i = 0; ok && i < count; i++) {
    ok = take_route(&finisher, &routes[i], &finisher.taken[i]);
  }
  ok = ap_seat_arrows(drawing) && ok && bring_labels(&finisher);
  free(finisher.taken);
  free((void *)finisher.by_edge);
  free(finisher.controls.items);
  free(finisher.line.items);
  ap_arena_free(&finisher.lines);
  return ok;
}
