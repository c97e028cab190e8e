/* Edges from a node to itself. */
#ifndef AP_ROUTE_CURVED_LOOPS_H
#define AP_ROUTE_CURVED_LOOPS_H

#include "route/curved/bundle.h"

/* Nests a node's loops on its freest side, or on the side of their ports. The path of each is then
 * a finished chain of cubics. A loop between ports on different sides gets no path, to be
 * routed as any other edge. False if memory ran out. */
bool ap_nest_loops(ap_route_obstacles *obstacles, ap_bundle loops);

#endif
