/* Relaxing a whole drawing: its nodes with their text and labels, its clusters and its edges. */
#ifndef AP_RELAX_STAGE_H
#define AP_RELAX_STAGE_H

#include "core/drawing.h"

/* `layout` is parallel to the drawing's nodes, edges and clusters, and is used up. It gives the
 * pins and the clusters' padding. Titles and the frame are the caller's to move. */
ap_status ap_relax_drawing(ap_drawing *drawing, ap_layout *layout, const ap_relax_options *options);

#endif
