/* The distances, in points, that decide whether a label is read rightly. */
#ifndef AP_CHECK_LABELS_RULES_H
#define AP_CHECK_LABELS_RULES_H

#include "geometry/geometry.h"

/* A label further than this from its owner seems to belong to nothing. */
#define AP_LABEL_REACH 24.0
/* A reader sees a difference of this much between two distances. */
#define AP_PLAINLY_NEARER 1.5
/* Text this near to other text reads as one with it, and this near to a node as its caption. */
#define AP_READS_TOGETHER 5.0
/* With less white than this between them, letters seem to touch a line. */
#define AP_TOUCHING 1.0
/* A label that moves keeps this far inside every rule, as output rounds its coordinates. */
#define AP_RULE_MARGIN 0.4

/* Whether two labels lie squarely above or beside each other, like the lines or the words of one
 * text: they share 30% of the narrower one's width, or half of the lower one's height. */
static inline bool ap_are_aligned(ap_box a, ap_box b, double margin) {
  ap_point shared = ap_box_overlap(a, b);
  return shared.x + margin > 0.3 * ap_min(a.max.x - a.min.x, b.max.x - b.min.x) ||
         shared.y + margin > 0.5 * ap_min(a.max.y - a.min.y, b.max.y - b.min.y);
}

static inline bool ap_are_stacked(ap_box a, ap_box b, double margin) {
  return ap_box_depth(a, b) > -AP_READS_TOGETHER - margin && ap_are_aligned(a, b, margin);
}

#endif
