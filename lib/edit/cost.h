/* What a position for a node costs in a drawing with ranks. An edge as long as the pitch costs 1.
 */
#ifndef AP_EDIT_COST_H
#define AP_EDIT_COST_H

#include "edit/order.h"
#include "edit/relatives.h"

/* For going against the flow, `minlen` or `rank`, in the rank at `y`. `index` counts the ranks of
 * the order, and is a half for one that has yet to open between two. */
double ap_rank_cost(const ap_sketch *sketch, const ap_order *ranks, size_t node,
                    const ap_relatives *relatives, double index, double y);

/* For the lengths of the node's edges, were it at `centre`. */
double ap_length_cost(const ap_sketch *sketch, size_t node, const ap_relatives *relatives,
                      ap_point centre);

/* For what the node and its edges cross. O(n + p) for each relative. */
double ap_crossing_cost(const ap_sketch *sketch, size_t node, const ap_relatives *relatives);

/* For how far other nodes have moved to let the node in, and clusters and the drawing have grown.
 */
double ap_change_cost(const ap_sketch *before, const ap_sketch *after, size_t node);

#endif
