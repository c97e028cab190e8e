/* The order that a sketch keeps on one axis while it makes room.
 *
 * Nodes that are in line shift as one variable, and each border of a cluster is another. A border
 * comes right beside the outermost node that it holds. */
#ifndef AP_EDIT_FREE_ORDER_H
#define AP_EDIT_FREE_ORDER_H

#include "edit/sketch.h"
#include "geometry/sort.h"

/* An item's variables: both are the same for a node. */
typedef struct {
  uint32_t low, high;
  uint32_t first_line,
      last_line; /* of the nodes in it; the first is the greater if there is none */
} ap_item_span;

typedef struct {
  ap_item_span *spans;     /* by item */
  double *lines;           /* where each line of nodes lies, in rising order */
  uint32_t *line_variable; /* by line */
  size_t line_count, variable_count;
  ap_keyed *scratch; /* room for two for each item */
} ap_order;

/* False if memory ran out; free the order even then. */
bool ap_order_init(ap_order *order, const ap_sketch *sketch);
void ap_order_free(ap_order *order);

/* Finds the order as the sketch now is. Unplaced nodes have no part in it. O(n log n). */
void ap_find_order(ap_order *order, const ap_sketch *sketch, int axis);

/* Whether every node of one item lies before every node of the other. */
static inline bool ap_precedes(const ap_order *order, size_t item, size_t other) {
  return order->spans[item].last_line < order->spans[other].first_line;
}

#endif
