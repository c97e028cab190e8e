/* The paper's greedy minimizer: from an initial state, and in a fixed order, each label takes its
 * cheapest candidate. A tie goes by direction, and such moves often free a later improvement. */
#include "geometry/sort.h"
#include "labels/conflicts.h"

/* Each pass lowers the value or moves a label with the priority, so this is only a backstop. */
#define MAX_PASSES 100

/* How many reaches meet the feature's own, or by how much area. */
static double density(const ap_conflict_graph *graph, const ap_feature *feature,
                      ap_label_objective objective) {
  double sum = 0;
  for (size_t k = 0; k < feature->neighbour_count; k++) {
    ap_point overlap =
        ap_box_overlap(feature->reach, ap_neighbour_feature(graph, feature, k)->reach);
    sum += objective == AP_LEAST_AREA ? ap_max(overlap.x, 0) * ap_max(overlap.y, 0) : 1;
  }
  return sum;
}

static void set_order(const ap_conflict_graph *graph, const ap_greedy_options *options,
                      ap_keyed *turns) {
  for (uint32_t id = 0; id < graph->features.count; id++) {
    const ap_feature *feature = &graph->features.items[id];
    double key = options->order == AP_BY_X ? feature->site.x : feature->site.y;
    turns[id] = (ap_keyed){
        options->order == AP_BY_DENSITY ? -density(graph, feature, options->objective) : key, id};
  }
  ap_sort_keyed(turns, graph->features.count);
}

static uint32_t best_candidate(const ap_conflict_graph *graph, const ap_feature *feature,
                               ap_direction priority) {
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  double costs[AP_MAX_CANDIDATES];
  costs[0] = 0;
  ap_cost_candidates(graph, feature, costs);
  uint32_t best = 0;
  for (uint32_t i = 1; i < feature->count; i++) {
    bool tied = fabs(costs[i] - costs[best]) <= 1e-12 * costs[best];
    if (tied ? ap_dot(ap_sub(candidates[i].box.min, candidates[best].box.min),
                      ap_toward_side(priority)) > 0
             : costs[i] < costs[best]) {
      best = i;
    }
  }
  return best;
}

/* One pass over the `stale` features: those whose neighbours have moved since their last turn. */
static bool take_turns(ap_conflict_graph *graph, const ap_keyed *turns, ap_direction priority,
                       bool *stale) {
  bool moved = false;
  for (size_t i = 0; i < graph->features.count; i++) {
    ap_feature *feature = &graph->features.items[turns[i].id];
    uint32_t best = stale[turns[i].id] ? best_candidate(graph, feature, priority) : feature->choice;
    stale[turns[i].id] = false;
    if (best != feature->choice) {
      ap_choose(graph, feature, best);
      moved = true;
      for (size_t k = 0; k < feature->neighbour_count; k++) {
        stale[ap_neighbour_feature(graph, feature, k) - graph->features.items] = true;
      }
    }
  }
  return moved;
}

ap_status ap_run_greedy(ap_conflict_graph *graph, const ap_greedy_options *options) {
  size_t count = graph->features.count;
  ap_keyed *turns = ap_new(count, sizeof *turns);
  bool *stale = ap_new(count, sizeof *stale);
  bool ok = turns && stale;
  for (size_t id = 0; ok && id < count && options->start != AP_START_GIVEN; id++) {
    ap_feature *feature = &graph->features.items[id];
    feature->choice = UINT32_MAX;
    feature->shown.box = options->start == AP_START_SQUARES ? feature->reach : ap_box_empty();
  }
  if (ok) {
    set_order(graph, options, turns);
  }
  for (size_t i = 0; ok && i < options->priority_count; i++) {
    for (size_t id = 0; id < count; id++) {
      stale[id] = true;
    }
    int passes = options->iterate ? MAX_PASSES : 1;
    while (passes-- > 0 && take_turns(graph, turns, options->priorities[i], stale)) {
    }
  }
  free(turns);
  free(stale);
  return ok ? AP_OK : AP_NO_MEMORY;
}
