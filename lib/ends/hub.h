/* Spreads the ends that land on one rim. */
#ifndef AP_ENDS_HUB_H
#define AP_ENDS_HUB_H

#include "ends/candidates.h"
#include "ends/mover.h"

/* The hub has its rim and its ends, which are located on it and in any order. `crowded` is set if
 * any of them has a defect. False if memory ran out. */
bool ap_spread_hub(ap_mover *mover, ap_hub *hub, bool *crowded);

#endif
