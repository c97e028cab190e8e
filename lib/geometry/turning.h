/* How much a line turns. A changed route that turns more to both sides has grown a hook. */
#ifndef AP_GEOMETRY_TURNING_H
#define AP_GEOMETRY_TURNING_H

#include "geometry/geometry.h"

/* Both are in degrees. */
typedef struct {
  double total;
  double lesser; /* to the left or to the right, whichever is less */
} ap_turning;

/* Measures over steps of at least `least_step` points, which evens out smaller kinks. */
ap_turning ap_turning_of(ap_path line, double least_step);

#endif
