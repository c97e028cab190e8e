/* Fitting edits into a drawing that dot made, by the steps of dot's own method: ranks, order,
 * positions, routes. Each step starts from the old drawing. docs/insertion.md describes them. */
#ifndef AP_EDIT_RANKED_STAGE_H
#define AP_EDIT_RANKED_STAGE_H

#include "edit/sketch.h"

/* Places the new nodes and clusters, moves old ones to make room, and routes the edges that follow
 * the ranks. Others that cannot keep their route need one. AP_TOO_LARGE, and nothing has changed,
 * if the work is too much, if new edges have lengths of their own, or if a pinned node would have
 * to move. */
ap_status ap_refit_ranks(ap_sketch sketch, ap_drawing *drawing, ap_edits *edits);

#endif
