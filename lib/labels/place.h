/* The label stage, for a drawing with its details. */
#ifndef AP_LABELS_PLACE_H
#define AP_LABELS_PLACE_H

#include "core/drawing.h"
#include "labels/padding.h"

/* As ap_place_labels. `faulty` gets the number of labels that may still collide or be misread. */
ap_status ap_arrange_labels(ap_drawing *drawing, const ap_label_options *options,
                            ap_padding padding, size_t *faulty);

#endif
