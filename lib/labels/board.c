#include "labels/board.h"

#include "core/index.h"

/* Limits the pairs of labels that can meet: a base, and so many for each label. */
#define NEIGHBOURS_BASE 2000000
#define NEIGHBOURS_PER_PIECE 200

bool ap_add_piece(ap_board *board, ap_point site, size_t count) {
  ap_piece piece = {.first = (uint32_t)(board->candidates.count - count),
                    .count = (uint32_t)count,
                    .site = site,
                    .reach = ap_box_empty()};
  for (size_t i = 0; i < count; i++) {
    piece.reach = ap_box_union(piece.reach, ap_candidates_of(board, &piece)[i].box);
  }
  ap_choose(board, &piece, 0);
  return AP_PUSH(&board->pieces, piece);
}

ap_status ap_link_pieces(ap_board *board) {
  ap_index index = {0};
  ap_ids found = {0};
  uint32_t count = (uint32_t)board->pieces.count;
  size_t limit = NEIGHBOURS_BASE + (size_t)NEIGHBOURS_PER_PIECE * count;
  bool ok = true;
  for (uint32_t id = 0; ok && id < count; id++) {
    ok = ap_index_add(&index, board->pieces.items[id].reach, id);
  }
  ok = ok && ap_index_pack(&index);
  for (uint32_t id = 0; ok && id < count && board->neighbours.count <= limit; id++) {
    ap_piece *piece = &board->pieces.items[id];
    ap_box reach = ap_box_grown(piece->reach, board->prices.crowd_gap);
    ok = ap_index_find(&index, reach, &found) && AP_RESERVE(&board->neighbours, found.count);
    piece->first_neighbour = (uint32_t)board->neighbours.count;
    for (size_t i = 0; ok && i < found.count; i++) {
      uint32_t other = found.items[i];
      if (other != id &&
          ap_box_depth(piece->reach, board->pieces.items[other].reach) > -board->prices.crowd_gap) {
        board->neighbours.items[board->neighbours.count++] = other;
        piece->neighbour_count++;
      }
    }
  }
  ap_index_free(&index);
  free(found.items);
  if (!ok) {
    return AP_NO_MEMORY;
  }
  return board->neighbours.count > limit ? AP_TOO_LARGE : AP_OK;
}

void ap_price_candidates(const ap_board *board, const ap_piece *piece, double *costs) {
  const ap_candidate *candidates = ap_candidates_of(board, piece);
  for (size_t i = 0; i < piece->count; i++) {
    costs[i] = candidates[i].cost;
  }
  for (size_t k = 0; k < piece->neighbour_count; k++) {
    const ap_candidate *other = &ap_neighbour(board, piece, k)->shown;
    if (ap_box_depth(piece->reach, other->box) > -board->prices.crowd_gap) {
      for (size_t i = 0; i < piece->count; i++) {
        costs[i] += ap_pair_price(&board->prices, &candidates[i], other);
      }
    }
  }
}

double ap_board_value(const ap_board *board) {
  double value = 0;
  for (size_t id = 0; id < board->pieces.count; id++) {
    const ap_piece *piece = &board->pieces.items[id];
    value += piece->shown.cost;
    for (size_t k = 0; k < piece->neighbour_count; k++) {
      const ap_piece *other = ap_neighbour(board, piece, k);
      value += other < piece ? ap_pair_price(&board->prices, &piece->shown, &other->shown) : 0;
    }
  }
  return value;
}

void ap_board_free(ap_board *board) {
  free(board->pieces.items);
  free(board->candidates.items);
  free(board->neighbours.items);
}
