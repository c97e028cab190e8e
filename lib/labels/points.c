/* The paper's own problem: four candidates for each point. */
#include "drawing/scene.h"
#include "labels/conflicts.h"

/* One exact search may take so many box tests. */
#define SEARCH_BUDGET 4000000

enum { CORNERS = 4 };
static const ap_compass corners[CORNERS] = {AP_NE, AP_NW, AP_SW, AP_SE};

ap_greedy_options ap_greedy_algorithm(int number) {
  return (ap_greedy_options){.objective = AP_FEWEST_PAIRS,
                             .start = number == 1 ? AP_START_EMPTY : AP_START_SQUARES,
                             .order = number == 1 ? AP_BY_X : AP_BY_DENSITY,
                             .priorities = {AP_LEFT, AP_RIGHT, AP_UP, AP_DOWN},
                             .priority_count = AP_DIRECTIONS,
                             .iterate = true};
}

static bool options_ok(const ap_greedy_options *options) {
  bool ok = options->priority_count >= 1 && options->priority_count <= AP_DIRECTIONS;
  for (size_t i = 0; ok && i < options->priority_count; i++) {
    ok = (unsigned)options->priorities[i] < AP_DIRECTIONS;
  }
  return ok;
}

static ap_status add_label(ap_conflict_graph *graph, const ap_point_label *label, bool given) {
  if (!ap_point_in_range(label->point) || !ap_point_in_range(label->size) || label->size.x < 0 ||
      label->size.y < 0) {
    return AP_INVALID;
  }
  uint32_t choice = given ? CORNERS : 0;
  for (uint32_t i = 0; i < CORNERS; i++) {
    ap_point far = {corners[i] == AP_NE || corners[i] == AP_SE ? label->size.x : -label->size.x,
                    corners[i] == AP_NE || corners[i] == AP_NW ? label->size.y : -label->size.y};
    ap_box box = ap_segment_box(label->point, ap_add(label->point, far));
    if (!AP_PUSH(&graph->candidates, (ap_label_candidate){.box = box})) {
      return AP_NO_MEMORY;
    }
    choice = given && label->corner == corners[i] ? i : choice;
  }
  if (choice == CORNERS) {
    return AP_INVALID;
  }
  if (!ap_add_feature(graph, label->point, CORNERS)) {
    return AP_NO_MEMORY;
  }
  ap_choose(graph, &graph->features.items[graph->features.count - 1], choice);
  return AP_OK;
}

ap_status ap_label_points(ap_point_label *labels, size_t count, const ap_greedy_options *options,
                          double *value) {
  if (count > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  bool by_area = options->objective == AP_LEAST_AREA;
  ap_conflict_graph graph = {
      .pair_costs = {.per_pair = !by_area, .per_area = by_area, .least_gain = 1e-9}};
  ap_status status = options_ok(options) ? AP_OK : AP_INVALID;
  for (size_t i = 0; status == AP_OK && i < count; i++) {
    status = add_label(&graph, &labels[i], options->start == AP_START_GIVEN);
  }
  if (status == AP_OK) {
    status = ap_link_features(&graph);
  }
  if (status == AP_OK) {
    status = ap_run_greedy(&graph, options);
  }
  if (status == AP_OK && options->improve) {
    status = ap_run_local_search(&graph, SEARCH_BUDGET);
  }
  if (status == AP_OK) {
    for (size_t i = 0; i < count; i++) {
      labels[i].corner = corners[graph.features.items[i].choice];
    }
    *value = ap_total_cost(&graph);
  }
  ap_conflict_graph_free(&graph);
  return status;
}
