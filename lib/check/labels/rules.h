/* When two labels read as one. */
#ifndef AP_CHECK_LABELS_RULES_H
#define AP_CHECK_LABELS_RULES_H

#include "check/thresholds.h"
#include "geometry/geometry.h"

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
