/* Parts of the ink, made ready for many measurements against upright boxes. */
#ifndef AP_CHECK_LABELS_OBSTACLE_H
#define AP_CHECK_LABELS_OBSTACLE_H

#include "drawing/ink.h"

/* A convex solid, or a section of an edge. */
typedef struct {
  ap_box bounds;
  ap_path path; /* empty for a solid that fills its bounds */
  ap_owner_kind kind;
  uint32_t owner;
  uint32_t thing; /* as ap_thing_number gives it */
  float pen;
  float sag; /* of a section: how far it strays from its chord */
  struct {
    uint32_t first, count;
  } slants[4]; /* of a solid: its sides that face each corner of its bounds */
} ap_label_obstacle;

static inline bool ap_obstacle_may_meet(const ap_label_obstacle *obstacle, ap_box region) {
  return ap_box_depth(region, obstacle->bounds) >= -obstacle->pen / 2;
}

/* The obstacle refers to the same points. Its `thing` is left to the caller. */
ap_label_obstacle ap_label_obstacle_of(const ap_ink_part *part);

static inline ap_label_obstacle ap_solid_obstacle(ap_path convex) {
  return ap_label_obstacle_of(&(ap_ink_part){ap_path_bounds(convex), convex, .kind = AP_OF_NODE});
}

/* Distances to a box are negative by at least the depth of an overlap. One that is at least
 * `enough` may be given as any number that is. */
double ap_segment_distance(ap_box box, ap_point from, ap_point to, double enough);

/* A distance above `exact` may be off by the obstacle's sag. */
double ap_obstacle_distance(ap_box box, const ap_label_obstacle *obstacle, double exact,
                            double enough);

/* The area of a solid, or the ink of a section, that lies in the box. */
double ap_obstacle_overlap(ap_box box, const ap_label_obstacle *obstacle);

#endif
