/* Improves a placement by solving groups of labels exactly, with all others fixed.
 *
 * A component of few labels is one group. In a larger one, each label that could do better forms
 * a group with those in its way, and those in theirs. Each search has a budget of box tests. */
#include "drawing/scene.h"
#include "labels/conflicts.h"

#include <string.h>

/* Each label gets this many turns at starting a group. Later ones seldom gain anything. */
#define PASSES 3
/* The most labels that are searched together. A group within a component has half as many. */
#define MAX_MEMBERS 26
/* They have about so many candidates in all, at most. */
#define GROUP_CANDIDATES 1200

/* For each member and each of its candidates, the cost given the choices made so far. */
typedef struct {
  double of[MAX_MEMBERS][AP_MAX_CANDIDATES];
  double least[MAX_MEMBERS];
} cost_table_t;

typedef struct searcher_t {
  ap_conflict_graph *graph;
  uint8_t *next_pass; /* by feature: the first pass on which it should seed a group */
  uint8_t pass;
  size_t count;
  ap_feature *members[MAX_MEMBERS];
  bool chosen[MAX_MEMBERS];
  uint32_t choices[MAX_MEMBERS], best_choices[MAX_MEMBERS];
  double to_beat;
  bool improved;
  size_t budget, work_left;
  cost_table_t tables[MAX_MEMBERS + 1]; /* by depth */
} searcher_t;

/* Fills the next table for one more choice, and returns the least that the rest can cost. */
static double charge(searcher_t *searcher, size_t depth, const ap_label_candidate *taken) {
  const ap_pair_costs *pair_costs = &searcher->graph->pair_costs;
  const cost_table_t *now = &searcher->tables[depth];
  cost_table_t *next = &searcher->tables[depth + 1];
  double sum = 0;
  for (size_t m = 0; m < searcher->count; m++) {
    if (searcher->chosen[m]) {
      continue;
    }
    size_t count = searcher->members[m]->count;
    memcpy(next->of[m], now->of[m], count * sizeof(double));
    next->least[m] = now->least[m];
    size_t work = 2;
    if (ap_box_depth(searcher->members[m]->reach, taken->box) > -pair_costs->stack_gap) {
      const ap_label_candidate *candidates =
          ap_candidates_of(searcher->graph, searcher->members[m]);
      next->least[m] = INFINITY;
      for (size_t i = 0; i < count; i++) {
        next->of[m][i] += ap_pair_cost(pair_costs, &candidates[i], taken);
        next->least[m] = ap_min(next->least[m], next->of[m][i]);
      }
      work += count;
    }
    searcher->work_left -= work < searcher->work_left ? work : searcher->work_left;
    sum += next->least[m];
  }
  return sum;
}

/* The member with the fewest candidates that cost less than `slack` above its cheapest. */
static size_t most_constrained(const searcher_t *searcher, const cost_table_t *table,
                               double slack) {
  size_t pick = 0;
  size_t fewest = SIZE_MAX;
  for (size_t m = 0; m < searcher->count; m++) {
    size_t open = 0;
    for (size_t i = 0; !searcher->chosen[m] && i < searcher->members[m]->count; i++) {
      open += table->of[m][i] < table->least[m] + slack;
    }
    if (!searcher->chosen[m] && open < fewest) {
      fewest = open;
      pick = m;
    }
  }
  return pick;
}

/* `spent` is the cost of the choices made, and `rest` the least that the others can add. */
static void descend(searcher_t *searcher, size_t depth, double spent, double rest) {
  if (spent + rest >= searcher->to_beat) {
    return;
  }
  if (depth == searcher->count) {
    memcpy(searcher->best_choices, searcher->choices, sizeof searcher->choices);
    searcher->to_beat = spent - searcher->graph->pair_costs.least_gain;
    searcher->improved = true;
    return;
  }
  cost_table_t *table = &searcher->tables[depth];
  size_t m = most_constrained(searcher, table, searcher->to_beat - spent - rest);
  double *costs = table->of[m];
  rest -= table->least[m];
  searcher->chosen[m] = true;
  while (searcher->work_left > 0) {
    size_t cheapest = 0;
    for (size_t i = 1; i < searcher->members[m]->count; i++) {
      cheapest = costs[i] < costs[cheapest] ? i : cheapest;
    }
    double cost = costs[cheapest];
    if (spent + cost + rest >= searcher->to_beat) {
      break;
    }
    costs[cheapest] = INFINITY;
    searcher->choices[m] = (uint32_t)cheapest;
    descend(searcher, depth + 1, spent + cost,
            charge(searcher, depth,
                   &ap_candidates_of(searcher->graph, searcher->members[m])[cheapest]));
  }
  searcher->chosen[m] = false;
}

/* Takes the members out of the graph, costs their candidates, and returns their former cost. */
static double lift_members(searcher_t *searcher) {
  const ap_conflict_graph *graph = searcher->graph;
  cost_table_t *table = &searcher->tables[0];
  double before = 0;
  for (size_t m = 0; m < searcher->count; m++) {
    ap_feature *feature = searcher->members[m];
    for (size_t k = m + 1; k < searcher->count; k++) {
      before += ap_pair_cost(&graph->pair_costs, &feature->shown, &searcher->members[k]->shown);
    }
    feature->shown.box = ap_box_empty();
  }
  for (size_t m = 0; m < searcher->count; m++) {
    const ap_feature *feature = searcher->members[m];
    ap_cost_candidates(graph, feature, table->of[m]);
    before += table->of[m][feature->choice];
    table->least[m] = INFINITY;
    for (size_t i = 0; i < feature->count; i++) {
      table->least[m] = ap_min(table->least[m], table->of[m][i]);
    }
  }
  return before;
}

static void solve_group(searcher_t *searcher) {
  ap_conflict_graph *graph = searcher->graph;
  cost_table_t *table = &searcher->tables[0];
  searcher->to_beat = lift_members(searcher) - graph->pair_costs.least_gain;
  searcher->improved = false;
  searcher->work_left = searcher->budget;
  double least = 0;
  for (size_t m = 0; m < searcher->count; m++) {
    least += table->least[m];
  }
  descend(searcher, 0, 0, least);
  for (size_t m = 0; m < searcher->count; m++) {
    ap_feature *feature = searcher->members[m];
    bool moves = searcher->improved && searcher->best_choices[m] != feature->choice;
    ap_choose(graph, feature, moves ? searcher->best_choices[m] : feature->choice);
    for (size_t k = 0; moves && k < feature->neighbour_count; k++) {
      searcher->next_pass[ap_neighbour_feature(graph, feature, k) - graph->features.items] =
          searcher->pass;
    }
  }
}

static bool is_member(const searcher_t *searcher, const ap_feature *feature) {
  for (size_t m = 0; m < searcher->count; m++) {
    if (searcher->members[m] == feature) {
      return true;
    }
  }
  return false;
}

/* Whether `other` conflicts with a candidate of the feature that costs less than `ceiling`. */
static bool is_in_way(const ap_conflict_graph *graph, const ap_feature *feature,
                      const ap_feature *other, double ceiling) {
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  bool near = ap_box_depth(feature->reach, other->shown.box) > -graph->pair_costs.stack_gap;
  for (size_t i = 0; near && i < feature->count; i++) {
    if (candidates[i].cost < ceiling &&
        ap_pair_cost(&graph->pair_costs, &candidates[i], &other->shown) > 0) {
      return true;
    }
  }
  return false;
}

/* Gathers the seed's `whole` component; or else those in its way, and in theirs. Each pass meets
 * them in another order. False if the group is full before all are in it. */
static bool gather(searcher_t *searcher, ap_feature *seed, double excess, bool whole) {
  const ap_conflict_graph *graph = searcher->graph;
  searcher->members[0] = seed;
  searcher->count = 1;
  size_t candidates = seed->count;
  for (size_t m = 0; m < searcher->count; m++) {
    const ap_feature *feature = searcher->members[m];
    size_t count = feature->neighbour_count;
    double ceiling =
        ap_current_cost(graph, feature) + (m > 0 ? excess : 0) - graph->pair_costs.least_gain;
    for (size_t k = 0; k < count; k++) {
      ap_feature *other =
          ap_neighbour_feature(graph, feature, (k + searcher->pass * count / PASSES) % count);
      if (is_member(searcher, other) || !(whole || is_in_way(graph, feature, other, ceiling))) {
        continue;
      }
      if (searcher->count == (whole ? MAX_MEMBERS : MAX_MEMBERS / 2) ||
          candidates > GROUP_CANDIDATES) {
        return false;
      }
      searcher->members[searcher->count++] = other;
      candidates += other->count;
    }
  }
  return true;
}

/* How much more the feature pays than it would alone. */
static double excess_of(const ap_conflict_graph *graph, const ap_feature *feature) {
  double alone = INFINITY;
  for (size_t i = 0; i < feature->count; i++) {
    alone = ap_min(alone, ap_candidates_of(graph, feature)[i].cost);
  }
  return ap_current_cost(graph, feature) - alone;
}

static void improve_around(searcher_t *searcher, ap_feature *seed) {
  ap_conflict_graph *graph = searcher->graph;
  double excess = excess_of(graph, seed);
  if (excess <= graph->pair_costs.least_gain) {
    return;
  }
  bool whole = searcher->pass == 0 && gather(searcher, seed, excess, true);
  if (!whole) {
    gather(searcher, seed, excess, false);
  }
  solve_group(searcher);
  /* If a component is not solved, each member seeds a smaller group on a later pass. */
  for (size_t m = 0; whole && m < searcher->count; m++) {
    searcher->next_pass[searcher->members[m] - graph->features.items] =
        searcher->work_left == 0 ? 1 : PASSES;
  }
}

ap_status ap_run_local_search(ap_conflict_graph *graph, size_t budget) {
  size_t count = graph->features.count;
  searcher_t *searcher = malloc(sizeof *searcher); /* its tables are large, and mostly untouched */
  uint8_t *next_pass = ap_new(count, sizeof *next_pass);
  bool ok = searcher && next_pass;
  if (ok) {
    memset(searcher, 0, offsetof(struct searcher_t, tables));
    searcher->graph = graph;
    searcher->budget = budget;
    searcher->next_pass = next_pass;
  }
  for (; ok && searcher->pass < PASSES; searcher->pass++) {
    for (size_t id = 0; id < count; id++) {
      if (next_pass[id] <= searcher->pass) {
        next_pass[id] = PASSES; /* until a neighbour moves */
        improve_around(searcher, &graph->features.items[id]);
        ap_progress_report(graph->progress, (searcher->pass + (double)id / (double)count) / PASSES);
      }
    }
  }
  free(searcher);
  free(next_pass);
  return ok ? AP_OK : AP_NO_MEMORY;
}
