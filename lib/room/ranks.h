/* The gaps between the ranks of a drawing. */
#ifndef AP_ROOM_RANKS_H
#define AP_ROOM_RANKS_H

#include "room/stretch.h"

typedef struct {
  ap_interval whole; /* from the nodes of one rank to those of the next */
  ap_interval free;  /* its widest part with no cluster's border or title, where it may be opened */
} ap_rank_gap;

typedef AP_LIST(ap_rank_gap) ap_rank_gaps;

static inline bool ap_has_ranks(const ap_drawing *drawing) {
  return drawing->flow.x != 0 || drawing->flow.y != 0;
}

static inline int ap_flow_axis(const ap_drawing *drawing) {
  return drawing->flow.x != 0 ? AP_X : AP_Y;
}

/* Fills an empty list, in the order of the coordinates. False if memory ran out. */
bool ap_find_rank_gaps(const ap_drawing *drawing, ap_rank_gaps *gaps);

/* The first gap that ends beyond the coordinate, or the number of gaps. */
size_t ap_first_gap_beyond(const ap_rank_gaps *gaps, double at);

#endif
