/* Bringing the rest of a drawing along when its nodes and clusters move. */
#ifndef AP_RELAX_FOLLOW_H
#define AP_RELAX_FOLLOW_H

#include "drawing/drawing.h"

/* Moves each node by its shift, and gives each cluster its group's box, unless that is empty.
 *
 * An edge whose ends move alike, or in ranks nearly so, moves with them, and needs a route only if
 * it then meets something that moved otherwise. Any other edge stays as it is, with its labels, and
 * needs a route. Titles and the frame are the caller's. False if memory ran out, and then the
 * drawing is as it was. */
bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups);

#endif
