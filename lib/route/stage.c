#include "route/stage.h"

#include "route/clip.h"
#include "route/cluster_loops.h"
#include "route/curved/fit.h"
#include "route/curved/labels.h"
#include "route/curved/loops.h"
#include "route/curved/paths.h"
#include "route/curved/pins.h"
#include "route/orthogonal/stage.h"

typedef struct {
  ap_drawing *drawing;
  bool past_labels;
  ap_route_obstacles obstacles;
  AP_LIST(ap_connector) connectors;
  ap_connector **by_edge;   /* NULL for an edge that keeps its route */
  AP_LIST(ap_keyed) pairs;  /* the visible edges, by the pair of nodes that they join */
  AP_LIST(ap_keyed) labels; /* those of the connectors, by edge */
  ap_points controls, line; /* scratch */
} router_t;

static bool list_connectors(router_t *router) {
  const ap_drawing *drawing = router->drawing;
  const ap_scene *scene = &drawing->scene;
  router->by_edge = ap_new(scene->edge_count, sizeof(ap_connector *));
  bool ok = router->by_edge != NULL;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    double tail = (double)scene->edges[i].tail;
    double head = (double)scene->edges[i].head;
    double pair = ap_min(tail, head) * (double)scene->node_count + ap_max(tail, head);
    ok = (!drawing->edges[i].needs_route ||
          AP_PUSH(&router->connectors,
                  (ap_connector){.edge = i, .heeds_labels = router->past_labels})) &&
         (scene->edges[i].head == AP_NONE || (!drawing->edges[i].visible && tail != head) ||
          AP_PUSH(&router->pairs, (ap_keyed){pair, i}));
  }
  for (size_t i = 0; ok && i < router->connectors.count; i++) {
    ap_connector *connector = &router->connectors.items[i];
    router->by_edge[connector->edge] = connector;
    ap_choose_pins(&router->obstacles, connector);
  }
  if (ok && router->pairs.count > 0) {
    ap_sort_keyed(router->pairs.items, router->pairs.count);
  }
  return ok && ap_join_groups(&router->obstacles, router->by_edge);
}

/* The waypoint is where the stale curve passes the label. A straight line has none, and a loop
 * takes its label along. */
static void pass_label(const ap_scene *scene, const ap_label *label, ap_connector *connector) {
  const ap_edge *edge = &scene->edges[connector->edge];
  if (label->kind == AP_LABEL_EDGE && !label->hidden && edge->piece_count == 1 &&
      edge->tail != edge->head) {
    connector->passes_label = ap_find_waypoint(edge->pieces[0], label->box, &connector->waypoint);
  }
}

static bool list_labels(router_t *router) {
  const ap_scene *scene = &router->drawing->scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    ap_connector *connector = ap_is_edge_label(label) ? router->by_edge[label->owner] : NULL;
    if (connector && !AP_PUSH(&router->labels, (ap_keyed){(double)label->owner, i})) {
      return false;
    }
    if (connector && router->past_labels) {
      pass_label(scene, label, connector);
    }
    if (connector && (label->kind == AP_LABEL_EDGE || label->kind == AP_LABEL_EXTERNAL)) {
      ap_point size = ap_box_size(label->box);
      connector->label_size.x = ap_max(connector->label_size.x, size.x);
      connector->label_size.y += size.y;
    }
  }
  if (router->labels.count > 0) {
    ap_sort_keyed(router->labels.items, router->labels.count);
  }
  return true;
}

typedef bool bundle_step_t(ap_route_obstacles *obstacles, ap_bundle bundle);

static bool for_each_bundle(router_t *router, bool loops, bundle_step_t *step) {
  const ap_keyed *pairs = router->pairs.items;
  bool ok = true;
  for (size_t first = 0, last = 0; ok && first < router->pairs.count; first = last) {
    bool any = false;
    for (; last < router->pairs.count && pairs[last].key == pairs[first].key; last++) {
      any |= router->by_edge[pairs[last].id] != NULL;
    }
    const ap_edge *edge = &router->drawing->scene.edges[pairs[first].id];
    if (any && (edge->tail == edge->head) == loops) {
      ok = step(&router->obstacles, (ap_bundle){pairs + first, last - first, router->by_edge});
    }
  }
  return ok;
}

static bool shape_route(router_t *router, const ap_connector *connector) {
  ap_points *controls = &router->controls;
  controls->count = 0;
  bool ok = true;
  ap_routing routing = router->drawing->routing;
  bool straight = routing == AP_POLYLINES || connector->in_heap ||
                  !router->drawing->edges[connector->edge].visible ||
                  (routing == AP_LINES && connector->path.count == 2);
  if (connector->drawn || straight) {
    for (size_t i = 0; ok && i < connector->path.count; i++) {
      ap_point point = connector->path.items[i];
      ok = connector->drawn ? AP_PUSH(controls, point) : ap_chain_line_to(controls, point);
    }
  } else {
    ok = ap_fit_curve(&router->obstacles, connector, controls);
  }
  if (ok) {
    ap_clip_chain(router->drawing, connector, controls);
  }
  return ok && ap_flatten_chain(ap_path_of(controls), &router->line);
}

/* Gives each edge its route, and brings its labels along. */
static bool draw_routes(router_t *router) {
  ap_drawing *drawing = router->drawing;
  ap_scene *scene = &drawing->scene;
  size_t next = 0;
  for (size_t i = 0; i < router->connectors.count; i++) {
    const ap_connector *connector = &router->connectors.items[i];
    const ap_edge_detail stale = drawing->edges[connector->edge];
    if (!shape_route(router, connector) || router->obstacles.failed ||
        !(drawing->routing == AP_NO_ROUTES
              ? ap_set_curves(drawing, connector->edge, NULL, 0)
              : ap_set_route(drawing, connector->edge, ap_path_of(&router->controls)))) {
      return false;
    }
    drawing->edges[connector->edge].needs_route = false;
    ap_path line = ap_path_of(&router->line);
    if (scene->edges[connector->edge].piece_count > 0) {
      scene->frame = ap_box_union(scene->frame, ap_path_bounds(line));
    }
    for (; next < router->labels.count && router->labels.items[next].key == (double)connector->edge;
         next++) {
      ap_follow_route(&router->obstacles, connector, &stale, line,
                      &scene->labels[router->labels.items[next].id]);
    }
  }
  return true;
}

static void free_router(router_t *router) {
  for (size_t i = 0; i < router->connectors.count; i++) {
    free(router->connectors.items[i].path.items);
    free(router->connectors.items[i].corners.items);
  }
  free(router->connectors.items);
  free((void *)router->by_edge);
  free(router->pairs.items);
  free(router->labels.items);
  free(router->controls.items);
  free(router->line.items);
  ap_route_obstacles_free(&router->obstacles);
}

static bool add_given(router_t *router, const ap_given_route *route) {
  const ap_edge *edge = &router->drawing->scene.edges[route->edge];
  const ap_edge_end *wishes = router->drawing->edges[route->edge].ends;
  ap_connector *connector = &router->connectors.items[router->connectors.count++];
  *connector = (ap_connector){.edge = route->edge, .drawn = true};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    connector->ends[end] = (ap_terminal){.node = end == AP_HEAD ? edge->head : edge->tail,
                                         .cluster = wishes[end].cluster,
                                         .inside = route->inside[end]};
  }
  router->by_edge[route->edge] = connector;
  bool ok = true;
  for (size_t i = 0; ok && i < route->controls.count; i++) {
    ok = AP_PUSH(&connector->path, route->controls.points[i]);
  }
  return ok;
}

bool ap_take_routes(ap_drawing *drawing, const ap_given_route *routes, size_t count) {
  if (count == 0) {
    return true;
  }
  router_t router = {.drawing = drawing,
                     .by_edge = ap_new(drawing->scene.edge_count, sizeof(ap_connector *))};
  ap_keyed *order = ap_new(count, sizeof *order);
  bool ok = order && router.by_edge && AP_RESERVE(&router.connectors, count);
  for (size_t i = 0; ok && i < count; i++) {
    order[i] = (ap_keyed){(double)routes[i].edge, i};
  }
  if (ok) {
    ap_sort_keyed(order, count);
  }
  for (size_t i = 0; ok && i < count; i++) {
    ok = add_given(&router, &routes[order[i].id]);
  }
  ok = ok && ap_route_obstacles_init(&router.obstacles, drawing, false) && list_labels(&router) &&
       draw_routes(&router);
  free(order);
  free_router(&router);
  return ap_seat_arrows(drawing) && ok;
}

/* Routes the marked edges in any style but the orthogonal. False if memory ran out. */
static bool route_marked(ap_drawing *drawing, const ap_route_options *options) {
  router_t router = {.drawing = drawing,
                     .past_labels = options->past_labels && drawing->routing > AP_LINES &&
                                    drawing->scene.label_count > 0};
  bool ok = ap_route_obstacles_init(&router.obstacles, drawing, router.past_labels) &&
            list_connectors(&router) && list_labels(&router) &&
            for_each_bundle(&router, true, ap_nest_loops) &&
            ap_find_paths(&router.obstacles, router.connectors.items, router.connectors.count,
                          options->progress) &&
            for_each_bundle(&router, false, ap_bow_bundle) && draw_routes(&router);
  free_router(&router);
  return ok && ap_seat_arrows(drawing);
}

ap_status ap_route_edges(ap_drawing *drawing, const ap_route_options *options) {
  bool ok = ap_draw_cluster_loops(drawing);
  bool any = false;
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    any |= drawing->edges[i].needs_route;
  }
  if (!any || (drawing->routing == AP_ORTHOGONAL ? ap_route_orthogonally(drawing, options)
                                                 : route_marked(drawing, options))) {
    return ok ? AP_OK : AP_NO_MEMORY;
  }
  ap_routing wanted = drawing->routing;
  drawing->routing = wanted == AP_NO_ROUTES ? wanted : AP_LINES;
  route_marked(drawing, options);
  drawing->routing = wanted;
  return AP_NO_MEMORY;
}
