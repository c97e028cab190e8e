/* Ejection chains, for labels that are packed too tightly for any one of them to move alone.
 *
 * All labels that collide are taken out. Each in turn then takes a clear candidate and ejects the
 * labels in its way, which must find other candidates in their turn. A label becomes dearer to
 * eject each time it has had to search, so a chain moves on to others. A chain that is
 * not closed within its steps is taken back. */
#include "drawing/scene.h"
#include "geometry/random.h"
#include "labels/conflicts.h"

#define UNPLACED UINT32_MAX

typedef struct {
  uint32_t feature, choice;
} former_choice_t;

typedef struct {
  ap_conflict_graph *graph;
  uint32_t *searches; /* by feature: how often it has had to search in this chain */
  ap_random random;
  ap_ids waiting; /* the features that this chain has yet to place */
  AP_LIST(former_choice_t) journal;
} ejector_t;

static bool is_clear(const ap_conflict_graph *graph, const ap_label_candidate *candidate) {
  return candidate->cost < graph->pair_costs.per_pair;
}

static bool conflict(const ap_conflict_graph *graph, const ap_label_candidate *a,
                     const ap_label_candidate *b) {
  return ap_pair_cost(&graph->pair_costs, a, b) >= graph->pair_costs.per_pair;
}

static void set_choice(const ap_conflict_graph *graph, ap_feature *feature, uint32_t choice) {
  if (choice == UNPLACED) {
    feature->choice = UNPLACED;
    feature->shown.box = ap_box_empty();
  } else {
    ap_choose(graph, feature, choice);
  }
}

static bool change_choice(ejector_t *ejector, ap_feature *feature, uint32_t choice) {
  uint32_t id = (uint32_t)(feature - ejector->graph->features.items);
  bool ok = AP_PUSH(&ejector->journal, (former_choice_t){id, feature->choice}) &&
            (choice != UNPLACED || AP_PUSH(&ejector->waiting, id));
  set_choice(ejector->graph, feature, choice);
  return ok;
}

/* The price varies by lot from a half to one and a half of its mean, which breaks the circles that
 * remain when all labels of a chain have searched equally often. */
static double price_of(ejector_t *ejector, const ap_feature *ejected) {
  double mean = 1.0 + ejector->searches[ejected - ejector->graph->features.items];
  return mean * (double)(50 + ap_random_below(&ejector->random, 101)) / 100;
}

/* The clear candidate whose ejections cost least, or UNPLACED if there is none. A label that has no
 * clear candidate itself is never ejected. */
static uint32_t cheapest_candidate(ejector_t *ejector, const ap_feature *feature) {
  const ap_conflict_graph *graph = ejector->graph;
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  uint32_t best = UNPLACED;
  double least = INFINITY;
  for (uint32_t i = 0; i < feature->count; i++) {
    double cost = is_clear(graph, &candidates[i]) ? candidates[i].cost : INFINITY;
    for (size_t k = 0; cost < least && k < feature->neighbour_count; k++) {
      const ap_feature *other = ap_neighbour_feature(graph, feature, k);
      if (conflict(graph, &candidates[i], &other->shown)) {
        cost += is_clear(graph, &other->shown) ? price_of(ejector, other) : INFINITY;
      }
    }
    best = cost < least ? i : best;
    least = ap_min(cost, least);
  }
  return best;
}

/* Places the feature, or leaves all as it was. False if memory ran out. */
static bool run_chain(ejector_t *ejector, ap_feature *seed, size_t steps) {
  ap_conflict_graph *graph = ejector->graph;
  ejector->journal.count = ejector->waiting.count = 0;
  bool ok = change_choice(ejector, seed, UNPLACED);
  for (; ok && steps > 0 && ejector->waiting.count > 0; steps--) {
    uint32_t id = ejector->waiting.items[ejector->waiting.count - 1];
    ap_feature *feature = &graph->features.items[id];
    uint32_t choice = cheapest_candidate(ejector, feature);
    if (choice == UNPLACED) {
      break;
    }
    ejector->waiting.count--;
    ejector->searches[id]++;
    ok = change_choice(ejector, feature, choice);
    for (size_t k = 0; ok && k < feature->neighbour_count; k++) {
      ap_feature *other = ap_neighbour_feature(graph, feature, k);
      ok = !conflict(graph, &feature->shown, &other->shown) ||
           change_choice(ejector, other, UNPLACED);
    }
  }
  for (size_t i = ejector->journal.count; i-- > 0;) {
    former_choice_t former = ejector->journal.items[i];
    ejector->searches[former.feature] = 0;
    if (ejector->waiting.count > 0) {
      set_choice(graph, &graph->features.items[former.feature], former.choice);
    }
  }
  return ok;
}

/* Whether the feature collides or is misread, and has a candidate that is clear. */
static bool should_leave(const ap_conflict_graph *graph, const ap_feature *feature) {
  bool troubled = !is_clear(graph, &feature->shown);
  for (size_t k = 0; !troubled && k < feature->neighbour_count; k++) {
    troubled = conflict(graph, &feature->shown, &ap_neighbour_feature(graph, feature, k)->shown);
  }
  for (size_t i = 0; troubled && i < feature->count; i++) {
    if (is_clear(graph, &ap_candidates_of(graph, feature)[i])) {
      return true;
    }
  }
  return false;
}

ap_status ap_run_ejection_chains(ap_conflict_graph *graph, size_t steps) {
  ap_feature *features = graph->features.items;
  size_t count = graph->features.count;
  ejector_t ejector = {graph, .searches = ap_new(count, sizeof(uint32_t))};
  bool ok = ejector.searches != NULL;
  for (size_t i = 0; ok && i < count; i++) {
    set_choice(graph, &features[i],
               should_leave(graph, &features[i]) ? UNPLACED : features[i].choice);
  }
  for (size_t i = 0; ok && i < count; i++) {
    ok = features[i].choice != UNPLACED || run_chain(&ejector, &features[i], steps);
    ap_progress_report(graph->progress, (double)i / (double)count);
  }
  for (size_t i = 0; i < count; i++) {
    ap_choose(graph, &features[i], features[i].choice == UNPLACED ? 0 : features[i].choice);
  }
  free(ejector.searches);
  free(ejector.waiting.items);
  free(ejector.journal.items);
  return ok ? AP_OK : AP_NO_MEMORY;
}
