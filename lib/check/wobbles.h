/* Edges that wobble: they turn one way and the other, though a straight line between their ends is
 * free. dot draws many, so a wobble counts as a defect only where a readable drawing is asked for.
 */
#ifndef AP_CHECK_WOBBLES_H
#define AP_CHECK_WOBBLES_H

#include "drawing/drawing.h"
#include "geometry/list.h"

/* Whether the line turns far enough to each side to be seen as an S. */
bool ap_is_winding(ap_path line);

/* Appends the edges that wobble. Ports, parallel edges and corners are reasons to wind. It updates
 * the ink. False if memory ran out. */
bool ap_list_wobbles(ap_drawing *drawing, ap_ids *edges);

/* Appends the later edge of each parallel pair whose lines are two, but so close that an
 * arrowhead's width does not fit between them. False if memory ran out. */
bool ap_list_close_pairs(const ap_drawing *drawing, ap_ids *edges);

#endif
