/* The overlap predicates that every stage and the report share.
 *
 * The gap between two convex things is the widest strip, parallel to a face of either, that parts
 * them; it is negative by the depth of an overlap. A positive gap is at most the true distance and
 * at least half of it, since a sharp corner of a shape gets a blunt face of its own. */
#ifndef AP_GEOMETRY_OVERLAP_H
#define AP_GEOMETRY_OVERLAP_H

#include "geometry/geometry.h"

#define AP_SHAPE_CORNERS 16
#define AP_SHAPE_FACES (AP_SHAPE_CORNERS + 4)

/* The shape lies where dot(normal, point) <= offset. */
typedef struct {
  ap_point normal;
  double offset;
} ap_face;

/* A small convex polygon made ready for many tests. */
typedef struct {
  size_t corner_count, face_count;
  ap_point corners[AP_SHAPE_CORNERS];
  ap_face faces[AP_SHAPE_FACES];
} ap_shape;

/* The numbers strictly between `from` and `to`. */
typedef struct {
  double from, to;
} ap_interval;

/* How far a stroke's ink counts beyond its centre line: a pen up to 1 point is a bare line. */
static inline double ap_ink(double pen) {
  return ap_max(0, (pen - 1) / 2);
}

/* Narrows `interval` to the x at which gap + rate * x is below `clearance`. */
static inline void ap_keep_closer(ap_interval *interval, double gap, double rate,
                                  double clearance) {
  if (rate > 1e-12) {
    interval->to = ap_min(interval->to, (clearance - gap) / rate);
  } else if (rate < -1e-12) {
    interval->from = ap_max(interval->from, (clearance - gap) / rate);
  } else if (gap >= clearance) {
    *interval = (ap_interval){INFINITY, -INFINITY};
  }
}

/* The least dot(normal, point) over `count` points, of which there is at least one. */
static inline double ap_lowest(const ap_point *points, size_t count, ap_point normal) {
  double lowest = ap_dot(normal, points[0]);
  for (size_t i = 1; i < count; i++) {
    lowest = ap_min(lowest, ap_dot(normal, points[i]));
  }
  return lowest;
}

/* `convex` is not empty. One with too many corners is replaced by a polygon around it. */
void ap_shape_init(ap_shape *shape, ap_path convex);

/* Turns `shape` about the origin toward `direction`, then moves the origin to `origin`. */
void ap_shape_place(const ap_shape *shape, ap_point origin, ap_point direction, ap_shape *placed);

static inline ap_path ap_shape_outline(const ap_shape *shape) {
  return (ap_path){shape->corners, shape->corner_count};
}

/* Whether the gap to `convex`, a polygon, segment or point, is below `clearance`. */
bool ap_overlaps(const ap_shape *shape, ap_path convex, double clearance);

/* The gap between a box and `convex`, or some number that is at least `enough`. */
double ap_box_gap(ap_box box, ap_path convex, double enough);

/* These three give the true distance from a box, which is negative by at least the depth of an
 * overlap. One that is at least `enough` may be given as any number that is. */
double ap_gap_to_segment(ap_box box, const ap_point ends[2], double enough);
double ap_gap_to_line(ap_box box, ap_path line, double enough);
double ap_gap_to_outline(ap_box box, ap_path convex, double enough);

/* The true distance between a box and `convex`; 0 if they meet. */
static inline double ap_box_distance(ap_box box, ap_path convex) {
  return ap_max(0, ap_gap_to_outline(box, convex, INFINITY));
}

/* The area of a polygon, or the length of a segment, that lies in the box. */
double ap_share_in_box(ap_box box, ap_path convex);

/* With `shape` moved by x * step, finds the x at which the gap to `convex` is below each of two
 * clearances, the wider first. False if no x from 0 to `length` comes within the wider. */
bool ap_sweep(const ap_shape *shape, ap_point step, double length, ap_path convex,
              const double clearances[2], ap_interval within[2]);

#endif
