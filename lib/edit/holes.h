/* Taking back the room that deleted things leave. */
#ifndef AP_EDIT_HOLES_H
#define AP_EDIT_HOLES_H

#include "edit/sketch.h"

/* Draws in the borders of the clusters that lost members, where those leave much room empty. A
 * cluster with nothing placed in it loses its box. */
void ap_shrink_clusters(ap_sketch *sketch);

/* Narrows each wide band, right across the drawing, that held a deleted node and is now empty.
 * Does nothing if a node is pinned. */
void ap_close_holes(ap_sketch *sketch);

#endif
