/* Ordering a whole hierarchy anew, where single moves cannot undo its crossings. */
#ifndef AP_EDIT_RANKED_SWEEP_H
#define AP_EDIT_RANKED_SWEEP_H

#include "edit/ranked/arrange.h"

/* Sweeps down and up from the present order and from a few others, sorting each tier by the
 * barycentres of its neighbours in the last, and keeps the order that crosses least. Clusters, and
 * nodes with an edge within their rank, keep their order among themselves. Nothing is then held to
 * its old position or route.
 */
void ap_sweep_order(ap_arranger *arranger);

#endif
