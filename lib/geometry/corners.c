#include "geometry/corners.h"

/* Keeps only the ends and the points at which the line turns. */
static void drop_straight_points(ap_points *line) {
  ap_point *points = line->items;
  size_t kept = 1;
  for (size_t i = 1; i + 1 < line->count; i++) {
    ap_point before = ap_sub(points[i], points[kept - 1]);
    ap_point after = ap_sub(points[i + 1], points[i]);
    if (fabs(ap_cross(before, after)) > 1e-6 || ap_dot(before, after) < 0) {
      points[kept++] = points[i];
    }
  }
  points[kept++] = points[line->count - 1];
  line->count = kept;
}

static bool is_level(ap_point a) {
  return fabs(a.y) < AP_FLATNESS && fabs(a.x) > AP_FLATNESS;
}

static bool is_upright(ap_point a) {
  return is_level((ap_point){a.y, a.x});
}

/* From a corner toward its neighbour, as far as the arc reaches. */
static ap_point arm(const ap_points *line, size_t corner, size_t neighbour, double radius) {
  ap_point along = ap_sub(line->items[neighbour], line->items[corner]);
  double share = neighbour == 0 || neighbour + 1 == line->count ? 1 : 0.5;
  return ap_scale(along, ap_min(share, radius / ap_max(ap_length(along), AP_FLATNESS)));
}

bool ap_round_corners(ap_points *line, double radius) {
  if (radius <= 0 || line->count < 3) {
    return true;
  }
  /* A cubic is nearest to a quarter circle with its handles this share short of the corner. */
  const double handle = 0.4477;
  drop_straight_points(line);
  ap_points rounded = {0};
  bool ok = AP_PUSH(&rounded, line->items[0]);
  for (size_t i = 1; ok && i + 1 < line->count; i++) {
    ap_point corner = line->items[i];
    ap_point from = arm(line, i, i - 1, radius);
    ap_point to = arm(line, i, i + 1, radius);
    ap_point cubic[4] = {ap_add(corner, from), ap_add(corner, ap_scale(from, handle)),
                         ap_add(corner, ap_scale(to, handle)), ap_add(corner, to)};
    ok = (is_level(from) && is_upright(to)) || (is_upright(from) && is_level(to))
             ? AP_PUSH(&rounded, cubic[0]) && ap_flatten_bezier(cubic, &rounded)
             : AP_PUSH(&rounded, corner);
  }
  ok = ok && AP_PUSH(&rounded, line->items[line->count - 1]);
  free(ok ? line->items : rounded.items);
  *line = ok ? rounded : *line;
  return ok;
}

double ap_offset_along(ap_path line, const ap_arrow *arrow) {
  double along = 0;
  ap_path_distance(line, arrow->tip, &along);
  return arrow->at_head ? ap_max(0, ap_path_length(line) - along) : along;
}
