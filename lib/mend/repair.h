/* Repairs of false routes whose lines are sound, and stay where they are.
 *
 * Both return false if memory ran out. The caller seats the arrowheads. */
#ifndef AP_MEND_REPAIR_H
#define AP_MEND_REPAIR_H

#include "drawing/drawing.h"

/* Turns round these edges, each of which has one curve. Their arrowheads, and
 * their head and tail labels, change ends. */
bool ap_turn_routes_round(ap_drawing *drawing, const ap_ids *reversed);

/* Leaves a concentrated edge with arrowheads just where its curves reach its nodes. */
bool ap_move_arrowheads_off_forks(ap_drawing *drawing, size_t edge);

#endif
