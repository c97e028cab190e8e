/* The leaders of a row, and what came of fitting it into a drawing. */
#ifndef AP_LEADERS_ROW_LEADER_H
#define AP_LEADERS_ROW_LEADER_H

#include "arrowplace.h"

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

#endif
