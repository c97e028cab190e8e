#include "geometry/turning.h"

/* Most angles along a flattened curve are so small that two terms of the series will do. */
static double angle_between(ap_point from, ap_point to) {
  ap_point turn = ap_unrotate(to, from);
  if (4 * fabs(turn.y) >= turn.x) {
    return atan2(turn.y, turn.x);
  }
  double slope = turn.y / turn.x;
  return slope * (1 - slope * slope / 3);
}

ap_turning ap_turning_of(ap_path line, double least_step) {
  double sums[2] = {0, 0};
  ap_point course = {0, 0};
  for (size_t i = 1, from = 0; i < line.count; i++) {
    ap_point step = ap_sub(line.points[i], line.points[from]);
    if (ap_dot(step, step) >= least_step * least_step) {
      double angle = from > 0 ? angle_between(course, step) : 0;
      sums[angle < 0] += fabs(angle) * (180 / AP_PI);
      course = step;
      from = i;
    }
  }
  return (ap_turning){sums[0] + sums[1], ap_min(sums[0], sums[1])};
}
