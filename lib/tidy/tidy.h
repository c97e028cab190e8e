/* Arrowheads and labels together, for a drawing with its details. */
#ifndef AP_TIDY_TIDY_H
#define AP_TIDY_TIDY_H

#include "check/labels/padding.h"
#include "drawing/drawing.h"

/* As ap_tidy, and then leaders for the labels whose details allow one. Where it `makes_room`, sound
 * labels make way for leaders, and a label that is hidden where the user's angle or distance puts
 * it may go elsewhere. */
ap_status ap_tidy_drawing(ap_drawing *drawing, const ap_tidy_options *options, ap_padding padding,
                          bool makes_room, ap_tidy_result *result);

#endif
