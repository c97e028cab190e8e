/* Chains of cubic Bezier curves, measured along the polylines that stand for them. */
#ifndef AP_GEOMETRY_CURVE_H
#define AP_GEOMETRY_CURVE_H

#include "arrowplace_drawing.h"
#include "geometry/geometry.h"

static inline ap_path ap_path_of(const ap_points *points) {
  return (ap_path){points->items, points->count};
}

static inline ap_point ap_path_end(ap_path path, int end) {
  return path.points[end == AP_HEAD ? path.count - 1 : 0];
}

/* The curve of a chain that runs from tip to tip, with whatever arrowheads its edge has. */
static inline ap_curve ap_curve_along(ap_path controls) {
  return (ap_curve){
      controls, {ap_path_end(controls, AP_TAIL), ap_path_end(controls, AP_HEAD)}, {true, true}};
}

/* Those that fill a list return false if memory ran out. */

/* Extends a chain by a straight cubic, or starts an empty one. */
bool ap_chain_line_to(ap_points *controls, ap_point to);

/* Replaces `line` with a polyline along the chain. */
bool ap_flatten_chain(ap_path controls, ap_points *line);

/* Replaces `line` with a polyline along the curve from tip to tip. */
bool ap_flatten_curve(const ap_curve *curve, ap_points *line);

double ap_chain_length(ap_path controls);

/* Replaces `part` with the stretch of the chain between two distances from its start. */
bool ap_chain_part(ap_path controls, double from, double to, ap_points *part);

/* Shortens a chain at its tail or its head. Only the stretch that goes is measured. */
void ap_cut_chain(ap_points *controls, int end, double distance);

/* The parameter at which a cubic has run so far, or 1 if it is shorter. */
double ap_bezier_parameter(const ap_point cubic[4], double distance);

void ap_reverse_points(ap_point *points, size_t count);

/* From a glyph's tip to its base; 0 for an end that has none. */
double ap_glyph_reach(ap_path glyph);

/* The point so far along a polyline from its tail or its head. */
ap_point ap_point_before_end(ap_path line, int end, double distance);

#endif
