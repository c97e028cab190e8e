/* What a bend does to the labels near it. Each function looks at the editor's latest bend. */
#ifndef AP_ENDS_LABELS_H
#define AP_ENDS_LABELS_H

#include "check/labels/rules.h"
#include "ends/editor.h"

/* A line that is further than this from a label has no bearing on how the label is read. */
#define AP_LABEL_CLAIM AP_LABEL_REACH

/* Whether the bend comes onto a label that is not its own, or so near as to pass for its owner. */
bool ap_claims_label(const ap_editor *editor, size_t label);

/* Sets `spoils` if the bend cuts into its own edge's label, or leaves it behind.
 * False if memory ran out. */
bool ap_leaves_own_label(ap_editor *editor, size_t label, bool *spoils);

#endif
