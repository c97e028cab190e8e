/* The arrowhead stage, for a drawing with its details. */
#ifndef AP_ARROWS_PLACE_H
#define AP_ARROWS_PLACE_H

#include "core/drawing.h"

/* As ap_place_arrows. */
ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_result *result);

#endif
