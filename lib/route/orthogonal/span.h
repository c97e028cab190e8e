/* Geometry by axis, so that one piece of code serves level and upright segments alike. */
#ifndef AP_ROUTE_ORTHOGONAL_SPAN_H
#define AP_ROUTE_ORTHOGONAL_SPAN_H

#include "geometry/geometry.h"

/* Axis 0 is x and axis 1 is y. */
enum { AP_ORTHO_AXES = 2 };

/* In place of a 32-bit index: no such thing. */
#define AP_ORTHO_NONE UINT32_MAX

/* A closed interval on one axis. */
typedef struct {
  double low, high;
} ap_ortho_span;

static inline double ap_coordinate(ap_point point, int axis) {
  return axis ? point.y : point.x;
}

/* The point at `along` on the axis, and at `across` on the other. */
static inline ap_point ap_point_on(int axis, double along, double across) {
  return axis ? (ap_point){across, along} : (ap_point){along, across};
}

static inline ap_ortho_span ap_span_of(ap_box box, int axis) {
  return (ap_ortho_span){ap_coordinate(box.min, axis), ap_coordinate(box.max, axis)};
}

static inline ap_box ap_box_on(int axis, ap_ortho_span along, ap_ortho_span across) {
  return (ap_box){ap_point_on(axis, along.low, across.low),
                  ap_point_on(axis, along.high, across.high)};
}

static inline ap_ortho_span ap_span_between(double a, double b) {
  return (ap_ortho_span){ap_min(a, b), ap_max(a, b)};
}

static inline ap_ortho_span ap_span_around(double middle, double reach) {
  return (ap_ortho_span){middle - reach, middle + reach};
}

static inline ap_ortho_span ap_span_grown(ap_ortho_span span, double by) {
  return (ap_ortho_span){span.low - by, span.high + by};
}

static inline ap_ortho_span ap_span_common(ap_ortho_span a, ap_ortho_span b) {
  return (ap_ortho_span){ap_max(a.low, b.low), ap_min(a.high, b.high)};
}

static inline ap_ortho_span ap_span_union(ap_ortho_span a, ap_ortho_span b) {
  return (ap_ortho_span){ap_min(a.low, b.low), ap_max(a.high, b.high)};
}

/* Negative for what two spans that are apart have in common. */
static inline double ap_span_length(ap_ortho_span span) {
  return span.high - span.low;
}

static inline double ap_span_middle(ap_ortho_span span) {
  return (span.low + span.high) / 2;
}

static inline double ap_span_end(ap_ortho_span span, bool high) {
  return high ? span.high : span.low;
}

static inline bool ap_span_holds(ap_ortho_span span, double value) {
  return span.low <= value && value <= span.high;
}

static inline bool ap_spans_meet(ap_ortho_span a, ap_ortho_span b) {
  return a.low <= b.high && b.low <= a.high;
}

static inline double ap_span_clamp(ap_ortho_span span, double value) {
  return ap_clamp(value, span.low, span.high);
}

#endif
