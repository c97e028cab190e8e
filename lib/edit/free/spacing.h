/* The space that the things of a sketch need from each other, as gaps between their shifts on one
 * axis.
 *
 * What has changed gets all the space that it wants. Between other things, space may be used up
 * down to that much, and what was already tighter gets no tighter. */
#ifndef AP_EDIT_FREE_SPACING_H
#define AP_EDIT_FREE_SPACING_H

#include "edit/free/order.h"
#include "solve/separation.h"

/* Replaces the gaps, which lie between the variables of the order. Settle AP_ALONG first: it leaves
 * to AP_ACROSS the overlaps that are cheaper to undo there. False if memory ran out. */
bool ap_find_spacing(const ap_sketch *sketch, const ap_order orders[AP_SKETCH_AXES], int axis,
                     ap_axis *shifts);

#endif
