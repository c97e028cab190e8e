/* Points, boxes, hulls and Bezier curves. */
#ifndef AP_GEOMETRY_GEOMETRY_H
#define AP_GEOMETRY_GEOMETRY_H

#include "arrowplace.h"
#include "geometry/list.h"

#include <math.h>

#define AP_PI 3.14159265358979323846

/* How far a polyline may lie from the curve or ellipse it stands for, in points. */
#define AP_FLATNESS 0.1

typedef AP_LIST(ap_point) ap_points;

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double ap_min(double a, double b) {
  return a < b ? a : b;
}

static inline double ap_max(double a, double b) {
  return a > b ? a : b;
}

static inline double ap_clamp(double value, double low, double high) {
  return ap_min(ap_max(value, low), high);
}

static inline ap_point ap_add(ap_point a, ap_point b) {
  return (ap_point){a.x + b.x, a.y + b.y};
}

static inline ap_point ap_sub(ap_point a, ap_point b) {
  return (ap_point){a.x - b.x, a.y - b.y};
}

static inline ap_point ap_scale(ap_point a, double factor) {
  return (ap_point){a.x * factor, a.y * factor};
}

static inline ap_point ap_lerp(ap_point a, ap_point b, double t) {
  return ap_add(a, ap_scale(ap_sub(b, a), t));
}

static inline double ap_dot(ap_point a, ap_point b) {
  return a.x * b.x + a.y * b.y;
}

static inline double ap_cross(ap_point a, ap_point b) {
  return a.x * b.y - a.y * b.x;
}

static inline double ap_length(ap_point a) {
  return sqrt(ap_dot(a, a));
}

static inline double ap_distance(ap_point a, ap_point b) {
  return ap_length(ap_sub(a, b));
}

/* The unit vector along `a`; +x if `a` is zero. */
static inline ap_point ap_unit(ap_point a) {
  double length = ap_length(a);
  return length > 0 ? ap_scale(a, 1 / length) : (ap_point){1, 0};
}

static inline bool ap_is_zero(ap_point vector) {
  return vector.x == 0 && vector.y == 0;
}

static inline ap_point ap_left_of(ap_point direction) {
  return (ap_point){-direction.y, direction.x};
}

/* How wide a box of that size is along a unit vector. */
static inline double ap_extent(ap_point size, ap_point direction) {
  return fabs(size.x * direction.x) + fabs(size.y * direction.y);
}

/* Turns `a` by the angle from +x to the unit vector `direction`. */
static inline ap_point ap_rotate(ap_point a, ap_point direction) {
  return (ap_point){a.x * direction.x - a.y * direction.y, a.x * direction.y + a.y * direction.x};
}

/* The inverse of ap_rotate. */
static inline ap_point ap_unrotate(ap_point a, ap_point direction) {
  return (ap_point){ap_dot(direction, a), ap_cross(direction, a)};
}

static inline ap_point ap_toward_side(ap_direction side) {
  return (ap_point){(side == AP_RIGHT) - (side == AP_LEFT), (side == AP_UP) - (side == AP_DOWN)};
}

/* Whether two segments cross at a point inside both. */
static inline bool ap_segments_cross(const ap_point a[2], const ap_point b[2]) {
  ap_point along_a = ap_sub(a[1], a[0]);
  ap_point along_b = ap_sub(b[1], b[0]);
  return ap_cross(along_a, ap_sub(b[0], a[0])) * ap_cross(along_a, ap_sub(b[1], a[0])) < 0 &&
         ap_cross(along_b, ap_sub(a[0], b[0])) * ap_cross(along_b, ap_sub(a[1], b[0])) < 0;
}

static inline ap_box ap_box_empty(void) {
  return (ap_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline ap_box ap_everywhere(void) {
  return (ap_box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
}

static inline bool ap_box_is_empty(ap_box box) {
  return box.min.x > box.max.x;
}

static inline ap_box ap_box_union(ap_box a, ap_box b) {
  return (ap_box){{ap_min(a.min.x, b.min.x), ap_min(a.min.y, b.min.y)},
                  {ap_max(a.max.x, b.max.x), ap_max(a.max.y, b.max.y)}};
}

static inline ap_box ap_box_with(ap_box box, ap_point point) {
  return ap_box_union(box, (ap_box){point, point});
}

static inline ap_box ap_segment_box(ap_point from, ap_point to) {
  return ap_box_with((ap_box){from, from}, to);
}

static inline ap_box ap_box_grown(ap_box box, double by) {
  return (ap_box){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static inline ap_box ap_box_moved(ap_box box, ap_point by) {
  return (ap_box){ap_add(box.min, by), ap_add(box.max, by)};
}

static inline ap_point ap_box_centre(ap_box box) {
  return ap_lerp(box.min, box.max, 0.5);
}

static inline ap_box ap_box_around(ap_point centre, ap_point size) {
  return (ap_box){ap_sub(centre, ap_scale(size, 0.5)), ap_add(centre, ap_scale(size, 0.5))};
}

/* True too if they only touch. */
static inline bool ap_boxes_meet(ap_box a, ap_box b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline ap_point ap_box_size(ap_box box) {
  return ap_sub(box.max, box.min);
}

static inline bool ap_box_holds(ap_box outer, ap_box inner) {
  return outer.min.x <= inner.min.x && outer.min.y <= inner.min.y && inner.max.x <= outer.max.x &&
         inner.max.y <= outer.max.y;
}

/* How far a point is from a box; 0 if it is inside. */
static inline double ap_point_to_box(ap_point point, ap_box box) {
  return ap_distance(point, (ap_point){ap_clamp(point.x, box.min.x, box.max.x),
                                       ap_clamp(point.y, box.min.y, box.max.y)});
}

/* How far the boxes overlap on each axis; negative by the gap where they do not. */
static inline ap_point ap_box_overlap(ap_box a, ap_box b) {
  return (ap_point){ap_min(a.max.x, b.max.x) - ap_max(a.min.x, b.min.x),
                    ap_min(a.max.y, b.max.y) - ap_max(a.min.y, b.min.y)};
}

/* The least move along one axis that parts the boxes; negative if they are apart. */
static inline double ap_box_depth(ap_box a, ap_box b) {
  return ap_min(ap_min(a.max.x - b.min.x, b.max.x - a.min.x),
                ap_min(a.max.y - b.min.y, b.max.y - a.min.y));
}

/* Writes the corners counter-clockwise. */
static inline void ap_box_corners(ap_box box, ap_point corners[4]) {
  corners[0] = box.min;
  corners[1] = (ap_point){box.max.x, box.min.y};
  corners[2] = box.max;
  corners[3] = (ap_point){box.min.x, box.max.y};
}

static inline ap_box ap_body_box(const ap_body *body) {
  return ap_box_around(body->centre, body->size);
}

/* The least box of the group that has `content` in it. */
ap_box ap_group_box(const ap_group *group, ap_box content);

ap_box ap_path_bounds(ap_path path);
double ap_path_length(ap_path path);

/* The point at a distance along a polyline, and the unit vector of its course there. */
ap_point ap_path_at(ap_path path, double distance, ap_point *course);

/* How far `point` is from a polyline; `along` gets the distance along it to the nearest point. */
double ap_path_distance(ap_path path, ap_point point, double *along);

static inline ap_point ap_nearest_on_line(ap_path line, ap_point point) {
  double along = 0;
  ap_point course;
  ap_path_distance(line, point, &along);
  return ap_path_at(line, along, &course);
}

/* Writes the convex hull of `points` to `hull`, counter-clockwise, and returns its size.
 * `points` is sorted in passing; `hull` needs room for count + 1. O(n log n). */
size_t ap_convex_hull(ap_point *points, size_t count, ap_point *hull);

/* Appends a polygon around the ellipse, within AP_FLATNESS of it. False if memory ran out. */
bool ap_flatten_ellipse(ap_point centre, ap_point radii, ap_points *out);

static inline ap_point ap_bezier_at(const ap_point controls[4], double t) {
  double u = 1 - t;
  ap_point ends = ap_add(ap_scale(controls[0], u * u * u), ap_scale(controls[3], t * t * t));
  ap_point handles = ap_add(ap_scale(controls[1], u), ap_scale(controls[2], t));
  return ap_add(ends, ap_scale(handles, 3 * t * u));
}

/* How many equal steps of the parameter keep a cubic's chords within AP_FLATNESS of it. */
size_t ap_bezier_steps(const ap_point controls[4]);

/* Appends the points after the first of a polyline along the cubic. False if memory ran out. */
bool ap_flatten_bezier(const ap_point controls[4], ap_points *out);

/* Writes the control points of the part of the cubic from parameter `from` to `to`. */
void ap_bezier_part(const ap_point controls[4], double from, double to, ap_point part[4]);

#endif
