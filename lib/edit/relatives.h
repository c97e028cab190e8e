/* The placed nodes that bear on where a node goes in a drawing with ranks. */
#ifndef AP_EDIT_RELATIVES_H
#define AP_EDIT_RELATIVES_H

#include "edit/anchors.h"
#include "edit/sketch.h"

typedef enum { AP_UPSTREAM = -1, AP_ANYWHERE, AP_DOWNSTREAM, AP_SAME_RANK } ap_bearing;

typedef struct {
  size_t node;
  ap_bearing bearing; /* where it should be, seen from the node to place */
  double ranks;       /* at least how many ranks away */
  double pull;        /* 1 for a neighbour, and less for one joined through unplaced nodes */
  const ap_sketch_edge *edge; /* to a neighbour; else NULL */
} ap_relative;

typedef struct {
  size_t count;
  ap_relative items[AP_MAX_NODE_ANCHORS];
} ap_relatives;

/* The edges at each node, and memory for walking along them. */
typedef struct {
  ap_incidence edges;
  size_t *visit; /* by node: the number of the last walk that came by */
  size_t walks;
  bool *unsettled; /* by node: it has been made tentative once, and will not be again */
  ap_ids queues[2];
} ap_relative_finder;

/* False if memory ran out; free it even then. */
bool ap_relative_finder_init(ap_relative_finder *finder, const ap_sketch *sketch);
void ap_relative_finder_free(ap_relative_finder *finder);

void ap_find_relatives(ap_relative_finder *finder, const ap_sketch *sketch, size_t node,
                       ap_relatives *relatives);

/* New edges ask that `upper` come before `lower`, and it does not. If a few nodes can put that
 * right by changing rank, with no other edge turning against the flow, makes those tentative. */
void ap_unsettle_for_flow(ap_relative_finder *finder, ap_sketch *sketch, size_t upper,
                          size_t lower);

#endif
