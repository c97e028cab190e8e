/* The order that the old drawing gives to the vertices of a hierarchy. */
#ifndef AP_EDIT_RANKED_OLD_ORDER_H
#define AP_EDIT_RANKED_OLD_ORDER_H

#include "edit/ranked/hierarchy.h"

/* Puts the old nodes, the clusters that hold any, and the lanes of the old routes into their tiers.
 * False if memory ran out. */
bool ap_restore_order(ap_hierarchy *hierarchy, const ap_drawing *drawing);

/* Releases each kept edge whose nodes and lanes have not all moved alike. True if there was one. */
bool ap_release_bent_routes(ap_hierarchy *hierarchy);

/* How far a node is from where it was. */
ap_point ap_node_shift(const ap_hierarchy *hierarchy, size_t node);

#endif
