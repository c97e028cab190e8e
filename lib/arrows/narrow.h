/* Range narrowing (section 4.4 of the paper).
 *
 * A safe place (the paper's K) is a place that no other slider's range comes near. A slider never
 * needs a place worse than its safe place, so its range ends there. The paper shrinks whole edges
 * to such ranges. Here they grow from each slider's best place until all hold, which gives ranges
 * no larger and leaves the rest of each edge unexamined. */
#ifndef AP_ARROWS_NARROW_H
#define AP_ARROWS_NARROW_H

#include "arrows/profile.h"

/* Cuts each slider's spans down to its range, and lists the links. */
ap_status ap_narrow_ranges(ap_profiler *profiler);

#endif
