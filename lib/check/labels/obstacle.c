#include "check/labels/obstacle.h"

#include "check/labels/owners.h"

/* A section that strays less than this many points from its chord is measured as the chord. */
#define STRAIGHT 0.05

/* Corners are numbered as by ap_box_corners. A side that runs right and down faces the first. */
static int corner_faced(ap_point along) {
  if (fabs(along.x) < 1e-9 || fabs(along.y) < 1e-9) {
    return -1;
  }
  return along.x > 0 ? along.y > 0 : 2 + (along.y < 0);
}

static void find_slants(ap_label_obstacle *obstacle, ap_path convex) {
  int before = corner_faced(ap_sub(convex.points[0], convex.points[convex.count - 1]));
  for (uint32_t i = 0; i < convex.count; i++) {
    int corner =
        corner_faced(ap_sub(convex.points[i + 1 < convex.count ? i + 1 : 0], convex.points[i]));
    if (corner >= 0) {
      obstacle->slants[corner].first = corner != before ? i : obstacle->slants[corner].first;
      obstacle->slants[corner].count++;
    }
    before = corner;
  }
}

static double sag_of(ap_path section) {
  const ap_point chord[2] = {section.points[0], section.points[section.count - 1]};
  double squared = 0;
  for (size_t i = 1; i + 1 < section.count; i++) {
    ap_point away = ap_sub(section.points[i], ap_nearest_on_segment(chord, section.points[i]));
    squared = ap_max(squared, ap_dot(away, away));
  }
  return sqrt(squared);
}

ap_label_obstacle ap_label_obstacle_of(const ap_ink_part *part) {
  ap_label_obstacle obstacle = {part->bounds, part->path, part->kind, part->owner,
                                .pen = part->pen};
  if (part->kind == AP_OF_EDGE) {
    obstacle.sag = (float)sag_of(part->path);
  } else if (part->path.count > 0) {
    find_slants(&obstacle, part->path);
  }
  return obstacle;
}

/* From a box with these half sides about the origin. */
static double squared_distance(ap_point half, ap_point point) {
  ap_point away = {ap_max(fabs(point.x) - half.x, 0), ap_max(fabs(point.y) - half.y, 0)};
  return ap_dot(away, away);
}

/* Of the box's corners, only the one nearest to the segment's line can be nearer than its ends. */
inline double ap_segment_distance(ap_box box, ap_point from, ap_point to, double enough) {
  double gap = -ap_box_depth(box, ap_segment_box(from, to));
  if (gap >= enough) {
    return gap;
  }
  ap_point centre = ap_box_centre(box);
  ap_point half = ap_sub(box.max, centre);
  ap_point along = ap_sub(to, from);
  from = ap_sub(from, centre);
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

static double section_distance(ap_box box, const ap_label_obstacle *obstacle, double exact,
                               double enough) {
  const ap_point *points = obstacle->path.points;
  double chord =
      ap_segment_distance(box, points[0], points[obstacle->path.count - 1], enough + obstacle->sag);
  if (obstacle->sag < STRAIGHT || chord - obstacle->sag >= ap_min(exact, enough) ||
      chord + obstacle->sag < -1) {
    return chord;
  }
  double least = enough;
  for (size_t i = 1; i < obstacle->path.count; i++) {
    least = ap_min(least, ap_segment_distance(box, points[i - 1], points[i], least));
  }
  return least;
}

/* From a point to the slanted sides that face it, which start at corner `first`. */
static double slant_distance(ap_path convex, size_t first, size_t count, ap_point point) {
  double inside = -INFINITY;
  for (size_t i = first; count-- > 0;) {
    ap_point from = convex.points[i];
    i = i + 1 < convex.count ? i + 1 : 0;
    ap_point along = ap_sub(convex.points[i], from);
    ap_point away = ap_sub(point, from);
    double beyond = ap_cross(away, along);
    double squared = ap_dot(along, along);
    double passed = ap_dot(away, along);
    if (beyond <= 0) {
      inside = ap_max(inside, beyond / sqrt(squared));
    } else if (passed <= squared || count == 0) {
      return ap_length(ap_sub(away, ap_scale(along, ap_clamp(passed / squared, 0, 1))));
    } else {
      inside = ap_distance(point, convex.points[i]); /* unless the next side is nearer */
    }
  }
  return inside;
}

/* Off a corner of the solid's bounds, the box's opposite corner is its nearest point. */
static double solid_distance(ap_box box, const ap_label_obstacle *obstacle, double gap) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  for (size_t k = 0; k < 4; k++) {
    size_t first = obstacle->slants[k].first;
    size_t last = first + obstacle->slants[k].count;
    if (last == first) {
      continue;
    }
    ap_point ends[2] = {obstacle->path.points[first],
                        obstacle->path.points[last % obstacle->path.count]};
    ap_box span = ap_segment_box(ends[0], ends[1]);
    ap_point corner = corners[(k + 2) % 4];
    if ((k == 1 || k == 2 ? corner.x > span.min.x : corner.x < span.max.x) &&
        (k >= 2 ? corner.y > span.min.y : corner.y < span.max.y)) {
      gap = ap_max(gap, slant_distance(obstacle->path, first, last - first, corner));
    }
  }
  ap_point apart = ap_box_overlap(box, obstacle->bounds);
  return apart.x < 0 && apart.y < 0 ? ap_max(gap, ap_length(apart)) : gap;
}

double ap_obstacle_distance(ap_box box, const ap_label_obstacle *obstacle, double exact,
                            double enough) {
  if (obstacle->kind == AP_OF_EDGE) {
    return section_distance(box, obstacle, exact, enough);
  }
  double gap = -ap_box_depth(box, obstacle->bounds);
  return gap >= enough ? gap : solid_distance(box, obstacle, gap);
}

double ap_obstacle_overlap(ap_box box, const ap_label_obstacle *obstacle) {
  if (obstacle->path.count == 0) {
    ap_point overlap = ap_box_overlap(box, obstacle->bounds);
    return ap_max(overlap.x, 0) * ap_max(overlap.y, 0);
  }
  if (obstacle->kind != AP_OF_EDGE) {
    return ap_share_in_box(box, obstacle->path);
  }
  double length = 0;
  for (size_t i = 0; i + 1 < obstacle->path.count; i++) {
    length += ap_share_in_box(box, (ap_path){obstacle->path.points + i, 2});
  }
  return length * ap_max(obstacle->pen, 1);
}
