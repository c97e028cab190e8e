/* The lines already in the drawing, which a new route should seldom cross and not run along. */
#ifndef AP_ROUTE_CURVED_TRAFFIC_H
#define AP_ROUTE_CURVED_TRAFFIC_H

#include "route/curved/obstacles.h"

typedef struct {
  ap_point ends[2];
  bool fixed; /* it will not be nudged */
} ap_traffic_segment;

/* Zero it, but for `drawing`, whose ink must be up to date. */
typedef struct {
  const ap_drawing *drawing;            /* its ink has the routes that stay, and their labels */
  AP_LIST(ap_traffic_segment) segments; /* of the paths found so far */
  ap_index index;                       /* of those */
  AP_LIST(ap_traffic_segment) near;     /* what the last query found, of either kind */
  ap_ids found;
  size_t work; /* segments looked at so far */
  bool failed; /* memory ran out in a query, which then found nothing */
} ap_traffic;

/* False if memory ran out. */
bool ap_traffic_add(ap_traffic *traffic, const ap_connector *connector, bool fixed);
void ap_traffic_free(ap_traffic *traffic);

/* What a segment's crossings and shared stretches cost, in points of length. */
double ap_traffic_cost(ap_traffic *traffic, ap_point from, ap_point to);

/* Whether a short segment crosses a fixed one. */
bool ap_crosses_fixed(ap_traffic *traffic, ap_point from, ap_point to);

#endif
