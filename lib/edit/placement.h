/* Placing nodes one by one, with room made for each. */
#ifndef AP_EDIT_PLACEMENT_H
#define AP_EDIT_PLACEMENT_H

#include "edit/room.h"

/* Leaves each tentative node where it is if that will do. If the sketch has ranks, gives the other
 * nodes the cheapest of many candidates, each tried with its room made. A node is left unplaced if
 * there are no ranks, if its edges have lengths of their own, or if no room can be made. */
ap_status ap_place_nodes(ap_sketch *sketch, ap_room *room);

#endif
