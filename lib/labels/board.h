/* Label placement as a choice of one candidate box for each label.
 *
 * A candidate has a cost of its own, against everything that does not move, and two chosen boxes
 * have a price. The paper's points and a whole drawing both come down to this. */
#ifndef AP_LABELS_BOARD_H
#define AP_LABELS_BOARD_H

#include "core/geometry.h"

typedef struct {
  ap_box box;
  double cost;
  bool original; /* where the label was */
  bool on_solid; /* it lies on a node, or on a label that does not move */
  bool on_ink;   /* it lies on anything that does not move */
} ap_candidate;

typedef AP_LIST(ap_candidate) ap_candidates;

/* What two boxes pay. */
typedef struct {
  double touch;     /* an overlap no deeper than this is none */
  double per_pair;  /* for an overlap, */
  double per_area;  /* and for the square of its area */
  double crowd_gap; /* boxes nearer than this pay `per_crowd`, unless neither has moved */
  double per_crowd;
  double least_gain; /* the search seeks no smaller improvement */
} ap_prices;

typedef struct {
  uint32_t first, count; /* its candidates */
  uint32_t choice;       /* among them */
  uint32_t first_neighbour, neighbour_count;
  ap_point site;
  ap_box reach;       /* around all its candidates */
  ap_candidate shown; /* what the others see of it: its choice, its reach, or an empty box */
} ap_piece;

typedef struct {
  ap_prices prices;
  AP_LIST(ap_piece) pieces;
  ap_candidates candidates;
  ap_ids neighbours; /* pieces whose reaches meet */
  ap_progress progress;
} ap_board;

static inline double ap_pair_price(const ap_prices *prices, const ap_candidate *a,
                                   const ap_candidate *b) {
  double depth = ap_box_depth(a->box, b->box);
  if (depth <= -prices->crowd_gap) {
    return 0;
  }
  if (depth <= prices->touch) {
    return a->original && b->original ? 0 : prices->per_crowd;
  }
  ap_point overlap = ap_box_overlap(a->box, b->box);
  double area = overlap.x * overlap.y;
  return prices->per_crowd + prices->per_pair + prices->per_area * area * area;
}

static inline const ap_candidate *ap_candidates_of(const ap_board *board, const ap_piece *piece) {
  return &board->candidates.items[piece->first];
}

static inline ap_piece *ap_neighbour(const ap_board *board, const ap_piece *piece, size_t index) {
  return &board->pieces.items[board->neighbours.items[piece->first_neighbour + index]];
}

static inline void ap_choose(const ap_board *board, ap_piece *piece, uint32_t choice) {
  piece->choice = choice;
  piece->shown = ap_candidates_of(board, piece)[choice];
}

/* The most candidates that a piece may have. */
#define AP_MAX_CANDIDATES 72
/* The most pieces that are searched together. */
#define AP_MAX_MEMBERS 26

/* board.c */
/* Makes a piece of the last `count` candidates, standing at the first. */
bool ap_add_piece(ap_board *board, ap_point site, size_t count);
ap_status ap_link_pieces(ap_board *board);
/* The cost of each of the piece's candidates, with its price against the neighbours as shown. */
void ap_price_candidates(const ap_board *board, const ap_piece *piece, double *costs);
double ap_board_value(const ap_board *board);
void ap_board_free(ap_board *board);

/* greedy.c: the paper's method. `improve` is not its concern. */
ap_status ap_run_greedy(ap_board *board, const ap_greedy_options *options);

/* wander.c: leaves the members at the best choices that it meets. */
void ap_wander(const ap_board *board, ap_piece *const *members, size_t count);

/* search.c: exact on small components, and on small groups within large ones. */
ap_status ap_improve_board(ap_board *board);

#endif
