/* Putting an edge or a node into a hierarchy where it crosses least.
 *
 * An edge takes the cheapest path through the gaps of its tiers, with all else held still. A node
 * takes the gap to which the paths from its neighbours are cheapest in sum. */
#ifndef AP_EDIT_RANKED_THREADING_H
#define AP_EDIT_RANKED_THREADING_H

#include "edit/ranked/hierarchy.h"

/* What some edges cost. */
typedef struct {
  double crossings;
  double run; /* across the flow, in points */
} ap_tangle;

/* Gives the hierarchy its scratch. False if the sketch's arena has run out of memory. */
bool ap_prepare_threading(ap_hierarchy *hierarchy);

/* How many points of detour a crossing is worth. */
double ap_crossing_worth(const ap_hierarchy *hierarchy);

static inline double ap_tangle_cost(const ap_hierarchy *hierarchy, ap_tangle tangle) {
  return tangle.crossings * ap_crossing_worth(hierarchy) + tangle.run;
}

/* Of an edge that is present. */
ap_tangle ap_tangle_of(ap_hierarchy *hierarchy, size_t edge);

/* What it costs, in points, that a new node lies out of the order written among others. */
double ap_disorder_of(ap_hierarchy *hierarchy, uint32_t node);

/* Of all that are present. */
double ap_count_crossings(ap_hierarchy *hierarchy);

/* These return the cost that they add or take away. The edge's nodes must be present. O(w^2) for
 * each tier of w vertices. */
ap_tangle ap_thread_edge(ap_hierarchy *hierarchy, size_t edge);
ap_tangle ap_unthread_edge(ap_hierarchy *hierarchy, size_t edge);

/* The same for a node and its edges to the nodes that are present. It prefers to lie at
 * `ideal`. The node's cluster must be present. */
ap_tangle ap_thread_node(ap_hierarchy *hierarchy, uint32_t node, double ideal);
ap_tangle ap_unthread_node(ap_hierarchy *hierarchy, uint32_t node);

#endif
