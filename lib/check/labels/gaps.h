/* How far an upright box is from the ink. The gaps are as in geometry/overlap.h. */
#ifndef AP_CHECK_LABELS_GAPS_H
#define AP_CHECK_LABELS_GAPS_H

#include "check/thresholds.h"
#include "drawing/ink.h"

static inline bool ap_may_meet(const ap_ink_part *part, ap_box region) {
  return ap_box_depth(region, part->bounds) >= -part->pen / 2;
}

/* The part of a label's box where a line strikes its letters out. */
static inline ap_box ap_letters_in(ap_box box) {
  ap_point size = ap_box_size(box);
  return ap_box_around(ap_box_centre(box),
                       (ap_point){ap_max(size.x - 2 * AP_LABEL_GRAZE, size.x / 8),
                                  ap_max(size.y - 2 * AP_LABEL_GRAZE, size.y / 8)});
}

/* Whether a label's box lies across the border of a cluster. */
static inline bool ap_straddles(ap_box box, ap_box cluster) {
  return ap_box_depth(box, cluster) > AP_LABEL_TOUCH &&
         !ap_box_holds(cluster, ap_box_grown(box, -AP_LABEL_TOUCH));
}

/* To a solid's outline, or to a section's centre line. */
double ap_gap_to_part(ap_box box, const ap_ink_part *part, double enough);

/* To the border of a cluster, from inside or from outside. */
static inline double ap_gap_to_border(ap_box box, ap_box cluster) {
  double inset = ap_min(ap_min(box.min.x - cluster.min.x, cluster.max.x - box.max.x),
                        ap_min(box.min.y - cluster.min.y, cluster.max.y - box.max.y));
  return ap_max(-ap_box_depth(box, cluster), inset);
}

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

/* The area of a solid, or the ink of a section, that lies in the box. */
double ap_area_in_box(ap_box box, const ap_ink_part *part);

#endif
