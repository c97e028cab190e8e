/* The points at which edges that share a line on purpose part at a sharp angle. */
#ifndef AP_FOLLOW_JUNCTIONS_H
#define AP_FOLLOW_JUNCTIONS_H

#include "follow/marks.h"

/* Fills the list of junctions. The drawing's ink must be up to date. */
ap_status ap_find_junctions(const ap_drawing *drawing, ap_crossings *crossings);

/* The number of the edge's first junction, or of the next edge's if it has none. O(log n). */
size_t ap_first_junction(const ap_crossings *crossings, size_t edge);

bool ap_has_junction_in(const ap_crossings *crossings, size_t edge, ap_box box);

#endif
