/* The closed line on which ends land, measured counter-clockwise: the border of a node, a cell or
 * a cluster. */
#ifndef AP_ENDS_RIM_H
#define AP_ENDS_RIM_H

#include "geometry/geometry.h"

typedef struct {
  ap_point start, along; /* `along` is a unit vector */
  double position, length;
} ap_rim_side;

/* A zeroed rim is empty; free `sides.items` to end one. */
typedef struct {
  AP_LIST(ap_rim_side) sides;
  double length;
  ap_box bounds;
  ap_box core; /* the line down the middle of the bounds */
} ap_rim;

/* Sides of no length are left out, so there may be none. False if memory ran out. */
bool ap_rim_set(ap_rim *rim, ap_path border);

/* The point at a position, which may lie outside one turn, and the unit normal out of it. */
ap_point ap_rim_at(const ap_rim *rim, double position, ap_point *normal);

/* The position nearest to `point`. `height` gets the distance, negative inside the rim. */
double ap_rim_locate(const ap_rim *rim, ap_point point, double *height);

/* The unit vector from the core through `point`. Unlike the normal, it turns smoothly. */
ap_point ap_rim_radial(const ap_rim *rim, ap_point point);

/* Where a line along the unit vector `course` crosses a closed border, nearest to `point`. */
bool ap_meet_border(ap_path border, ap_point point, ap_point course, ap_point *meeting);

#endif
