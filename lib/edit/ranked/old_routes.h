/* Which old routes still fit a hierarchy once it has been spread. */
#ifndef AP_EDIT_RANKED_OLD_ROUTES_H
#define AP_EDIT_RANKED_OLD_ROUTES_H

#include "edit/ranked/hierarchy.h"

/* Releases each kept edge that cannot move whole, or that would then run into a node or a label,
 * and counts them. False if memory ran out. */
bool ap_release_unfit_routes(ap_hierarchy *hierarchy, const ap_drawing *drawing, size_t *released);

#endif
