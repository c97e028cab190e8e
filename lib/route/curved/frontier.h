/* The open set of a path search: a binary heap of steps not yet taken. */
#ifndef AP_ROUTE_CURVED_FRONTIER_H
#define AP_ROUTE_CURVED_FRONTIER_H

#include "geometry/list.h"

typedef struct {
  double estimate; /* of a whole path that takes this step */
  double cost;     /* of the path up to its end */
  uint32_t state;  /* where it starts */
  uint32_t vertex; /* where it ends */
  bool checked;    /* it is clear of obstacles, and its traffic is in the cost */
} ap_path_step;

typedef AP_LIST(ap_path_step) ap_frontier;

/* False if memory ran out. */
static inline bool ap_frontier_push(ap_frontier *heap, ap_path_step step) {
  if (!AP_RESERVE(heap, 1)) {
    return false;
  }
  size_t hole = heap->count++;
  for (; hole > 0 && step.estimate < heap->items[(hole - 1) / 2].estimate; hole = (hole - 1) / 2) {
    heap->items[hole] = heap->items[(hole - 1) / 2];
  }
  heap->items[hole] = step;
  return true;
}

/* Takes the step with the least estimate. There must be one. */
static inline ap_path_step ap_frontier_pop(ap_frontier *heap) {
  ap_path_step *items = heap->items;
  ap_path_step best = items[0];
  ap_path_step last = items[--heap->count];
  size_t hole = 0;
  for (size_t child = 1; child < heap->count; hole = child, child = 2 * child + 1) {
    child += child + 1 < heap->count && items[child + 1].estimate < items[child].estimate;
    if (items[child].estimate >= last.estimate) {
      break;
    }
    items[hole] = items[child];
  }
  items[hole] = last;
  return best;
}

#endif
