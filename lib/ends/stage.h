/* The edge-end stage: spreads colliding ends round their node, and bends only their last stretch.
 */
#ifndef AP_ENDS_STAGE_H
#define AP_ENDS_STAGE_H

#include "drawing/drawing.h"

typedef struct {
  double margin; /* clearance to seek beyond the pens */
  const bool *settled;
  ap_progress progress;
} ap_ends_options;

typedef struct {
  size_t crowded; /* nodes at which ends had a defect */
  size_t moved;   /* ends whose position or direction changed */
  size_t merged;  /* those of them that now share an arrowhead */
} ap_ends_result;

/* Needs the details. A node whose edges are all `settled` and unchanged is left alone. Near-linear
 * in the number of edges. Returns AP_TOO_LARGE for a heap of edges. On failure the drawing is
 * unchanged. */
ap_status ap_spread_ends(ap_drawing *drawing, const ap_ends_options *options,
                         ap_ends_result *result);

#endif
