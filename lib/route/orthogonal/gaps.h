/* The room that ordered bars and their labels need from each other and from walls. */
#ifndef AP_ROUTE_ORTHOGONAL_GAPS_H
#define AP_ROUTE_ORTHOGONAL_GAPS_H

#include "route/orthogonal/bars.h"
#include "solve/separation.h"

/* Fills the empty spacing with an item for each bar, and the gaps between neighbours. False if
 * memory ran out. */
bool ap_ortho_list_gaps(ap_axis *spacing, const ap_ortho_bars *set);

#endif
