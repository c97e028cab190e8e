/* Making room in a sketch: nodes shift, but every node stays before, in line with or after every
 * other on both axes, as it was. */
#ifndef AP_EDIT_FREE_ROOM_H
#define AP_EDIT_FREE_ROOM_H

#include "edit/sketch.h"

/* Settles the tentative nodes, grows clusters around what has changed, and shifts things until that
 * has its room, as far as pins and the order allow. */
ap_status ap_make_room(ap_sketch *sketch);

#endif
