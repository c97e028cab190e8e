/* Whether a route ends where the graph says that it does. */
#ifndef AP_CHECK_ROUTE_ENDS_H
#define AP_CHECK_ROUTE_ENDS_H

#include "check/routes.h"
#include "check/thresholds.h"

/* Whether a point is at the node, or the cluster, at which that end of the edge should stop. */
bool ap_reaches_end(const ap_drawing *drawing, size_t edge, int end, ap_point point);

/* Appends the defects at the ends of an edge that is drawn. `has_end_label` says whether its ends
 * differ even without arrowheads. False if memory ran out. */
bool ap_inspect_ends(const ap_drawing *drawing, size_t edge, bool has_end_label,
                     ap_route_defects *defects);

#endif
