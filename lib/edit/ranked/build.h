/* Making the hierarchy of a drawing. */
#ifndef AP_EDIT_RANKED_BUILD_H
#define AP_EDIT_RANKED_BUILD_H

#include "edit/ranked/hierarchy.h"

/* Makes the vertices, and puts the old nodes, the old routes and their clusters in their old order.
 * AP_TOO_LARGE if that takes too many vertices. Free the hierarchy even after a failure. */
ap_status ap_hierarchy_init(ap_hierarchy *hierarchy, const ap_drawing *drawing,
                            const ap_sketch *sketch, const ap_ranking *ranking,
                            const ap_heights *heights);
void ap_hierarchy_free(ap_hierarchy *hierarchy);

#endif
