/* The paper's greedy minimizer: from an initial state, and in a fixed order, each label takes its
 * cheapest candidate. A tie goes by direction, and such moves often free a later improvement. */
#include "core/sort.h"
#include "labels/board.h"

/* Each pass lowers the value or moves a label with the priority, so this is only a backstop. */
#define MAX_PASSES 100

/* How many reaches meet the piece's own, or by how much area. */
static double density(const ap_board *board, const ap_piece *piece, ap_label_objective objective) {
  double sum = 0;
  for (size_t k = 0; k < piece->neighbour_count; k++) {
    ap_point overlap = ap_box_overlap(piece->reach, ap_neighbour(board, piece, k)->reach);
    sum += objective == AP_LEAST_AREA ? ap_max(overlap.x, 0) * ap_max(overlap.y, 0) : 1;
  }
  return sum;
}

static void set_order(const ap_board *board, const ap_greedy_options *options, ap_keyed *turns) {
  for (uint32_t id = 0; id < board->pieces.count; id++) {
    const ap_piece *piece = &board->pieces.items[id];
    double key = options->order == AP_BY_X ? piece->site.x : piece->site.y;
    turns[id] = (ap_keyed){
        options->order == AP_BY_DENSITY ? -density(board, piece, options->objective) : key, id};
  }
  ap_sort_keyed(turns, board->pieces.count);
}

static uint32_t best_candidate(const ap_board *board, const ap_piece *piece,
                               ap_direction priority) {
  const ap_candidate *candidates = ap_candidates_of(board, piece);
  double costs[AP_MAX_CANDIDATES] = {0};
  ap_price_candidates(board, piece, costs);
  uint32_t best = 0;
  for (uint32_t i = 1; i < piece->count; i++) {
    bool tied = fabs(costs[i] - costs[best]) <= 1e-12 * costs[best];
    if (tied ? ap_dot(ap_sub(candidates[i].box.min, candidates[best].box.min),
                      ap_toward_side(priority)) > 0
             : costs[i] < costs[best]) {
      best = i;
    }
  }
  return best;
}

/* One pass over the pieces that are `stale`: those whose neighbours moved since their last turn. */
static bool take_turns(ap_board *board, const ap_keyed *turns, ap_direction priority, bool *stale) {
  bool moved = false;
  for (size_t i = 0; i < board->pieces.count; i++) {
    ap_piece *piece = &board->pieces.items[turns[i].id];
    uint32_t best = stale[turns[i].id] ? best_candidate(board, piece, priority) : piece->choice;
    stale[turns[i].id] = false;
    if (best != piece->choice) {
      ap_choose(board, piece, best);
      moved = true;
      for (size_t k = 0; k < piece->neighbour_count; k++) {
        stale[ap_neighbour(board, piece, k) - board->pieces.items] = true;
      }
    }
  }
  return moved;
}

ap_status ap_run_greedy(ap_board *board, const ap_greedy_options *options) {
  size_t count = board->pieces.count;
  ap_keyed *turns = ap_new(count, sizeof *turns);
  bool *stale = ap_new(count, sizeof *stale);
  bool ok = turns && stale;
  for (size_t id = 0; ok && id < count && options->start != AP_START_GIVEN; id++) {
    ap_piece *piece = &board->pieces.items[id];
    piece->choice = UINT32_MAX;
    piece->shown.box = options->start == AP_START_SQUARES ? piece->reach : ap_box_empty();
  }
  if (ok) {
    set_order(board, options, turns);
  }
  for (size_t i = 0; ok && i < options->priority_count; i++) {
    for (size_t id = 0; id < count; id++) {
      stale[id] = true;
    }
    int passes = options->iterate ? MAX_PASSES : 1;
    while (passes-- > 0 && take_turns(board, turns, options->priorities[i], stale)) {
    }
  }
  free(turns);
  free(stale);
  return ok ? AP_OK : AP_NO_MEMORY;
}
