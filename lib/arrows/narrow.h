/* Range narrowing (section 4.4 of the paper).
 *
 * A safe position (the paper's K) is a position that no other slider's range comes near. A slider
 * never needs a position worse than its safe position, so its range ends there. The paper shrinks
 * whole edges to such ranges. Here they grow from each slider's best position until all hold, which
 * gives ranges no larger and leaves the rest of each edge unexamined. */
#ifndef AP_ARROWS_NARROW_H
#define AP_ARROWS_NARROW_H

#include "arrows/problem.h"

/* Cuts each slider's spans down to its range, and lists the links. */
ap_status ap_narrow_ranges(ap_problem *problem);

#endif
