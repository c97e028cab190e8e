#include "route/paths.h"

#include "core/scene.h"
#include "core/sort.h"
#include "route/lanes.h"
#include "route/visibility.h"

#define BEND_COST 30.0
#define REVERSE_COST 1.0
#define GREEDY_WEIGHT 1.5
/* The work of the careful search: shared by all edges, but within limits for each. */
#define SHARED_BUDGET 4e6
#define LEAST_BUDGET 2500.0
#define MOST_BUDGET 2e5
enum { GREEDY_BUDGET = 60000 };

/* Joins the best pins, whatever lies between them. */
static bool go_direct(ap_connector *connector) {
  ap_take_pin(&connector->ends[AP_TAIL], 0);
  ap_take_pin(&connector->ends[AP_HEAD], 0);
  return ap_extend_path(connector, connector->ends[AP_TAIL].pins[0].tip, AP_NO_CORNER) &&
         ap_extend_path(connector, connector->ends[AP_HEAD].pins[0].tip, AP_NO_CORNER);
}

static bool needs_search(ap_route_obstacles *obstacles, const ap_connector *connector) {
  const ap_drawing *drawing = obstacles->drawing;
  const ap_terminal *ends = connector->ends;
  if (!drawing->edges[connector->edge].visible || drawing->routing == AP_NO_ROUTES) {
    return false;
  }
  if (drawing->routing == AP_LINES) {
    return ends[AP_TAIL].node == ends[AP_HEAD].node;
  }
  return ap_is_directed(&ends[AP_TAIL]) || ap_is_directed(&ends[AP_HEAD]) ||
         ap_first_route_obstacle(obstacles, connector, ends[AP_TAIL].pins[0].tip,
                                 ends[AP_HEAD].pins[0].tip) != AP_NONE;
}

/* Each try asks for less than the one before. */
static bool find_path(ap_astar *search, ap_connector *connector, ap_astar_options careful) {
  ap_astar_options greedy = {
      .bend_cost = BEND_COST, .weight = GREEDY_WEIGHT, .budget = GREEDY_BUDGET};
  if (ap_find_path(search, connector, careful) || ap_find_path(search, connector, greedy)) {
    return true;
  }
  connector->squeezed = true;
  return ap_find_path(search, connector, careful) || ap_find_path(search, connector, greedy) ||
         (!search->failed && go_direct(connector));
}

/* Short edges go first, as they have the fewest good paths. */
static bool search_in_turn(ap_route_obstacles *obstacles, ap_traffic *traffic,
                           ap_connector *connectors, ap_keyed *order, size_t count,
                           ap_progress progress) {
  ap_astar search = {.obstacles = obstacles};
  ap_astar_options careful = {
      .bend_cost = BEND_COST,
      .reverse_cost = REVERSE_COST,
      .weight = 1,
      .exhaustive = true,
      .traffic = traffic,
      .budget = (size_t)ap_clamp(SHARED_BUDGET / (double)count, LEAST_BUDGET, MOST_BUDGET)};
  ap_sort_keyed(order, count);
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ap_connector *connector = &connectors[order[i].id];
    ok = find_path(&search, connector, careful) && ap_traffic_add(traffic, connector, false);
    ap_progress_report(progress, (double)(i + 1) / (double)count);
  }
  ap_astar_free(&search);
  return ok;
}

bool ap_find_paths(ap_route_obstacles *obstacles, ap_connector *connectors, size_t count,
                   ap_progress progress) {
  AP_LIST(ap_keyed) order = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ap_connector *connector = &connectors[i];
    double length =
        ap_distance(connector->ends[AP_TAIL].pins[0].tip, connector->ends[AP_HEAD].pins[0].tip);
    if (connector->path.count == 0) {
      ok = needs_search(obstacles, connector) ? AP_PUSH(&order, (ap_keyed){length, i})
                                              : go_direct(connector);
    }
  }
  ap_traffic traffic = {0};
  if (ok && order.count > 0) {
    ok = ap_traffic_init(&traffic, obstacles);
    for (size_t i = 0; ok && i < count; i++) {
      ok = !obstacles->drawing->edges[connectors[i].edge].visible ||
           ap_traffic_add(&traffic, &connectors[i], true);
    }
    ok = ok &&
         search_in_turn(obstacles, &traffic, connectors, order.items, order.count, progress) &&
         ap_nudge_lanes(obstacles, &traffic, connectors, count) && !traffic.failed;
  }
  ap_traffic_free(&traffic);
  free(order.items);
  return ok;
}
