/* The edges between one pair of nodes, which must be told apart. */
#ifndef AP_ROUTE_CURVED_BUNDLE_H
#define AP_ROUTE_CURVED_BUNDLE_H

#include "geometry/sort.h"
#include "route/curved/obstacles.h"

typedef struct {
  const ap_keyed *edges; /* by id; visible ones only */
  size_t count;
  ap_connector *const *connectors; /* for each edge of the scene; NULL if it keeps its route */
} ap_bundle;

static inline ap_connector *ap_bundle_connector(ap_bundle bundle, size_t member) {
  return bundle.connectors[bundle.edges[member].id];
}

/* Bows the straight paths of a bundle away from each other and from the routes that stay, far
 * enough for their labels where obstacles allow. False if memory ran out. */
bool ap_bow_bundle(ap_route_obstacles *obstacles, ap_bundle bundle);

#endif
