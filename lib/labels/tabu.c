/* Tabu search, for a component that is too tangled to solve exactly. It crosses the plateaus on
 * which counts of intersections leave every descent stuck. */
#include "geometry/random.h"
#include "labels/conflicts.h"

/* The search makes so many moves for each label. */
#define STEPS_PER_LABEL 20
/* A candidate that was left is barred for this many steps, and up to as many again. */
#define TENURE 6

typedef struct {
  ap_feature *feature;
  uint32_t best_choice;
  double costs[AP_MAX_CANDIDATES];
  size_t barred_until[AP_MAX_CANDIDATES];
} tabu_member_t;

typedef struct {
  tabu_member_t *member; /* NULL if every move is barred */
  uint32_t choice;
  double change;
} move_t;

/* The cheapest move, by lot among equals. A barred one counts if it changes less than `record`. */
static move_t best_move(tabu_member_t *states, size_t count, size_t step, double record,
                        ap_random *random) {
  move_t best = {.change = INFINITY};
  size_t ties = 0;
  for (tabu_member_t *one = states; one < states + count; one++) {
    for (uint32_t i = 0; i < one->feature->count; i++) {
      double change = one->costs[i] - one->costs[one->feature->choice];
      if (i == one->feature->choice || change > best.change ||
          (step < one->barred_until[i] && change >= record)) {
        continue;
      }
      ties = change < best.change ? 1 : ties + 1;
      if (ap_random_below(random, ties) == 0) {
        best = (move_t){one, i, change};
      }
    }
  }
  return best;
}

static void make_move(const ap_conflict_graph *graph, tabu_member_t *states, size_t count,
                      move_t move) {
  ap_feature *moving = move.member->feature;
  ap_label_candidate left = moving->shown;
  ap_choose(graph, moving, move.choice);
  for (tabu_member_t *one = states; one < states + count; one++) {
    const ap_label_candidate *candidates = ap_candidates_of(graph, one->feature);
    bool near = one != move.member &&
                ap_box_depth(one->feature->reach, moving->reach) > -graph->pair_costs.stack_gap;
    for (size_t i = 0; near && i < one->feature->count; i++) {
      one->costs[i] += ap_pair_cost(&graph->pair_costs, &candidates[i], &moving->shown) -
                       ap_pair_cost(&graph->pair_costs, &candidates[i], &left);
    }
  }
}

void ap_run_tabu_search(const ap_conflict_graph *graph, ap_feature *const *members, size_t count) {
  tabu_member_t states[AP_MAX_MEMBERS];
  for (size_t m = 0; m < count; m++) {
    states[m] = (tabu_member_t){.feature = members[m], .best_choice = members[m]->choice};
    ap_cost_candidates(graph, members[m], states[m].costs);
  }
  ap_random random = {count};
  double above_best = 0;
  for (size_t step = 0; step < STEPS_PER_LABEL * count; step++) {
    move_t next =
        best_move(states, count, step, -above_best - graph->pair_costs.least_gain, &random);
    if (!next.member) {
      break;
    }
    next.member->barred_until[next.member->feature->choice] =
        step + 1 + TENURE + ap_random_below(&random, TENURE + 1);
    make_move(graph, states, count, next);
    above_best += next.change;
    if (above_best < -graph->pair_costs.least_gain) {
      above_best = 0;
      for (size_t m = 0; m < count; m++) {
        states[m].best_choice = members[m]->choice;
      }
    }
  }
  for (size_t m = 0; m < count; m++) {
    ap_choose(graph, members[m], states[m].best_choice);
  }
}
