/* Polygons that may be concave, such as the borders of nodes. */
#ifndef AP_GEOMETRY_POLYGON_H
#define AP_GEOMETRY_POLYGON_H

#include "geometry/geometry.h"

bool ap_encloses(ap_path polygon, ap_point point);

/* How far a ray runs until it last leaves a polygon; 0 if it never meets it. */
double ap_ray_exit(ap_path polygon, ap_point origin, ap_point direction);

#endif
