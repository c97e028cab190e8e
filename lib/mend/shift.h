/* Mends a route by shifting a stretch of it sideways, which keeps the look of the base layout's
 * curve. */
#ifndef AP_MEND_SHIFT_H
#define AP_MEND_SHIFT_H

#include "check/proposals.h"
#include "check/routes.h"

/* Gives the defect's edge, which has one curve, the smallest shift that removes the defect and does
 * no harm, if there is one. `stretch` is where the defect lies along it. Stops looking once the
 * judge's work reaches `most_work`. */
bool ap_shift_route(ap_judge *judge, const ap_route_defect *defect, ap_interval stretch,
                    size_t most_work);

#endif
