/* Fitting edits into a drawing that dot made, by the steps of dot's own method: ranks, order,
 * positions, routes. Each step starts from the old drawing. docs/insertion.md describes them. */
#ifndef AP_EDIT_RANKED_STAGE_H
#define AP_EDIT_RANKED_STAGE_H

#include "edit/sketch.h"

/* Whether the method applies: the drawing was made in ranks, and no position or length is given. */
bool ap_can_refit_ranks(const ap_sketch *sketch);

/* Places the new nodes and clusters, moves old ones to make room, and routes the edges that follow
 * the ranks. Others that cannot keep their route need one. On AP_TOO_LARGE nothing has changed. */
ap_status ap_refit_ranks(const ap_sketch *sketch, ap_drawing *drawing, ap_edits *edits);

#endif
