/* The arrowhead stage, for a drawing with its details. */
#ifndef AP_ARROWS_STAGE_H
#define AP_ARROWS_STAGE_H

#include "arrows/problem.h"

/* As ap_place_arrows, for a checked scene. Things on different layers do not meet, and an edge that
 * `stays_near` has the default range of docs/arrowheads.md. */
ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope, ap_arrow_result *result);

#endif
