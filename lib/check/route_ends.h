/* Whether a route ends where the graph says that it does. */
#ifndef AP_CHECK_ROUTE_ENDS_H
#define AP_CHECK_ROUTE_ENDS_H

#include "check/routes.h"
#include "check/thresholds.h"

static inline size_t ap_end_node(const ap_edge *edge, int end) {
  return end == AP_HEAD ? edge->head : edge->tail;
}

/* How far a point is from a box; 0 if it is inside. */
static inline double ap_distance_to_box(ap_point point, ap_box box) {
  return ap_distance(point, (ap_point){ap_clamp(point.x, box.min.x, box.max.x),
                                       ap_clamp(point.y, box.min.y, box.max.y)});
}

/* Whether a point is at the node, or the cluster, at which that end of the edge should stop. */
bool ap_reaches_end(const ap_drawing *drawing, size_t edge, int end, ap_point point);

/* Whether two edges meet on purpose, at a port, a `samehead` or `sametail`, one arrowhead, or the
 * end of an orthogonal bus. */
bool ap_are_joined(const ap_drawing *drawing, size_t edge, size_t other);

/* Appends the defects at the ends of an edge that is drawn. `has_end_label` says whether its ends
 * differ even without arrowheads. False if memory ran out. */
bool ap_inspect_ends(const ap_drawing *drawing, size_t edge, bool has_end_label,
                     ap_route_defects *defects);

#endif
