#include "check/labels/gaps.h"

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
static double gap_to_outline(ap_box box, ap_path convex, double gap, double enough) {
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_sub(box.max, centre);
  ap_point side[2] = {convex.points[0], convex.points[0]};
  double corner = INFINITY;  /* squared */
  double widest = -INFINITY; /* squared, with its sign */
  ap_point from = convex.points[convex.count - 1];
  for (size_t i = 0; i < convex.count; from = convex.points[i++]) {
    ap_point along = ap_sub(convex.points[i], from);
    ap_point start = ap_sub(from, centre);
    double beyond = ap_cross(along, start) - half.x * fabs(along.y) - half.y * fabs(along.x);
    double squared = ap_dot(along, along);
    corner = ap_min(corner, squared_distance(half, start));
    if (squared > 1e-18 && beyond * fabs(beyond) > widest * squared) {
      widest = beyond * fabs(beyond) / squared;
      side[0] = from;
      side[1] = convex.points[i];
    }
  }
  gap = ap_max(gap, copysign(sqrt(fabs(widest)), widest));
  return gap <= 0 || gap >= enough ? gap
                                   : ap_min(sqrt(corner), ap_gap_to_segment(box, side, INFINITY));
}

double ap_gap_to_part(ap_box box, const ap_ink_part *part, double enough) {
  double gap = -ap_box_depth(box, part->bounds);
  if (gap >= enough) {
    return gap;
  }
  ap_point corners[4];
  ap_path path = ap_ink_outline(part, corners);
  if (part->kind != AP_OF_EDGE) {
    return gap_to_outline(box, path, gap, enough);
  }
  for (const ap_point *ends = path.points; ends + 1 < path.points + path.count; ends++) {
    if (ap_box_depth(box, ap_segment_box(ends[0], ends[1])) > -enough) {
      enough = ap_min(enough, ap_gap_to_segment(box, ends, enough));
    }
  }
  return enough;
}

double ap_area_in_box(ap_box box, const ap_ink_part *part) {
  if (part->kind != AP_OF_EDGE) {
    ap_point corners[4];
    return ap_share_in_box(box, ap_ink_outline(part, corners));
  }
  double length = 0;
  for (size_t i = 0; i + 1 < part->path.count; i++) {
    length += ap_share_in_box(box, (ap_path){part->path.points + i, 2});
  }
  return length * ap_max(part->pen, 1);
}
