/* The longest choice of non-decreasing numbers from a sequence of intervals. */
#ifndef AP_LEADERS_CHAIN_H
#define AP_LEADERS_CHAIN_H

#include "geometry/arena.h"
#include "geometry/overlap.h"

/* Flags the intervals of a longest choice; their ends are included. Among such choices it leans
 * to intervals that lie near their `wishes`. O(n log n). False if memory ran out. */
bool ap_longest_chain(const ap_interval *intervals, const double *wishes, size_t count,
                      bool *chosen, ap_arena *scratch);

#endif
