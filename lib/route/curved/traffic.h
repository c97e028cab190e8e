/* The lines already in the drawing, which a new route should seldom cross and not run along. */
#ifndef AP_ROUTE_CURVED_TRAFFIC_H
#define AP_ROUTE_CURVED_TRAFFIC_H

#include "route/curved/obstacles.h"

/* While this is open, the drawing's ink has the paths found so far in place of the stale lines. */
typedef struct {
  ap_drawing *drawing;
  ap_edge *stale; /* the scene's edges as they were */
  ap_ids found;
  size_t work; /* sections looked at so far */
  bool failed; /* memory ran out */
} ap_traffic;

/* Both return false if memory ran out. Close the traffic even then. */
bool ap_open_traffic(ap_traffic *traffic, ap_drawing *drawing);
bool ap_add_traffic(ap_traffic *traffic, const ap_connector *connector);
void ap_close_traffic(ap_traffic *traffic);

/* What a segment's crossings and shared stretches cost, in points of length. */
double ap_traffic_cost(ap_traffic *traffic, ap_point from, ap_point to);

#endif
