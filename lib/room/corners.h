/* The round corners of lanes. A fork then turns toward its shared end, and cannot be taken for a
 * crossing. While stages work on a lane its curve is square, with a `corner_radius`. In the result
 * the arcs are part of the curve, as not every renderer would draw them. */
#ifndef AP_ROOM_CORNERS_H
#define AP_ROOM_CORNERS_H

#include "drawing/drawing.h"

/* The radius of a corner, in points. */
#define AP_LANE_RADIUS 6.0

/* Both return false if memory ran out. */

/* Draws the arcs into the curves. The lines, and the arrowheads on them, stay where they are. */
bool ap_round_lanes(ap_drawing *drawing);

/* Takes them out again, and seats the arrowheads. */
bool ap_square_lanes(ap_drawing *drawing);

#endif
