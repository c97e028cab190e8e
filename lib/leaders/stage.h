/* ap_place_row for a whole drawing, with what the released leaders have too few points for. */
#ifndef AP_LEADERS_STAGE_H
#define AP_LEADERS_STAGE_H

#include "drawing/drawing.h"

/* A step aside from the node, and then two right angles. */
#define AP_ROW_LEADER_POINTS 5

typedef struct {
  ap_point points[AP_ROW_LEADER_POINTS];
  size_t count;
} ap_row_leader;

typedef enum {
  AP_ROWS_PLACED = AP_ROW_PLACED,
  AP_ROWS_NOT_IN_LINE = AP_ROW_NOT_IN_LINE,
  AP_ROWS_BLOCKED = AP_ROW_BLOCKED,
  AP_ROWS_ACROSS_EDGES /* at any height that its leaders can reach, the row would lie on edges */
} ap_rows_outcome;

/* As ap_place_row, and adds the leaders to the drawing. But labels that are far wider than their
 * nodes are staggered over several rows, leaders pass between nodes in other lanes, a title may
 * change to the other side of its cluster, and no row lies on an edge. */
ap_status ap_place_rows(ap_drawing *drawing, const size_t *labels, size_t count, ap_direction side,
                        ap_rows_outcome *outcome);

/* ap_add_leader. The drawing's list of leaders gets the two ends, and its scene the whole line. */
bool ap_add_row_leader(ap_drawing *drawing, size_t label, const ap_row_leader *line, bool in_row);

#endif
