/* The points at which edges that share a line on purpose part at a sharp angle. */
#ifndef AP_FOLLOW_JUNCTIONS_H
#define AP_FOLLOW_JUNCTIONS_H

#include "follow/marks.h"

/* Fills the list of junctions. The drawing's ink must be up to date. False if memory ran out. */
bool ap_find_junctions(const ap_drawing *drawing, ap_crossings *crossings);

#endif
