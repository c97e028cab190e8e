/* Making room in a sketch: nodes shift, but every node stays before, in line with or after every
 * other on both axes, as it was. */
#ifndef AP_EDIT_FREE_ROOM_H
#define AP_EDIT_FREE_ROOM_H

#include "edit/sketch.h"

/* Grows clusters around what has changed, and shifts things until that has its room, as far as pins
 * and the order allow. O(n log n), unless very many nodes face each other. False if memory ran out.
 */
bool ap_make_room(ap_sketch *sketch);

#endif
