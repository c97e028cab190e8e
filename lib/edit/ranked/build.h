/* Making the hierarchy of a drawing. */
#ifndef AP_EDIT_RANKED_BUILD_H
#define AP_EDIT_RANKED_BUILD_H

#include "edit/ranked/hierarchy.h"

/* Given the sketch, the ranking and the heights, makes the vertices, and puts the old nodes, the
 * old routes and their clusters in their old order. AP_TOO_LARGE if that takes too many vertices.
 * Free the hierarchy even after a failure. */
ap_status ap_build_hierarchy(ap_hierarchy *hierarchy, const ap_drawing *drawing);
void ap_hierarchy_free(ap_hierarchy *hierarchy);

#endif
