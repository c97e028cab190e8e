/* Finds the best spacing of a hub's ends among the candidates that do no harm.
 *
 * To test a bend takes far longer than to space the ends, so only the chosen candidates are tested.
 * A harmful one is thrown away with those beyond it, and the ends near it are spaced again. */
#ifndef AP_ENDS_PLAN_H
#define AP_ENDS_PLAN_H

#include "ends/candidates.h"
#include "ends/mover.h"

/* The ends must be in order and studied, with their ranges set. If no plan is harmless, no end
 * moves. False if memory ran out. */
bool ap_plan_and_move(ap_mover *mover, ap_hub *hub);

#endif
