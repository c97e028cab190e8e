#include "geometry/overlap.h"

#include <string.h>

/* The polygon whose sides touch `convex` from evenly spread directions. */
static size_t enclose(ap_path convex, ap_point corners[AP_SHAPE_CORNERS]) {
  const double angle = 2 * AP_PI / AP_SHAPE_CORNERS;
  ap_point crossings[AP_SHAPE_CORNERS];
  for (size_t i = 0; i < AP_SHAPE_CORNERS; i++) {
    ap_point a = {cos(angle * (double)i), sin(angle * (double)i)};
    ap_point b = {cos(angle * (double)(i + 1)), sin(angle * (double)(i + 1))};
    double along_a = ap_lowest(convex.points, convex.count, a);
    double along_b = ap_lowest(convex.points, convex.count, b);
    ap_point crossing = {along_a * b.y - along_b * a.y, along_b * a.x - along_a * b.x};
    crossings[i] = ap_scale(crossing, 1 / ap_cross(a, b));
  }
  ap_point hull[AP_SHAPE_CORNERS + 1];
  size_t count = ap_convex_hull(crossings, AP_SHAPE_CORNERS, hull);
  memcpy(corners, hull, count * sizeof *hull);
  return count;
}

static void add_face(ap_shape *shape, ap_point normal) {
  if (shape->face_count < AP_SHAPE_FACES) {
    double offset = -ap_lowest(shape->corners, shape->corner_count, ap_scale(normal, -1));
    shape->faces[shape->face_count++] = (ap_face){normal, offset};
  }
}

void ap_shape_init(ap_shape *shape, ap_path convex) {
  size_t count = convex.count;
  if (count > AP_SHAPE_CORNERS) {
    count = enclose(convex, shape->corners);
  } else {
    memcpy(shape->corners, convex.points, count * sizeof *convex.points);
  }
  shape->corner_count = count;
  shape->face_count = 0;
  const ap_point *corners = shape->corners;
  if (count < 3) {
    ap_point normal = ap_unit(ap_sub(corners[count - 1], corners[0]));
    for (int turn = 0; turn < 4; turn++, normal = (ap_point){-normal.y, normal.x}) {
      add_face(shape, normal);
    }
    return;
  }
  ap_point before = ap_unit(ap_sub(corners[0], corners[count - 1]));
  for (size_t i = 0; i < count; i++) {
    ap_point after = ap_unit(ap_sub(corners[(i + 1) % count], corners[i]));
    if (ap_dot(before, after) < -0.501) { /* sharper than 60 degrees */
      add_face(shape, ap_unit(ap_sub(before, after)));
    }
    add_face(shape, (ap_point){after.y, -after.x});
    before = after;
  }
}

void ap_shape_place(const ap_shape *shape, ap_point origin, ap_point direction, ap_shape *placed) {
  placed->corner_count = shape->corner_count;
  placed->face_count = shape->face_count;
  for (size_t i = 0; i < shape->corner_count; i++) {
    placed->corners[i] = ap_add(origin, ap_rotate(shape->corners[i], direction));
  }
  for (size_t i = 0; i < shape->face_count; i++) {
    ap_point normal = ap_rotate(shape->faces[i].normal, direction);
    placed->faces[i] = (ap_face){normal, shape->faces[i].offset + ap_dot(normal, origin)};
  }
}

/* Finds the gap across side `side` of `convex`. False if the side has no length. */
static bool gap_across(const ap_shape *shape, ap_path convex, size_t side, ap_face *gap) {
  ap_point start = convex.points[side];
  ap_point along = ap_sub(convex.points[side + 1 < convex.count ? side + 1 : 0], start);
  double length = ap_length(along);
  if (length < 1e-9) {
    return false;
  }
  ap_point normal = ap_scale((ap_point){along.y, -along.x}, 1 / length);
  double lowest = ap_lowest(shape->corners, shape->corner_count, normal);
  *gap = (ap_face){normal, lowest - ap_dot(normal, start)};
  return true;
}

bool ap_overlaps(const ap_shape *shape, ap_path convex, double clearance) {
  for (size_t i = 0; i < shape->face_count; i++) {
    const ap_face *face = &shape->faces[i];
    if (ap_lowest(convex.points, convex.count, face->normal) - face->offset >= clearance) {
      return false;
    }
  }
  for (size_t side = 0; side < convex.count; side++) {
    ap_face gap;
    if (gap_across(shape, convex, side, &gap) && gap.offset >= clearance) {
      return false;
    }
  }
  return true;
}

double ap_box_gap(ap_box box, ap_path convex, double enough) {
  double gap = -ap_box_depth(box, ap_path_bounds(convex));
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_scale(ap_box_size(box), 0.5);
  for (size_t side = 0; side < convex.count && gap < enough; side++) {
    ap_point start = convex.points[side];
    ap_point along = ap_sub(convex.points[side + 1 < convex.count ? side + 1 : 0], start);
    double beyond =
        ap_cross(ap_sub(centre, start), along) - half.x * fabs(along.y) - half.y * fabs(along.x);
    double squared = ap_dot(along, along);
    /* Compares beyond / sqrt(squared) with the gap, taking the root only if it is wider. */
    if (squared > 1e-18 && beyond * fabs(beyond) > gap * fabs(gap) * squared) {
      gap = beyond / sqrt(squared);
    }
  }
  return gap;
}

/* From a box with these half sides about the origin. */
static double squared_distance(ap_point half, ap_point point) {
  ap_point away = {ap_max(fabs(point.x) - half.x, 0), ap_max(fabs(point.y) - half.y, 0)};
  return ap_dot(away, away);
}

/* Of the box's corners, only the one nearest to the segment's line can be nearer than its ends. */
inline double ap_gap_to_segment(ap_box box, const ap_point ends[2], double enough) {
  double gap = -ap_box_depth(box, ap_segment_box(ends[0], ends[1]));
  if (gap >= enough) {
    return gap;
  }
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_sub(box.max, centre);
  ap_point along = ap_sub(ends[1], ends[0]);
  ap_point from = ap_sub(ends[0], centre);
  double length = ap_length(along);
  double offset = ap_cross(along, from);
  if (length > 1e-9) {
    double beyond = (fabs(offset) - half.x * fabs(along.y) - half.y * fabs(along.x)) / length;
    gap = ap_max(gap, beyond);
    if (gap <= 0 || gap >= enough) {
      return gap;
    }
    ap_point corner = {copysign(half.x, -along.y * offset), copysign(half.y, along.x * offset)};
    double passed = ap_dot(ap_sub(corner, from), along);
    if (beyond > 0 && passed >= 0 && passed <= length * length) {
      return beyond;
    }
  }
  return gap <= 0 ? gap
                  : sqrt(ap_min(squared_distance(half, from),
                                squared_distance(half, ap_add(from, along))));
}

/* The nearest point is a corner of the outline, or lies on the side that parts the two most. */
double ap_gap_to_outline(ap_box box, ap_path convex, double enough) {
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_sub(box.max, centre);
  ap_point side[2] = {convex.points[0], convex.points[0]};
  ap_box bounds = ap_box_empty();
  double corner = INFINITY;  /* squared */
  double widest = -INFINITY; /* squared, with its sign */
  ap_point from = convex.points[convex.count - 1];
  for (size_t i = 0; i < convex.count; from = convex.points[i++]) {
    ap_point along = ap_sub(convex.points[i], from);
    ap_point start = ap_sub(from, centre);
    double beyond = ap_cross(along, start) - half.x * fabs(along.y) - half.y * fabs(along.x);
    double squared = ap_dot(along, along);
    bounds = ap_box_with(bounds, from);
    corner = ap_min(corner, squared_distance(half, start));
    if (squared > 1e-18 && beyond * fabs(beyond) > widest * squared) {
      widest = beyond * fabs(beyond) / squared;
      side[0] = from;
      side[1] = convex.points[i];
    }
  }
  double gap = ap_max(-ap_box_depth(box, bounds), copysign(sqrt(fabs(widest)), widest));
  return gap <= 0 || gap >= enough ? gap
                                   : ap_min(sqrt(corner), ap_gap_to_segment(box, side, INFINITY));
}

double ap_gap_to_line(ap_box box, ap_path line, double enough) {
  for (const ap_point *ends = line.points; ends + 1 < line.points + line.count; ends++) {
    if (ap_box_depth(box, ap_segment_box(ends[0], ends[1])) > -enough) {
      enough = ap_min(enough, ap_gap_to_segment(box, ends, enough));
    }
  }
  return enough;
}

/* The shares of the way from `a` to `b` that lie between two heights, or two abscissas. */
static void keep_between(ap_interval *shares, double a, double b, double low, double high) {
  ap_keep_closer(shares, a, b - a, high);
  ap_keep_closer(shares, -a, a - b, -low);
}

/* The mean height of a line between two heights, with its height cut off at 0 and at `top`. */
static double mean_height(double from, double to, double top) {
  if (fabs(to - from) < 1e-9) {
    return ap_clamp(from, 0, top);
  }
  double a = ap_clamp(from, 0, top);
  double b = ap_clamp(to, 0, top);
  return ((b * b - a * a) / 2 + top * (ap_max(to, top) - ap_max(from, top))) / (to - from);
}

double ap_share_in_box(ap_box box, ap_path convex) {
  double area = 0;
  for (size_t i = 0; i < convex.count; i++) {
    ap_point a = convex.points[i];
    ap_point b = convex.points[(i + 1) % convex.count];
    ap_interval shares = {0, 1};
    keep_between(&shares, a.x, b.x, box.min.x, box.max.x);
    if (convex.count == 2) {
      keep_between(&shares, a.y, b.y, box.min.y, box.max.y);
      return ap_max(0, shares.to - shares.from) * ap_distance(a, b);
    }
    if (shares.from < shares.to) { /* the area under the upper sides, less that under the lower */
      ap_point from = ap_sub(ap_lerp(a, b, shares.from), box.min);
      ap_point to = ap_sub(ap_lerp(a, b, shares.to), box.min);
      area += (from.x - to.x) * mean_height(from.y, to.y, ap_box_size(box).y);
    }
  }
  return area;
}

static inline bool narrow(ap_interval within[2], const double clearances[2], double gap,
                          double rate, double length) {
  if (gap + ap_min(0, rate * length) >= clearances[0]) {
    return false;
  }
  ap_keep_closer(&within[0], gap, rate, clearances[0]);
  ap_keep_closer(&within[1], gap, rate, clearances[1]);
  return true;
}

/* Most tests are against segments and end here, so both sides share one pass. */
static inline bool narrow_by_segment(const ap_shape *shape, ap_point step, double length,
                                     ap_path segment, const double clearances[2],
                                     ap_interval within[2]) {
  ap_point along = ap_sub(segment.points[1], segment.points[0]);
  double size = ap_length(along);
  if (size < 1e-9) {
    return true;
  }
  double lowest = INFINITY;
  double highest = -INFINITY;
  for (size_t i = 0; i < shape->corner_count; i++) {
    double height = ap_cross(along, ap_sub(shape->corners[i], segment.points[0]));
    lowest = ap_min(lowest, height);
    highest = ap_max(highest, height);
  }
  double scale = 1 / size;
  double rate = ap_cross(along, step) * scale;
  return narrow(within, clearances, lowest * scale, rate, length) &&
         narrow(within, clearances, -highest * scale, -rate, length);
}

bool ap_sweep(const ap_shape *shape, ap_point step, double length, ap_path convex,
              const double clearances[2], ap_interval within[2]) {
  within[0] = within[1] = (ap_interval){-INFINITY, INFINITY};
  if (convex.count == 2 && !narrow_by_segment(shape, step, length, convex, clearances, within)) {
    return false;
  }
  for (size_t i = 0; i < shape->face_count; i++) {
    const ap_face *face = &shape->faces[i];
    double gap = ap_lowest(convex.points, convex.count, face->normal) - face->offset;
    if (!narrow(within, clearances, gap, -ap_dot(face->normal, step), length)) {
      return false;
    }
  }
  for (size_t side = 0; convex.count > 2 && side < convex.count; side++) {
    ap_face gap;
    if (gap_across(shape, convex, side, &gap) &&
        !narrow(within, clearances, gap.offset, ap_dot(gap.normal, step), length)) {
      return false;
    }
  }
  return within[0].from < within[0].to;
}
