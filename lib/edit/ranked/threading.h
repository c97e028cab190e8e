/* Putting an edge or a node into a hierarchy where it crosses least.
 *
 * An edge takes the cheapest path through the gaps of its tiers, with all else held still. A node
 * takes the gap to which the paths from its neighbours are cheapest in sum. */
#ifndef AP_EDIT_RANKED_THREADING_H
#define AP_EDIT_RANKED_THREADING_H

#include "edit/ranked/hierarchy.h"

/* A position between two vertices of a tier. */
typedef struct {
  double x;
  double own_cost; /* of lying there; infinite in the wrong cluster */
  double cost;     /* of the cheapest path to it */
  uint32_t from;   /* the gap before it on that path */
} ap_gap;

typedef struct {
  ap_hierarchy *hierarchy;
  ap_gap *gaps; /* parallel to the orders */
  double *sums; /* the rest are scratch, by gap of a tier or by segment */
  double *changes;
  double *passes;
  uint32_t *first_segment, *next_segment;
} ap_threader;

/* What some edges cost. */
typedef struct {
  double crossings;
  double run; /* across the flow, in points */
} ap_tangle;

/* Its memory is the hierarchy's. False if that ran out. */
bool ap_threader_init(ap_threader *threader, ap_hierarchy *hierarchy);

/* How many points of detour a crossing is worth. */
double ap_crossing_worth(const ap_hierarchy *hierarchy);

static inline double ap_tangle_cost(const ap_hierarchy *hierarchy, ap_tangle tangle) {
  return tangle.crossings * ap_crossing_worth(hierarchy) + tangle.run;
}

/* Of an edge that is present. */
ap_tangle ap_tangle_of(ap_hierarchy *hierarchy, size_t edge);

/* What it costs, in points, that a new node lies out of the order written among others. */
double ap_disorder_of(ap_threader *threader, uint32_t node);

/* Of all that are present. */
double ap_count_crossings(ap_hierarchy *hierarchy);

/* These return the cost that they add or take away. The edge's nodes must be present. O(w^2) for
 * each tier of w vertices. */
ap_tangle ap_thread_edge(ap_threader *threader, size_t edge);
ap_tangle ap_unthread_edge(ap_hierarchy *hierarchy, size_t edge);

/* The same for a node and its edges to the nodes that are present. Each point between the node and
 * `ideal` costs `pull`. The node's cluster must be present. */
ap_tangle ap_thread_node(ap_threader *threader, uint32_t node, double ideal, double pull);
ap_tangle ap_unthread_node(ap_threader *threader, uint32_t node);

#endif
