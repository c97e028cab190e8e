/* ap_place_row for a whole drawing, with what the released leaders have too few points for. */
#ifndef AP_LEADERS_STAGE_H
#define AP_LEADERS_STAGE_H

#include "drawing/drawing.h"
#include "leaders/row_leader.h"

/* As ap_place_row, and adds the leaders to the drawing. But labels that are far wider than their
 * nodes are staggered over several rows, leaders pass between nodes in other lanes, a title may
 * change to the other side of its cluster, and no row lies on an edge. */
ap_status ap_place_rows(ap_drawing *drawing, const size_t *labels, size_t count, ap_direction side,
                        ap_rows_outcome *outcome);

/* ap_add_leader. The drawing's list of leaders gets the two ends, and its scene the whole line. */
bool ap_add_row_leader(ap_drawing *drawing, size_t label, const ap_row_leader *line, bool in_row);

#endif
