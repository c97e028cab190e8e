/* Letting old edges and nodes change places where edits have left many needless crossings. */
#ifndef AP_EDIT_RANKED_UNTANGLE_H
#define AP_EDIT_RANKED_UNTANGLE_H

#include "edit/ranked/arrange.h"

/* Finds how few crossings are left if everything may move. If the drawing has far more, makes the
 * moves that gain most until most of the excess is gone. True if anything moved. */
bool ap_untangle_order(ap_arranger *arranger);

#endif
