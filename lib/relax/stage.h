/* Relaxing a whole drawing: its nodes with their text and labels, its clusters and its edges. */
#ifndef AP_RELAX_STAGE_H
#define AP_RELAX_STAGE_H

#include "drawing/drawing.h"
#include "relax/request.h"

/* `layout` is parallel to the drawing's nodes, edges and clusters, and is used up. It gives the
 * pins and the clusters' padding. The request's arrays are filled in here. `in_a_row` flags the
 * nodes whose xlabels go on leaders and need no room, or is NULL. Sets `changed`, and then the
 * frame is the caller's to move. On failure the drawing is as it was. */
ap_status ap_relax_drawing(ap_drawing *drawing, ap_layout *layout, ap_relax_request request,
                           const bool *in_a_row, bool *changed);

#endif
