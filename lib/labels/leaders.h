/* The last resort for a label with no sound position beside its owner: a short leader. */
#ifndef AP_LABELS_LEADERS_H
#define AP_LABELS_LEADERS_H

#include "labels/defects.h"

/* Gives leaders to the worst of the labels that have these defects, among those whose details allow
 * it, and moves them further out if they are movable. Outside dense clumps it adds at most six, or
 * one for each ten labels if that is more. `given` holds the labels as the stage found them. The
 * scene must be checked. On failure the labels that have a leader by then keep it. */
ap_status ap_add_label_leaders(ap_drawing *drawing, ap_label_index *nearby,
                               const ap_label_defects *defects, const ap_label *given);

#endif
