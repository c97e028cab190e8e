/* Arrowheads and labels together, for a drawing with its details. */
#ifndef AP_TIDY_TIDY_H
#define AP_TIDY_TIDY_H

#include "check/labels/padding.h"
#include "drawing/drawing.h"

/* As ap_tidy, and then leaders for the labels whose details allow one. */
ap_status ap_tidy_drawing(ap_drawing *drawing, const ap_tidy_options *options, ap_padding padding,
                          ap_tidy_result *result);

/* The same for a drawing that is to be made readable. Sound labels make way for leaders, and a
 * label that is hidden where the user's angle or distance puts it may go elsewhere. */
ap_status ap_tidy_making_room(ap_drawing *drawing, const ap_tidy_options *options,
                              ap_padding padding, ap_tidy_result *result);

#endif
