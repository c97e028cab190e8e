/* Labels in several rows, one behind another. */
#ifndef AP_LEADERS_STAGGER_H
#define AP_LEADERS_STAGGER_H

#include "arrowplace.h"

#define AP_MAX_LABEL_ROWS 4

/* How many rows the labels need so as not to be far wider than their sites. */
size_t ap_count_rows(const ap_site *sites, size_t count, const ap_row_options *options);

/* As ap_arrange_row, but label i lies in row i % rows. A leader bends, if at all, before the first
 * row, and runs straight through gaps in the rows before its own. O(rows * n log n). */
ap_status ap_arrange_rows(const ap_site *sites, size_t count, size_t rows,
                          const ap_row_options *options, ap_slot *slots, ap_row_result *result);

#endif
