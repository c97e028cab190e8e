#include "route/curved/stage.h"

#include "route/curved/fit.h"
#include "route/curved/lanes.h"
#include "route/curved/loops.h"
#include "route/curved/paths.h"
#include "route/curved/pins.h"
#include "route/shared/finish.h"

typedef struct {
  ap_drawing *drawing;
  bool past_labels;
  ap_route_obstacles obstacles;
  AP_LIST(ap_connector) connectors;
  ap_connector **by_edge;  /* NULL for an edge that keeps its route */
  AP_LIST(ap_keyed) pairs; /* the visible edges, by the pair of nodes that they join */
} router_t;

static bool list_connectors(router_t *router) {
  const ap_drawing *drawing = router->drawing;
  const ap_scene *scene = &drawing->scene;
  router->by_edge = ap_new(scene->edge_count, sizeof(ap_connector *));
  bool ok = router->by_edge != NULL;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    const ap_edge *edge = &scene->edges[i];
    ok = (!drawing->edges[i].needs_route ||
          AP_PUSH(&router->connectors,
                  (ap_connector){.edge = i, .heeds_labels = router->past_labels})) &&
         (edge->head == AP_NONE || (!drawing->edges[i].visible && edge->tail != edge->head) ||
          AP_PUSH(&router->pairs, (ap_keyed){ap_pair_key(scene, edge), i}));
  }
  for (size_t i = 0; ok && i < router->connectors.count; i++) {
    ap_connector *connector = &router->connectors.items[i];
    router->by_edge[connector->edge] = connector;
    ap_choose_pins(&router->obstacles, connector);
  }
  ap_sort_keyed(router->pairs.items, router->pairs.count);
  return ok && ap_join_groups(&router->obstacles, router->by_edge);
}

/* The waypoint is just off the side of the label on which the stale curve passes, if that is near.
 * A loop takes its label along. */
static bool pass_label(const ap_scene *scene, const ap_label *label, ap_connector *connector) {
  const ap_edge *edge = &scene->edges[connector->edge];
  if (label->kind != AP_LABEL_EDGE || label->hidden || edge->piece_count != 1 ||
      edge->tail == edge->head) {
    return false;
  }
  double nearest = 3 * AP_ROUTE_MARGIN;
  for (int side = 0; side < AP_DIRECTIONS; side++) {
    ap_point out = ap_toward_side((ap_direction)side);
    double reach = ap_extent(ap_box_size(label->box), out) / 2 + AP_ROUTE_LABEL_GAP;
    ap_point point = ap_add(ap_box_centre(label->box), ap_scale(out, reach));
    double along = 0;
    double distance = ap_path_distance(edge->pieces[0], point, &along);
    if (distance < nearest) {
      nearest = distance;
      connector->waypoint = point;
      connector->passes_label = true;
    }
  }
  return connector->passes_label;
}

/* A label steps aside by up to a lane's width, if that spares its edge a bend. */
static void straighten_past_label(router_t *router, ap_label *label, ap_connector *connector) {
  const ap_terminal *ends = connector->ends;
  const ap_point chord[2] = {ends[AP_TAIL].pins[0].tip, ends[AP_HEAD].pins[0].tip};
  double along = 0;
  if (ap_path_distance((ap_path){chord, 2}, connector->waypoint, &along) <= AP_LANE_WIDTH &&
      !ap_is_directed(&ends[AP_TAIL]) && !ap_is_directed(&ends[AP_HEAD]) &&
      ap_is_clear(&router->obstacles, connector, chord[0], chord[1])) {
    ap_point course;
    ap_point foot = ap_path_at((ap_path){chord, 2}, along, &course);
    label->box = ap_box_moved(label->box, ap_sub(foot, connector->waypoint));
    router->obstacles.failed |= !ap_extend_path(connector, chord[0], AP_NO_CORNER) ||
                                !ap_extend_path(connector, chord[1], AP_NO_CORNER);
  }
}

static void note_labels(router_t *router) {
  const ap_scene *scene = &router->drawing->scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    ap_connector *connector = ap_is_middle_label(label) ? router->by_edge[label->owner] : NULL;
    if (connector && router->past_labels && pass_label(scene, label, connector)) {
      straighten_past_label(router, label, connector);
    }
    if (connector) {
      connector->label_size = ap_stack_label(connector->label_size, label);
    }
  }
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

/* Replaces the connector's path with a chain of cubics. `spare` is a list to make it in. */
static bool shape_route(router_t *router, ap_connector *connector, ap_points *spare) {
  ap_routing routing = router->drawing->routing;
  bool straight = routing == AP_POLYLINES || connector->in_heap ||
                  !router->drawing->edges[connector->edge].visible ||
                  (routing == AP_LINES && connector->path.count == 2);
  const ap_points path = connector->path;
  bool ok = straight ? ap_chain_through(ap_path_of(&path), spare)
                     : ap_fit_curve(&router->obstacles, connector, spare);
  connector->path = *spare;
  *spare = path;
  return ok;
}

static bool draw_routes(router_t *router) {
  ap_given_route *routes = ap_new(router->connectors.count, sizeof *routes);
  ap_points spare = {0};
  bool ok = routes != NULL;
  for (size_t i = 0; ok && i < router->connectors.count; i++) {
    ap_connector *connector = &router->connectors.items[i];
    ok = connector->drawn || shape_route(router, connector, &spare);
    routes[i] = (ap_given_route){
        .edge = connector->edge,
        .controls = ap_path_of(&connector->path),
        .inside = {connector->ends[AP_TAIL].inside, connector->ends[AP_HEAD].inside},
        .passes_label = connector->passes_label,
        .label_side = connector->label_side};
  }
  ok = ok && !router->obstacles.failed &&
       ap_take_routes(router->drawing, routes, router->connectors.count);
  free(routes);
  free(spare.items);
  return ok;
}

static void free_router(router_t *router) {
  for (size_t i = 0; i < router->connectors.count; i++) {
    free(router->connectors.items[i].path.items);
    free(router->connectors.items[i].corners.items);
  }
  free(router->connectors.items);
  free((void *)router->by_edge);
  free(router->pairs.items);
  ap_route_obstacles_free(&router->obstacles);
}

bool ap_route_curved(ap_drawing *drawing, bool past_labels, ap_progress progress) {
  router_t router = {.drawing = drawing,
                     .past_labels = past_labels && drawing->routing > AP_LINES &&
                                    drawing->scene.label_count > 0};
  bool ok = ap_route_obstacles_init(&router.obstacles, drawing, router.past_labels) &&
            list_connectors(&router);
  if (ok) {
    note_labels(&router);
  }
  ok = ok && for_each_bundle(&router, true, ap_nest_loops) &&
       ap_find_paths(drawing, &router.obstacles, router.connectors.items, router.connectors.count,
                     progress) &&
       ap_nudge_lanes(&router.obstacles, router.connectors.items, router.connectors.count) &&
       for_each_bundle(&router, false, ap_bow_bundle) && draw_routes(&router);
  free_router(&router);
  return ok;
}
