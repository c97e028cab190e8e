/* What is wrong with a label. The label stage, the report and the checks all ask here. */
#ifndef AP_CHECK_LABELS_DEFECTS_H
#define AP_CHECK_LABELS_DEFECTS_H

#include "check/labels/measure.h"

/* A label's defects are a set of these. With none it is sound. */
enum {
  AP_COLLIDES = 1 << 0,
  AP_MISREAD = 1 << 1,   /* it is far from its owner, or plainly nearer to a rival */
  AP_ON_BORDER = 1 << 2, /* a cluster's border cuts it */
  AP_STACKED = 1 << 3,   /* it reads as one with another label */
  AP_CAPTIONS = 1 << 4,  /* an edge's label reads as a node's caption */
  AP_AMBIGUOUS = 1 << 5, /* a rival is as near as its owner, or it touches another's edge */
  AP_CRAMPED = 1 << 6,   /* it lacks the padding that the user asked for */

  /* Only these are worth a larger frame, a broken row of labels, or a sound label's position. */
  AP_SERIOUS = AP_COLLIDES | AP_MISREAD | AP_ON_BORDER
};
typedef unsigned ap_label_defects;

/* The defects of a label with this measure. `led` says that a leader joins it to its owner. */
ap_label_defects ap_defects_of(const ap_label_index *nearby, size_t label,
                               const ap_label_measure *measure, bool led);

/* The defects that it would risk by moving there. Each rule is stricter by AP_RULE_MARGIN. */
ap_label_defects ap_risks_of(const ap_label_index *nearby, size_t label,
                             const ap_label_measure *measure, bool led);

/* Measures the label where it is. `measure` may be NULL. */
ap_label_defects ap_present_defects(ap_label_index *nearby, size_t label,
                                    ap_label_measure *measure);

/* Whether the label's defects are a reason to move it. One that was put where it is on purpose,
 * as a title is, leaves only a collision. */
static inline bool ap_should_move(const ap_label *label, ap_label_defects defects) {
  ap_label_defects reasons = label->chosen                   ? AP_COLLIDES
                             : label->kind == AP_LABEL_TITLE ? AP_COLLIDES | AP_CRAMPED
                                                             : ~0U;
  return label->movable && (label->hidden || label->sides.count > 0 || (defects & reasons));
}

#endif
