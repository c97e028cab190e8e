/* The label stage. docs/labels.md describes the method. */
#ifndef AP_LABELS_STAGE_H
#define AP_LABELS_STAGE_H

#include "labels/round.h"

/* Indexes a checked drawing, and finds each label's defects. Free the stage even if this fails. */
ap_status ap_label_stage_init(ap_label_stage *stage, ap_drawing *drawing,
                              const ap_label_options *options, ap_padding padding);
void ap_label_stage_free(ap_label_stage *stage);

/* Finds the defects again. Call this when others have moved arrowheads or labels. */
ap_status ap_refresh_label_stage(ap_label_stage *stage);

/* Moves the labels that have defects to positions beside their owners. On failure they are where
 * the stage found them. */
ap_status ap_arrange_labels(ap_label_stage *stage);

/* Gives leaders to labels that still collide or are misread, among those whose details allow it. On
 * failure the labels that have a leader by then keep it. */
ap_status ap_lead_labels(ap_label_stage *stage);

#endif
