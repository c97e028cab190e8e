/* Making room in a sketch: nodes shift, but every node stays before, in line with or after every
 * other on both axes, as it was. */
#ifndef AP_EDIT_ROOM_H
#define AP_EDIT_ROOM_H

#include "edit/spacing.h"

/* Memory for the work, which serves a sketch and all its copies. */
typedef struct {
  ap_order orders[AP_AXES];
  ap_separations spacing;
  ap_variable *variables;
  size_t work; /* things handled so far */
} ap_room;

/* False if memory ran out; free it even then. */
bool ap_room_init(ap_room *room, const ap_sketch *sketch);
void ap_room_free(ap_room *room);

/* Grows clusters around what has changed, and shifts things until that has its room. Edges stretch
 * along. If pins or the order stand in the way, does what it can and returns AP_BLOCKED.
 * O(n log n + p log n) for p points, unless very many nodes face each other. */
ap_outcome ap_make_room(ap_room *room, ap_sketch *sketch);

#endif
