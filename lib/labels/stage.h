/* The label stage. docs/labels.md describes the method. */
#ifndef AP_LABELS_STAGE_H
#define AP_LABELS_STAGE_H

#include "core/drawing.h"
#include "labels/defects.h"

/* As ap_place_labels, for a drawing with its details and its index. `defects` holds those of each
 * label, and is kept up to date. */
ap_status ap_arrange_labels(ap_drawing *drawing, ap_label_index *nearby,
                            const ap_label_options *options, ap_label_defects *defects);

#endif
