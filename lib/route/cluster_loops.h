/* Loops on a cluster: those whose `lhead` and `ltail` both name it. */
#ifndef AP_ROUTE_CLUSTER_LOOPS_H
#define AP_ROUTE_CLUSTER_LOOPS_H

#include "drawing/drawing.h"

/* Draws each such loop that has `needs_route` on the outside of its cluster's border, where there
 * is most room for it and its label. False if memory ran out. */
bool ap_draw_cluster_loops(ap_drawing *drawing);

#endif
