#include "ends/lines.h"

#include "geometry/overlap.h"

/* Points this close are one once Graphviz has written them with two decimals. */
#define SAME_POINT 0.004
/* A line that climbs less than this for each point across still looks level. It is 6 degrees. */
#define LEVEL_SLOPE 0.1
/* So many segments are tested against a box together. */
#define CHUNK 8
/* A line that is this many points deep in something runs through it, and does not graze it. */
#define THROUGH 4.0
/* A line's own end may lie this many points inside the border that it ends on. */
#define END_SLACK 1.5

double ap_distance_against(ap_path line, ap_point direction) {
  double sum = 0;
  for (size_t i = 1; i < line.count; i++) {
    ap_point back = ap_sub(line.points[i - 1], line.points[i]);
    double against = ap_dot(back, direction);
    sum += against > LEVEL_SLOPE * fabs(ap_cross(back, direction)) ? against : 0;
  }
  return sum;
}

static ap_box segment_box(const ap_point *ends) {
  return ap_segment_box(ends[0], ends[1]);
}

/* Whether the segments cross or start at one point, and where. dot leads a whole bundle through
 * one point at the corner of a rank. */
static bool segments_meet(const ap_point *a, const ap_point *b, ap_point *at) {
  if (ap_segments_cross(a, b)) {
    ap_point along = ap_sub(b[1], b[0]);
    *at = ap_lerp(a[0], a[1],
                  ap_cross(along, ap_sub(b[0], a[0])) / ap_cross(along, ap_sub(a[1], a[0])));
    return true;
  }
  *at = a[0];
  return fabs(a[0].x - b[0].x) < SAME_POINT && fabs(a[0].y - b[0].y) < SAME_POINT;
}

/* Only a segment whose ends lie to both sides of the other's line, or on it, can meet that. */
static bool meets_segment(ap_path line, const ap_point *segment, const ap_box ignored[2]) {
  ap_point along = ap_sub(segment[1], segment[0]);
  double slack = SAME_POINT * (fabs(along.x) + fabs(along.y));
  double side = ap_cross(along, ap_sub(line.points[0], segment[0]));
  for (const ap_point *from = line.points; from + 1 < line.points + line.count; from++) {
    double next = ap_cross(along, ap_sub(from[1], segment[0]));
    ap_point at;
    if ((side * next <= 0 || fabs(side) <= slack) && segments_meet(from, segment, &at) &&
        !ap_box_holds(ignored[0], (ap_box){at, at}) &&
        !ap_box_holds(ignored[1], (ap_box){at, at})) {
      return true;
    }
    side = next;
  }
  return false;
}

bool ap_lines_cross(ap_path a, ap_path b, const ap_box ignored[2]) {
  for (size_t first = 0; first + 1 < a.count; first += CHUNK) {
    ap_path chunk = {a.points + first, a.count - first > CHUNK ? CHUNK + 1 : a.count - first};
    ap_box bounds = ap_box_grown(ap_path_bounds(chunk), SAME_POINT);
    for (size_t i = 0; i + 1 < b.count; i++) {
      if (ap_boxes_meet(segment_box(b.points + i), bounds) &&
          meets_segment(chunk, b.points + i, ignored)) {
        return true;
      }
    }
  }
  return false;
}

size_t ap_count_entries(ap_path line, ap_path border) {
  ap_box bounds = ap_path_bounds(border);
  size_t count = 0;
  for (size_t i = 0; i + 1 < line.count; i++) {
    ap_point segment[2] = {line.points[i], line.points[i + 1]};
    if (!ap_boxes_meet(segment_box(segment), bounds)) {
      continue;
    }
    double trim = END_SLACK / ap_max(ap_distance(segment[0], segment[1]), 2 * END_SLACK);
    segment[0] = ap_lerp(line.points[i], line.points[i + 1], i == 0 ? trim : 0);
    segment[1] = ap_lerp(line.points[i + 1], line.points[i], i + 2 == line.count ? trim : 0);
    for (size_t k = 0, previous = border.count - 1; k < border.count; previous = k++) {
      count += ap_segments_cross(segment, (ap_point[]){border.points[previous], border.points[k]});
    }
  }
  return count;
}

double ap_longest_run_beside(ap_path line, ap_path other, double gap) {
  double longest = 0;
  for (size_t i = 0; i + 1 < line.count; i++) {
    ap_point step = ap_sub(line.points[i + 1], line.points[i]);
    double sum = 0;
    for (size_t k = 0; k + 1 < other.count; k++) {
      ap_point a = ap_unrotate(ap_sub(other.points[k], line.points[i]), ap_unit(step));
      ap_point b = ap_unrotate(ap_sub(other.points[k + 1], line.points[i]), ap_unit(step));
      if (fabs(a.y) < gap && fabs(b.y) < gap) {
        sum += fabs(ap_clamp(a.x, 0, ap_length(step)) - ap_clamp(b.x, 0, ap_length(step)));
      }
    }
    longest = ap_max(longest, sum);
  }
  return longest;
}

double ap_distance_to_line(ap_box box, ap_path line) {
  double least = INFINITY;
  for (size_t i = 0; i + 1 < line.count; i++) {
    if (ap_box_depth(box, segment_box(line.points + i)) > -least) {
      least = ap_min(least, ap_box_distance(box, (ap_path){line.points + i, 2}));
    }
  }
  return least;
}

static bool comes_within(ap_path line, ap_path convex, double clearance) {
  ap_box bounds = ap_box_grown(ap_path_bounds(convex), ap_max(clearance, 0));
  for (size_t i = 0; i + 1 < line.count; i++) {
    if (ap_boxes_meet(segment_box(line.points + i), bounds)) {
      ap_shape segment;
      ap_shape_init(&segment, (ap_path){line.points + i, 2});
      if (ap_overlaps(&segment, convex, clearance)) {
        return true;
      }
    }
  }
  return false;
}

bool ap_encroaches(ap_path before, ap_path after, ap_path convex, double clearance) {
  const double levels[][2] = {{clearance, clearance}, {0, 0}, {-0.5, -THROUGH}};
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    if (!comes_within(after, convex, levels[i][0])) {
      return false;
    }
    if (!comes_within(before, convex, levels[i][1])) {
      return true;
    }
  }
  return false;
}
