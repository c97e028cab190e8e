/* The part of a search's linear program that its newest row can disturb. */
#ifndef AP_ARROWS_ROWS_H
#define AP_ARROWS_ROWS_H

#include "arrows/lp.h"

/* The most constraints that one branch of the search may add. */
#define AP_MAX_ROWS 32

typedef struct {
  ap_row rows[AP_MAX_ROWS];
  uint32_t members[2 * AP_MAX_ROWS];   /* by variable: its number in the rows given */
  ap_interval bounds[2 * AP_MAX_ROWS]; /* the caller's to fill */
  ap_program program;
} ap_linked_rows;

/* Makes a program of the last row and those that shared variables join to it. */
void ap_link_rows(const ap_row *rows, size_t count, ap_linked_rows *linked);

#endif
