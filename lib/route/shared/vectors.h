/* What both routers ask of vectors. */
#ifndef AP_ROUTE_SHARED_VECTORS_H
#define AP_ROUTE_SHARED_VECTORS_H

#include "geometry/geometry.h"

static inline bool ap_is_zero(ap_point vector) {
  return vector.x == 0 && vector.y == 0;
}

static inline ap_point ap_left_of(ap_point direction) {
  return (ap_point){-direction.y, direction.x};
}

/* How wide a box of that size is along a unit vector. */
static inline double ap_extent(ap_point size, ap_point direction) {
  return fabs(size.x * direction.x) + fabs(size.y * direction.y);
}

#endif
