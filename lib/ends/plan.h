/* Spaces the ends of a hub, and again with shorter ranges until no bend is blocked. */
#ifndef AP_ENDS_PLAN_H
#define AP_ENDS_PLAN_H

#include "ends/candidates.h"
#include "ends/editor.h"

/* The ends must be in order and studied, with their ranges set. If no plan will do, none moves.
 * False if memory ran out. */
bool ap_plan_and_move(ap_editor *editor, ap_hub *hub);

#endif
