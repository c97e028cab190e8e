/* Measures of polylines, by which a bend is compared with the route that it replaces. */
#ifndef AP_ENDS_LINES_H
#define AP_ENDS_LINES_H

#include "geometry/curve.h"

/* How far the line goes against the unit vector, adding up all stretches that visibly do. */
double ap_distance_against(ap_path line, ap_point direction);

/* Whether the lines cross or touch anywhere outside the two boxes, which may be empty. */
bool ap_lines_cross(ap_path a, ap_path b, const ap_box ignored[2]);

/* How often the line crosses a closed border. To end on the border is not to cross it. */
size_t ap_count_entries(ap_path line, ap_path border);

/* How far a straight stretch of `line` runs parallel to one of `other`, and within `gap` of it. */
double ap_longest_run_beside(ap_path line, ap_path other, double gap);

double ap_distance_to_line(ap_box box, ap_path line);

/* Whether `after` comes within the clearance of `convex`, touches it or cuts into it, and `before`
 * did not. A line that ran right through it before may cut into it. */
bool ap_encroaches(ap_path before, ap_path after, ap_path convex, double clearance);

#endif
