/* Curves that run along the flow through gates.
 *
 * The shortest line through the gates is found, and cubics are fitted to it, as Dobkin, Gansner,
 * Koutsofios and North do in "Implementing a General-Purpose Edge Router". */
#ifndef AP_EDIT_RANKED_GATES_H
#define AP_EDIT_RANKED_GATES_H

#include "geometry/geometry.h"

/* At y, the curve must lie from `low` to `high`. Either may be infinite. */
typedef struct {
  double y, low, high;
} ap_gate;

typedef AP_LIST(ap_gate) ap_gates;

/* Sorts the gates by y, merges those at one y, and drops those that are not between two heights. */
void ap_tidy_gates(ap_gates *gates, double from, double to);

/* Replaces `line` with the shortest one through tidy gates. O(n^2) at worst. False if memory ran
 * out. */
bool ap_taut_line(const ap_gates *gates, ap_point from, ap_point to, ap_points *line);

/* Replaces `controls` with a smooth chain of cubics that follows the line, and misses no gate by
 * more than AP_GATE_TOLERANCE. The courses at its ends are unit vectors whose y is not negative, or
 * zero if any will do. False if memory ran out. */
#define AP_GATE_TOLERANCE 2.0
bool ap_smooth_line(ap_gates *gates, ap_path line, const ap_point courses[2], ap_points *controls);

/* Where a chain of cubics, along which y never falls, is at a height. */
double ap_chain_x_at(ap_path controls, double y);

#endif
