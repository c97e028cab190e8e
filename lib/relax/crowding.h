/* What in a drawing lacks room, and where each xlabel should have its own. */
#ifndef AP_RELAX_CROWDING_H
#define AP_RELAX_CROWDING_H

#include "drawing/drawing.h"

typedef struct {
  /* Nodes, or their text, overlap; a cluster lies on what it does not hold; an edge is too short;
   * or a label has no free position beside its owner. */
  bool any;
  ap_box *xlabels; /* for each node: its xlabel's best side, or an empty box */
  bool *clusters;  /* for each cluster: it lies on what it does not hold */
} ap_crowding;

/* The node with any text that overflows it. */
static inline ap_box ap_node_extent(const ap_node_detail *node) {
  return ap_box_union(node->box, node->text);
}

/* The length that an edge needs to show its arrowheads and a bit of line; 0 if it has none. */
double ap_needed_length(const ap_drawing *drawing, size_t edge);

/* Whether an edge is no longer than its arrowheads. */
bool ap_is_too_short(const ap_drawing *drawing, size_t edge);

/* Flags in `crowded`, unless that is NULL, each cluster that lies on a node or a cluster that it
 * does not hold. Sets `any` if one does. False if memory ran out. */
bool ap_find_crowded_clusters(ap_drawing *drawing, bool *crowded, bool *any);

/* Fills `crowding`, whose arrays are the caller's. `in_a_row` flags the nodes whose xlabels need no
 * room, or is NULL. False if memory ran out. */
bool ap_find_crowding(ap_drawing *drawing, ap_ranks ranks, const bool *in_a_row,
                      ap_crowding *crowding);

#endif
