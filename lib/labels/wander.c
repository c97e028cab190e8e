/* Tabu search, for a component that is too tangled to solve exactly. It crosses the plateaus on
 * which counts of intersections leave every descent stuck. */
#include "core/random.h"
#include "labels/board.h"

#define STEPS_PER_LABEL 20
/* A candidate that was left is barred for this many steps, and up to as many again. */
#define TENURE 6

typedef struct {
  ap_piece *piece;
  uint32_t best_choice;
  double costs[AP_MAX_CANDIDATES];
  size_t barred_until[AP_MAX_CANDIDATES];
} walker_t;

typedef struct {
  walker_t *walker; /* NULL if every move is barred */
  uint32_t choice;
  double change;
} move_t;

/* The cheapest move, by lot among equals. A barred one counts if it changes less than `record`. */
static move_t best_move(walker_t *walkers, size_t count, size_t step, double record,
                        ap_random *random) {
  move_t best = {.change = INFINITY};
  size_t ties = 0;
  for (walker_t *one = walkers; one < walkers + count; one++) {
    for (uint32_t i = 0; i < one->piece->count; i++) {
      double change = one->costs[i] - one->costs[one->piece->choice];
      if (i == one->piece->choice || change > best.change ||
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

static void make_move(const ap_board *board, walker_t *walkers, size_t count, move_t move) {
  ap_piece *moving = move.walker->piece;
  ap_candidate left = moving->shown;
  ap_choose(board, moving, move.choice);
  for (walker_t *one = walkers; one < walkers + count; one++) {
    const ap_candidate *candidates = ap_candidates_of(board, one->piece);
    bool near = one != move.walker &&
                ap_box_depth(one->piece->reach, moving->reach) > -board->prices.crowd_gap;
    for (size_t i = 0; near && i < one->piece->count; i++) {
      one->costs[i] += ap_pair_price(&board->prices, &candidates[i], &moving->shown) -
                       ap_pair_price(&board->prices, &candidates[i], &left);
    }
  }
}

void ap_wander(const ap_board *board, ap_piece *const *members, size_t count) {
  walker_t walkers[AP_MAX_MEMBERS];
  for (size_t m = 0; m < count; m++) {
    walkers[m] = (walker_t){.piece = members[m], .best_choice = members[m]->choice};
    ap_price_candidates(board, members[m], walkers[m].costs);
  }
  ap_random random = {count};
  double above_best = 0;
  for (size_t step = 0; step < STEPS_PER_LABEL * count; step++) {
    move_t next = best_move(walkers, count, step, -above_best - board->prices.least_gain, &random);
    if (!next.walker) {
      break;
    }
    next.walker->barred_until[next.walker->piece->choice] =
        step + 1 + TENURE + ap_random_below(&random, TENURE + 1);
    make_move(board, walkers, count, next);
    above_best += next.change;
    if (above_best < -board->prices.least_gain) {
      above_best = 0;
      for (size_t m = 0; m < count; m++) {
        walkers[m].best_choice = members[m]->choice;
      }
    }
  }
  for (size_t m = 0; m < count; m++) {
    ap_choose(board, members[m], walkers[m].best_choice);
  }
}
