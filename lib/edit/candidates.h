/* The positions worth trying for a node in a drawing with ranks. */
#ifndef AP_EDIT_CANDIDATES_H
#define AP_EDIT_CANDIDATES_H

#include "edit/order.h"
#include "edit/relatives.h"

typedef struct {
  ap_point centre;
  double base_cost; /* what is known of its cost before room is made */
} ap_node_candidate;

typedef AP_LIST(ap_node_candidate) ap_node_candidates;

/* Replaces the candidates. In each of a few ranks, old ones or yet to open, they are the point
 * with the least distance error, and the positions beside and between whatever lies near that. */
ap_status ap_list_node_candidates(const ap_sketch *sketch, const ap_order *ranks, size_t node,
                                  const ap_relatives *relatives, ap_node_candidates *candidates);

#endif
