/* Mends a route by shifting a stretch of it sideways, which keeps the look of the base layout's
 * curve. */
#ifndef AP_MEND_SHIFT_H
#define AP_MEND_SHIFT_H

#include "mend/harm.h"

/* Gives the guard's edge the smallest shift that removes the target and does no harm, if there is
 * one. Stops looking once the inspector's work reaches `most_work`. The caller seats the
 * arrowheads. */
bool ap_shift_route(ap_route_guard *guard, size_t most_work);

#endif
