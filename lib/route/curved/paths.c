#include "route/curved/paths.h"

#include "drawing/scene.h"
#include "geometry/sort.h"
#include "route/curved/visibility.h"

/* Costs are in points of length. A right angle is worth a detour of about half a node. */
#define BEND_COST 30.0
/* A path meanders if it turns by more than this angle, 6 degrees, to each side. */
#define MEANDER (AP_PI / 30)
/* The greedy search overrates the remaining distance by this factor, and so heads for its goal. */
#define GREEDY_WEIGHT 1.5
/* The careful searches of all edges share this much work, as the obstacles count it. */
#define SHARED_BUDGET 4e6
/* However many they are, each gets this much, which takes it round a few nodes. */
#define LEAST_BUDGET 2500.0
/* No search gets more than this, and a greedy one always does. */
#define MOST_BUDGET 1e5
/* A point within the margins of more obstacles than this has no way out. */
enum { HEAP = 64 };

/* Joins the best pins, whatever lies between them. */
static bool go_direct(ap_connector *connector) {
  ap_take_pin(&connector->ends[AP_TAIL], 0);
  ap_take_pin(&connector->ends[AP_HEAD], 0);
  return ap_extend_path(connector, connector->ends[AP_TAIL].pins[0].tip, AP_NO_CORNER) &&
         ap_extend_path(connector, connector->ends[AP_HEAD].pins[0].tip, AP_NO_CORNER);
}

static bool ends_in_heap(ap_route_obstacles *obstacles, const ap_connector *connector) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = connector->ends[end].pins[0].tip;
    ap_find_route_obstacles(obstacles, (ap_box){tip, tip});
    if (obstacles->found.count > HEAP) {
      return true;
    }
  }
  return false;
}

static bool needs_search(ap_route_obstacles *obstacles, const ap_connector *connector) {
  const ap_drawing *drawing = obstacles->drawing;
  const ap_terminal *ends = connector->ends;
  if (connector->in_heap || !drawing->edges[connector->edge].visible ||
      drawing->routing == AP_NO_ROUTES) {
    return false;
  }
  if (drawing->routing == AP_LINES) {
    return ends[AP_TAIL].node == ends[AP_HEAD].node;
  }
  return connector->passes_label || ap_is_directed(&ends[AP_TAIL]) ||
         ap_is_directed(&ends[AP_HEAD]) ||
         ap_first_route_obstacle(obstacles, connector, ends[AP_TAIL].pins[0].tip,
                                 ends[AP_HEAD].pins[0].tip) != AP_NONE;
}

/* Searches from the tail to the waypoint, and from there to the head. False if either has no way.
 */
static bool find_path_past_label(ap_astar *search, ap_connector *connector,
                                 ap_astar_options options) {
  bool found = true;
  for (int end = AP_TAIL; found && end < AP_ENDS; end++) {
    ap_terminal *other = &connector->ends[!end];
    const ap_terminal held = *other;
    other->pins[0] = (ap_pin){.tip = connector->waypoint, .gate = connector->waypoint};
    other->pin_count = 1;
    connector->corners.count = connector->path.count -= end == AP_HEAD;
    found = ap_find_path(search, connector, options);
    *other = held;
  }
  return found;
}

/* Whether the path swings to and fro. The turns at the gates of ports do not count. */
static bool meanders(const ap_connector *connector) {
  size_t last = connector->path.count - 1 - ap_is_directed(&connector->ends[AP_HEAD]);
  double sides[2] = {0, 0};
  for (size_t i = 1 + (size_t)ap_is_directed(&connector->ends[AP_TAIL]); i < last; i++) {
    double angle = ap_left_turn(connector->path.items, i);
    sides[angle < 0] += fabs(angle);
  }
  return ap_min(sides[0], sides[1]) > MEANDER;
}

/* Tries for a path past the edge's own label, round the labels of others, or both. One that
 * meanders is dropped, as it is better to move a label. */
static bool find_path_among_labels(ap_astar *search, ap_connector *connector,
                                   ap_astar_options options) {
  static const struct {
    bool past_own, round_others;
  } tries[] = {{true, true}, {false, true}, {true, false}};
  const ap_connector blank = *connector;
  for (size_t i = 0; i < sizeof tries / sizeof *tries && !search->failed; i++) {
    if (tries[i].past_own && !blank.passes_label) {
      continue;
    }
    connector->passes_label = tries[i].past_own;
    connector->heeds_labels = tries[i].round_others;
    if ((tries[i].past_own ? find_path_past_label(search, connector, options)
                           : ap_find_path(search, connector, options)) &&
        !meanders(connector)) {
      return true;
    }
    free(connector->path.items);
    free(connector->corners.items);
    *connector = blank;
  }
  return false;
}

/* Each try asks for less than the one before. */
static bool find_path(ap_astar *search, ap_connector *connector, ap_astar_options careful) {
  ap_astar_options greedy = {
      .bend_cost = BEND_COST, .weight = GREEDY_WEIGHT, .budget = (size_t)MOST_BUDGET};
  if (connector->heeds_labels && find_path_among_labels(search, connector, careful)) {
    return true;
  }
  connector->heeds_labels = connector->passes_label = false;
  if (ap_find_path(search, connector, careful) || ap_find_path(search, connector, greedy)) {
    return true;
  }
  connector->squeezed = true;
  return ap_find_path(search, connector, careful) || ap_find_path(search, connector, greedy) ||
         (!search->failed && go_direct(connector));
}

/* Short edges go first, as they have the fewest good paths. */
static bool search_in_turn(ap_drawing *drawing, ap_route_obstacles *obstacles,
                           ap_connector *connectors, size_t count, const ap_keyed *order,
                           size_t searches, ap_progress progress) {
  ap_traffic traffic;
  ap_astar search = {.obstacles = obstacles};
  ap_astar_options careful = {
      .bend_cost = BEND_COST,
      .weight = 1,
      .traffic = &traffic,
      .budget = (size_t)ap_clamp(SHARED_BUDGET / (double)searches, LEAST_BUDGET, MOST_BUDGET)};
  bool ok = ap_open_traffic(&traffic, drawing);
  for (size_t i = 0; ok && i < count; i++) {
    ok = ap_add_traffic(&traffic, &connectors[i]);
  }
  for (size_t i = 0; ok && i < searches; i++) {
    ap_connector *connector = &connectors[order[i].id];
    ok = find_path(&search, connector, careful) && ap_add_traffic(&traffic, connector);
    ap_progress_report(progress, (double)(i + 1) / (double)searches);
  }
  ap_astar_free(&search);
  ap_close_traffic(&traffic);
  return ok && !traffic.failed;
}

bool ap_find_paths(ap_drawing *drawing, ap_route_obstacles *obstacles, ap_connector *connectors,
                   size_t count, ap_progress progress) {
  AP_LIST(ap_keyed) order = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ap_connector *connector = &connectors[i];
    double length =
        ap_distance(connector->ends[AP_TAIL].pins[0].tip, connector->ends[AP_HEAD].pins[0].tip);
    if (connector->path.count == 0) {
      connector->in_heap = ends_in_heap(obstacles, connector);
      ok = needs_search(obstacles, connector) ? AP_PUSH(&order, (ap_keyed){length, i})
                                              : go_direct(connector);
    }
  }
  ap_sort_keyed(order.items, order.count);
  ok = ok && (order.count == 0 || search_in_turn(drawing, obstacles, connectors, count, order.items,
                                                 order.count, progress));
  free(order.items);
  return ok;
}
