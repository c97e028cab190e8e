/* The rounded corners that a renderer gives an orthogonal route. */
#ifndef AP_GEOMETRY_CORNERS_H
#define AP_GEOMETRY_CORNERS_H

#include "geometry/geometry.h"

/* Replaces each right angle between a level and an upright stretch of the polyline with an arc. An
 * arc takes at most half of a stretch between two corners. False if memory ran out. */
bool ap_round_corners(ap_points *line, double radius);

/* The offset of the arrowhead's tip along its piece, with or without the arcs. */
double ap_offset_along(ap_path line, const ap_arrow *arrow);

#endif
