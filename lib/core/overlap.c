#include "core/overlap.h"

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

void ap_shape_of_box(ap_shape *shape, ap_box box) {
  shape->corner_count = shape->face_count = 4;
  ap_box_corners(box, shape->corners);
  shape->faces[0] = (ap_face){{0, -1}, -box.min.y};
  shape->faces[1] = (ap_face){{1, 0}, box.max.x};
  shape->faces[2] = (ap_face){{0, 1}, box.max.y};
  shape->faces[3] = (ap_face){{-1, 0}, -box.min.x};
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

static inline bool narrow(ap_interval within[2], const double clearances[2], double gap,
                          double rate, double length) {
  if (gap + ap_min(0, rate * length) >= clearances[0]) {
    return false;
  }
  ap_keep_closer(&within[0], gap, rate, clearances[0]);
  ap_keep_closer(&within[1], gap, rate, clearances[1]);
  return true;
}

bool ap_sweep(const ap_shape *shape, ap_point step, double length, ap_path convex,
              const double clearances[2], ap_interval within[2]) {
  within[0] = within[1] = (ap_interval){-INFINITY, INFINITY};
  /* A segment's own two sides rule out the most, so they go first. */
  for (size_t side = 0; side < convex.count; side++) {
    ap_face gap;
    if (gap_across(shape, convex, side, &gap) &&
        !narrow(within, clearances, gap.offset, ap_dot(gap.normal, step), length)) {
      return false;
    }
  }
  for (size_t i = 0; i < shape->face_count; i++) {
    const ap_face *face = &shape->faces[i];
    double gap = ap_lowest(convex.points, convex.count, face->normal) - face->offset;
    if (!narrow(within, clearances, gap, -ap_dot(face->normal, step), length)) {
      return false;
    }
  }
  return within[0].from < within[0].to;
}
