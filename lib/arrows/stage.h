/* The arrowhead stage, for a drawing with its details. */
#ifndef AP_ARROWS_STAGE_H
#define AP_ARROWS_STAGE_H

#include "arrows/problem.h"

/* As ap_place_arrows, but things on different layers do not meet. On an edge that `stays_near`:
 * - only an arrowhead with a defect slides, and not one that is merged, at a cell, or in line with
 *   another;
 * - it goes only where it overlaps no obstacle and its tip is clear of other edges;
 * - it goes at least 60% of its length and at most AP_NEAR_SLIDE, never past the middle of its
 * edge, and never beside another node;
 * - it would rather not stand at the corner of an orthogonal route. */
ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope, ap_arrow_result *result);

#endif
