/* The label stage, for a drawing with its details. */
#ifndef AP_LABELS_STAGE_H
#define AP_LABELS_STAGE_H

#include "core/drawing.h"
#include "labels/defects.h"

/* As ap_place_labels, with the drawing's nearby. `left` gets what is still wrong. */
ap_status ap_arrange_labels(ap_drawing *drawing, ap_label_index *nearby,
                            const ap_label_options *options, ap_label_tally *left);

#endif
