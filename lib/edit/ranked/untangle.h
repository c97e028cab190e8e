/* Letting old edges and nodes change places where edits have left many needless crossings. */
#ifndef AP_EDIT_RANKED_UNTANGLE_H
#define AP_EDIT_RANKED_UNTANGLE_H

#include "edit/ranked/arrange.h"

/* Moves edges, nodes and small groups to where they cross least, and keeps the result only if it
 * has far fewer crossings. If an order that is found anew has plainly fewer still, takes that. */
void ap_untangle_order(ap_hierarchy *hierarchy);

#endif
