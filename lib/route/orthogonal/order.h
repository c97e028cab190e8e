/* Orders the parallel segments that share a channel, so that few of them cross. */
#ifndef AP_ROUTE_ORTHOGONAL_ORDER_H
#define AP_ROUTE_ORTHOGONAL_ORDER_H

#include "route/orthogonal/bars.h"

/* Rearranges the set's order, which lists the bars by rising position, and by number where those
 * are equal. No bar leaves its range, no arm turns round, and crossings do not increase. Among
 * equally good orders it keeps close to the given one. */
void ap_ortho_order(ap_ortho_bars *set);

#endif
