/* The arrowhead stage, for a drawing with its details. */
#ifndef AP_ARROWS_STAGE_H
#define AP_ARROWS_STAGE_H

#include "core/drawing.h"

/* As ap_place_arrows, but things on different layers do not meet, and on an edge that `stays_near`:
 * - an arrowhead keeps within AP_NEAR_SLIDE of its end, and never slides onto or beside another
 * node;
 * - it goes back more than about its own length only to clear an overlap;
 * - it would rather not stand at the corner of an orthogonal route;
 * - merged arrowheads stay, and count as one. */
ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_result *result);

#endif
