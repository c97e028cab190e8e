#include "geometry/geometry.h"

/* Caps the points spent on one curve, whatever its size. */
#define MAX_STEPS 1024

ap_box ap_group_box(const ap_group *group, ap_box content) {
  ap_box box = {ap_sub(content.min, group->padding.min), ap_add(content.max, group->padding.max)};
  double lack = ap_max(0, group->least_width - ap_box_size(box).x) / 2;
  box.min.x -= lack;
  box.max.x += lack;
  return box;
}

ap_box ap_path_bounds(ap_path path) {
  ap_box box = ap_box_empty();
  for (size_t i = 0; i < path.count; i++) {
    box = ap_box_with(box, path.points[i]);
  }
  return box;
}

double ap_path_length(ap_path path) {
  double length = 0;
  for (size_t i = 1; i < path.count; i++) {
    length += ap_distance(path.points[i - 1], path.points[i]);
  }
  return length;
}

ap_point ap_path_at(ap_path path, double distance, ap_point *course) {
  size_t i = 1;
  double length = ap_distance(path.points[0], path.points[1]);
  while (i + 1 < path.count && distance >= length) {
    distance -= length;
    i++;
    length = ap_distance(path.points[i - 1], path.points[i]);
  }
  *course = ap_unit(ap_sub(path.points[i], path.points[i - 1]));
  return ap_add(path.points[i - 1], ap_scale(*course, ap_clamp(distance, 0, length)));
}

double ap_path_distance(ap_path path, ap_point point, double *along) {
  ap_point away = ap_sub(point, path.points[0]);
  double least = ap_dot(away, away); /* squared */
  double start = *along = 0;
  for (size_t i = 1; i < path.count; i++) {
    ap_point side = ap_sub(path.points[i], path.points[i - 1]);
    double squared = ap_dot(side, side);
    away = ap_sub(point, path.points[i - 1]);
    double ahead = ap_dot(away, side);
    double share = ahead <= 0 ? 0 : ahead >= squared ? 1 : ahead / squared;
    away = ap_sub(away, ap_scale(side, share));
    if (ap_dot(away, away) < least) {
      least = ap_dot(away, away);
      *along = start + share * sqrt(squared);
    }
    start += sqrt(squared);
  }
  return sqrt(least);
}

static int by_x_then_y(const void *left, const void *right) {
  const ap_point *a = left;
  const ap_point *b = right;
  return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Appends `next` to a convex chain, dropping corners above `keep` that no longer turn left. */
static size_t extend_chain(ap_point *chain, size_t size, size_t keep, ap_point next) {
  while (size > keep && ap_cross(ap_sub(chain[size - 1], chain[size - 2]),
                                 ap_sub(next, chain[size - 2])) <= 1e-9) {
    size--;
  }
  chain[size] = next;
  return size + 1;
}

size_t ap_convex_hull(ap_point *points, size_t count, ap_point *hull) {
  if (count == 0) {
    return 0;
  }
  qsort(points, count, sizeof *points, by_x_then_y);
  size_t size = 0;
  for (size_t i = 0; i < count; i++) {
    size = extend_chain(hull, size, 1, points[i]);
  }
  size_t lower = size;
  ap_point across = ap_sub(points[count - 1], points[0]);
  for (size_t i = count - 1; i-- > 0;) {
    bool above = ap_cross(across, ap_sub(points[i], points[0])) > 0;
    if (i == 0 || (above && size < count)) {
      size = extend_chain(hull, size, lower, points[i]);
    }
  }
  return size > 1 ? size - 1 : 1;
}

static size_t capped_steps(double steps) {
  return steps < MAX_STEPS ? (size_t)steps + 1 : MAX_STEPS;
}

bool ap_flatten_ellipse(ap_point centre, ap_point radii, ap_points *out) {
  double radius = ap_max(fabs(radii.x), fabs(radii.y));
  size_t count = 4 * capped_steps(1 + AP_PI / 4 * sqrt(radius / (2 * AP_FLATNESS) + 1));
  if (!AP_RESERVE(out, count)) {
    return false;
  }
  double angle = 2 * AP_PI / (double)count;
  ap_point turn = {cos(angle), sin(angle)};
  /* Sides, not corners, touch the ellipse at the ends of its axes, so their boxes are equal. */
  ap_point ray = {1, tan(angle / 2)};
  for (size_t i = 0; i < count; i++, ray = ap_rotate(ray, turn)) {
    out->items[out->count++] = (ap_point){centre.x + radii.x * ray.x, centre.y + radii.y * ray.y};
  }
  return true;
}

/* The cubic's polar form: one level of de Casteljau's scheme at each of three parameters. */
static ap_point blossom(const ap_point c[4], double t, double u, double v) {
  ap_point left = ap_lerp(c[0], c[1], t);
  ap_point middle = ap_lerp(c[1], c[2], t);
  ap_point right = ap_lerp(c[2], c[3], t);
  return ap_lerp(ap_lerp(left, middle, u), ap_lerp(middle, right, u), v);
}

void ap_bezier_part(const ap_point controls[4], double from, double to, ap_point part[4]) {
  part[0] = blossom(controls, from, from, from);
  part[1] = blossom(controls, from, from, to);
  part[2] = blossom(controls, from, to, to);
  part[3] = blossom(controls, to, to, to);
}

size_t ap_bezier_steps(const ap_point controls[4]) {
  ap_point chord = ap_sub(controls[3], controls[0]);
  ap_point axis = ap_unit(chord);
  ap_point local[4];
  for (size_t i = 0; i < 4; i++) {
    local[i] = ap_unrotate(ap_sub(controls[i], controls[0]), axis);
  }
  ap_point first = ap_add(ap_scale(local[1], -2), local[2]);
  ap_point second = ap_add(ap_sub(local[1], ap_scale(local[2], 2)), local[3]);
  bool advances = 0 <= local[1].x && local[1].x <= local[2].x && local[2].x <= local[3].x;
  if (advances && 0.75 * ap_max(fabs(local[1].y), fabs(local[2].y)) <= AP_FLATNESS) {
    return 1;
  }
  double bend = sqrt(ap_max(ap_dot(first, first), ap_dot(second, second)));
  if (advances) {
    /* A change of speed along the chord bends the curve only as far as the curve slants. */
    double slant = 0;
    for (size_t i = 0; i < 3; i++) {
      ap_point leg = ap_sub(local[i + 1], local[i]);
      slant = ap_max(slant, leg.y * leg.y / ap_max(ap_dot(leg, leg), 1e-24));
    }
    slant = sqrt(slant);
    bend = ap_min(bend, ap_max(fabs(first.y) + slant * fabs(first.x),
                               fabs(second.y) + slant * fabs(second.x)));
  }
  /* A chord over a step h strays at most h^2 / 8 times the second derivative, 6 * bend. */
  return capped_steps(sqrt(0.75 * bend / AP_FLATNESS));
}

bool ap_flatten_bezier(const ap_point controls[4], ap_points *out) {
  size_t steps = ap_bezier_steps(controls);
  if (!AP_RESERVE(out, steps)) {
    return false;
  }
  for (size_t i = 1; i < steps; i++) {
    out->items[out->count++] = ap_bezier_at(controls, (double)i / (double)steps);
  }
  out->items[out->count++] = controls[3];
  return true;
}
