/* Fitting the edits of a graph into its old drawing. docs/insertion.md describes the method. */
#ifndef AP_EDIT_STAGE_H
#define AP_EDIT_STAGE_H

#include "edit/edits.h"

/* Sets the drawing's flow: to the edits' own if the old nodes lie in ranks, and else to zero. */
ap_status ap_find_flow(ap_drawing *drawing, ap_edits *edits);

/* Places the new nodes and clusters, in ranks if the drawing has a flow, and shifts the old ones
 * that are not fixed to make room. Edges and labels follow, and an edge that cannot follow needs a
 * route. The frame is the caller's. After a failure the drawing is whole, but may
 * overlap. */
ap_status ap_update_drawing(ap_drawing *drawing, ap_edits *edits);

#endif
