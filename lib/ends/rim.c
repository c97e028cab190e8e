#include "ends/rim.h"

bool ap_rim_set(ap_rim *rim, ap_path border) {
  rim->sides.count = 0;
  rim->length = 0;
  if (!AP_RESERVE(&rim->sides, border.count)) {
    return false;
  }
  for (size_t i = 0; i < border.count; i++) {
    ap_point side = ap_sub(border.points[i + 1 < border.count ? i + 1 : 0], border.points[i]);
    double length = ap_length(side);
    if (length > 1e-6) {
      rim->sides.items[rim->sides.count++] =
          (ap_rim_side){border.points[i], ap_scale(side, 1 / length), rim->length, length};
      rim->length += length;
    }
  }
  rim->bounds = ap_path_bounds(border);
  ap_point size = ap_box_size(rim->bounds);
  rim->core = ap_box_grown(rim->bounds, -ap_min(size.x, size.y) / 2);
  return true;
}

ap_point ap_rim_at(const ap_rim *rim, double position, ap_point *normal) {
  position -= rim->length * floor(position / rim->length);
  const ap_rim_side *side = rim->sides.items;
  for (size_t count = rim->sides.count; count > 1; count -= count / 2) {
    side += side[count / 2].position <= position ? count / 2 : 0;
  }
  *normal = (ap_point){side->along.y, -side->along.x};
  return ap_add(side->start, ap_scale(side->along, position - side->position));
}

double ap_rim_locate(const ap_rim *rim, ap_point point, double *height) {
  double least = INFINITY; /* squared */
  double position = 0;
  bool inside = false;
  for (size_t i = 0; i < rim->sides.count; i++) {
    const ap_rim_side *side = &rim->sides.items[i];
    ap_point local = ap_unrotate(ap_sub(point, side->start), side->along);
    double foot = ap_clamp(local.x, 0, side->length);
    double squared = (local.x - foot) * (local.x - foot) + local.y * local.y;
    if (squared < least) {
      least = squared;
      position = side->position + foot;
      inside = local.y > 0;
    }
  }
  *height = inside ? -sqrt(least) : sqrt(least);
  return position;
}

ap_point ap_rim_radial(const ap_rim *rim, ap_point point) {
  return ap_unit(ap_sub(point, (ap_point){ap_clamp(point.x, rim->core.min.x, rim->core.max.x),
                                          ap_clamp(point.y, rim->core.min.y, rim->core.max.y)}));
}

bool ap_meet_border(ap_path border, ap_point point, ap_point course, ap_point *meeting) {
  double nearest = INFINITY;
  for (size_t i = 0; i < border.count; i++) {
    ap_point a = ap_unrotate(ap_sub(border.points[i], point), course);
    ap_point b = ap_unrotate(ap_sub(border.points[(i + 1) % border.count], point), course);
    if ((a.y < 0) != (b.y < 0)) {
      double distance = ap_lerp(a, b, a.y / (a.y - b.y)).x;
      nearest = fabs(distance) < fabs(nearest) ? distance : nearest;
    }
  }
  *meeting = nearest < INFINITY ? ap_add(point, ap_scale(course, nearest)) : point;
  return nearest < INFINITY;
}
