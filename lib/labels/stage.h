/* The label stage. docs/labels.md describes the method. */
#ifndef AP_LABELS_STAGE_H
#define AP_LABELS_STAGE_H

#include "labels/round.h"

/* Finds the defects of each label in a checked drawing. If it `makes_room`, it frees the labels
 * that the user's angle or distance puts on something. Free the stage even if this fails. */
ap_status ap_label_stage_init(ap_label_stage *stage, ap_drawing *drawing,
                              const ap_label_options *options, ap_padding padding, bool makes_room);
void ap_label_stage_free(ap_label_stage *stage);

bool ap_any_label_has(const ap_label_stage *stage, ap_label_defects defects);

/* Finds the defects again, once the index has noticed what others have moved. */
ap_status ap_refresh_label_stage(ap_label_stage *stage);

/* Moves the labels that have defects to positions beside their owners. On failure they are where
 * the stage found them. */
ap_status ap_arrange_labels(ap_label_stage *stage);

/* Gives leaders to labels that still collide or are misread, among those whose details allow it. On
 * failure the labels that have a leader by then keep it. */
ap_status ap_lead_labels(ap_label_stage *stage);

#endif
