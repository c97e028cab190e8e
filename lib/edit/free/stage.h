/* Fitting edits into a drawing whose ranks, if it has any, cannot be rearranged. */
#ifndef AP_EDIT_FREE_STAGE_H
#define AP_EDIT_FREE_STAGE_H

#include "edit/sketch.h"

/* Makes room for what has grown, if the edits allow that, and gives each new node a position that
 * is free as things then stand. */
ap_status ap_refit_freely(ap_sketch blank, ap_drawing *drawing, ap_edits *edits);

#endif
