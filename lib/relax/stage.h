/* Relaxing a whole drawing: its nodes with their text and labels, its clusters and its edges. */
#ifndef AP_RELAX_STAGE_H
#define AP_RELAX_STAGE_H

#include "drawing/drawing.h"

typedef struct {
  ap_relax_options options;
  bool only_overlaps;   /* no forces: nodes move only as far as the overlaps need */
  bool clears_edges;    /* nodes also step off the straight edges that pass under them */
  const bool *in_a_row; /* for each node: its xlabel goes on a leader, so needs no room; or NULL */
} ap_relax_stage;

/* `layout` is parallel to the drawing's nodes, edges and clusters, and is used up. It gives the
 * pins and the clusters' padding. Sets `changed`, and then the titles and the frame are the
 * caller's to move. On failure the drawing is as it was. */
ap_status ap_relax_drawing(ap_drawing *drawing, ap_layout *layout, const ap_relax_stage *stage,
                           bool *changed);

#endif
