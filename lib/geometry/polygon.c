#include "geometry/polygon.h"

bool ap_encloses(ap_path polygon, ap_point point) {
  bool inside = false;
  for (size_t i = 0, last = polygon.count - 1; i < polygon.count; last = i++) {
    ap_point a = polygon.points[last];
    ap_point b = polygon.points[i];
    if ((a.y > point.y) != (b.y > point.y)) {
      inside ^= point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
  }
  return inside;
}

double ap_ray_exit(ap_path polygon, ap_point origin, ap_point direction) {
  double furthest = 0;
  for (size_t i = 0, last = polygon.count - 1; i < polygon.count; last = i++) {
    ap_point a = ap_unrotate(ap_sub(polygon.points[last], origin), direction);
    ap_point b = ap_unrotate(ap_sub(polygon.points[i], origin), direction);
    if (a.y * b.y <= 0 && a.y != b.y) {
      furthest = ap_max(furthest, a.x + (b.x - a.x) * a.y / (a.y - b.y));
    }
  }
  return furthest;
}
