#include "geometry/curve.h"

#include "geometry/overlap.h"

#include <string.h>

/* Stretches shorter than this, in points, are not drawn. */
#define NEGLIGIBLE 0.01

bool ap_chain_line_to(ap_points *controls, ap_point to) {
  if (controls->count == 0) {
    return AP_PUSH(controls, to);
  }
  ap_point from = controls->items[controls->count - 1];
  return AP_PUSH(controls, ap_lerp(from, to, 1.0 / 3)) &&
         AP_PUSH(controls, ap_lerp(from, to, 2.0 / 3)) && AP_PUSH(controls, to);
}

static bool add_chain(ap_path controls, ap_points *line) {
  bool ok = AP_PUSH(line, controls.points[0]);
  for (size_t i = 0; ok && i + 3 < controls.count; i += 3) {
    ok = ap_flatten_bezier(controls.points + i, line);
  }
  return ok;
}

bool ap_flatten_chain(ap_path controls, ap_points *line) {
  line->count = 0;
  return add_chain(controls, line);
}

static bool add_tip(const ap_curve *curve, int end, ap_points *line) {
  return ap_distance(curve->tips[end], ap_path_end(curve->controls, end)) == 0 ||
         AP_PUSH(line, curve->tips[end]);
}

bool ap_flatten_curve(const ap_curve *curve, ap_points *line) {
  line->count = 0;
  return add_tip(curve, AP_TAIL, line) && add_chain(curve->controls, line) &&
         add_tip(curve, AP_HEAD, line);
}

/* The parameter, between those of a chord's ends, at which the cubic is so far along the chord.
 * Its speed is uneven, so this is found by false position, with every other step a bisection. */
static double parameter_at(const ap_point cubic[4], double low, double high, ap_point from,
                           ap_point to, double distance) {
  ap_point course = ap_unit(ap_sub(to, from));
  double under = -distance;
  double over = ap_distance(from, to) - distance;
  double t = low;
  for (int round = 0; round < 40; round++) {
    t = low + (high - low) * (round > 2 && round % 2 ? 0.5 : under / (under - over));
    double error = ap_dot(ap_sub(ap_bezier_at(cubic, t), from), course) - distance;
    if (fabs(error) < 1e-4) {
      break;
    }
    *(error < 0 ? &low : &high) = t;
    *(error < 0 ? &under : &over) = error;
  }
  return t;
}

/* Walks a cubic's polyline for at most `*distance`, which it uses up. Returns the parameter. */
static double walk(const ap_point cubic[4], double *distance) {
  size_t steps = ap_bezier_steps(cubic);
  ap_point from = cubic[0];
  for (size_t step = 1; step <= steps; step++) {
    double high = (double)step / (double)steps;
    ap_point to = ap_bezier_at(cubic, high);
    double length = ap_distance(from, to);
    if (*distance < length) {
      double t = parameter_at(cubic, (double)(step - 1) / (double)steps, high, from, to, *distance);
      *distance = 0;
      return t;
    }
    *distance -= length;
    from = to;
  }
  return 1;
}

static double cubic_length(const ap_point cubic[4]) {
  const double far = 1e10;
  double left = far;
  walk(cubic, &left);
  return far - left;
}

double ap_chain_length(ap_path controls) {
  double length = 0;
  for (size_t i = 0; i + 3 < controls.count; i += 3) {
    length += cubic_length(controls.points + i);
  }
  return length;
}

bool ap_chain_part(ap_path controls, double from, double to, ap_points *part) {
  part->count = 0;
  if (!AP_RESERVE(part, controls.count)) {
    return false;
  }
  double start = 0;
  bool last = false;
  for (size_t i = 0; !last && i + 3 < controls.count; i += 3) {
    const ap_point *cubic = controls.points + i;
    /* A cubic need not be measured if the part ends within its chord, or takes all the rest. */
    double chord = ap_distance(cubic[0], cubic[3]);
    bool evident = to < start + chord - NEGLIGIBLE || (to == INFINITY && part->count > 0);
    double end = start + (evident ? chord : cubic_length(cubic));
    last = i + 4 == controls.count || to <= end + NEGLIGIBLE;
    if (part->count > 0 || from < end - NEGLIGIBLE || last) {
      double skipped = from - start;
      double taken = to - start;
      ap_point kept[4];
      ap_bezier_part(cubic, skipped > NEGLIGIBLE ? walk(cubic, &skipped) : 0,
                     to < end - NEGLIGIBLE ? walk(cubic, &taken) : 1, kept);
      for (size_t k = part->count > 0; k < 4; k++) {
        part->items[part->count++] = kept[k];
      }
    }
    start = end;
  }
  return true;
}

double ap_bezier_parameter(const ap_point cubic[4], double distance) {
  return walk(cubic, &distance);
}

void ap_cut_chain(ap_points *controls, int end, double distance) {
  ap_point *points = controls->items;
  if (end == AP_TAIL) {
    ap_reverse_points(points, controls->count);
  }
  while (distance > NEGLIGIBLE) {
    ap_point *last = points + controls->count - 4;
    const ap_point cubic[4] = {last[3], last[2], last[1], last[0]};
    ap_point rest[4];
    ap_bezier_part(cubic, 1, walk(cubic, &distance), rest);
    if (controls->count > 4 && ap_distance(rest[0], rest[3]) <= NEGLIGIBLE) {
      controls->count -= 3;
    } else {
      memcpy(last + 1, rest + 1, 3 * sizeof *rest);
      distance = 0;
    }
  }
  if (end == AP_TAIL) {
    ap_reverse_points(points, controls->count);
  }
}

void ap_reverse_points(ap_point *points, size_t count) {
  for (size_t i = 0; i < count / 2; i++) {
    ap_point held = points[i];
    points[i] = points[count - 1 - i];
    points[count - 1 - i] = held;
  }
}

double ap_glyph_reach(ap_path glyph) {
  if (glyph.count == 0) {
    return 0;
  }
  return ap_max(-ap_lowest(glyph.points, glyph.count, (ap_point){1, 0}), NEGLIGIBLE);
}

ap_point ap_point_before_end(ap_path line, int end, double distance) {
  ap_point from = ap_path_end(line, end);
  for (size_t i = 1; i < line.count; i++) {
    ap_point to = line.points[end == AP_HEAD ? line.count - 1 - i : i];
    double length = ap_distance(from, to);
    if (length > distance) {
      return ap_lerp(from, to, distance / length);
    }
    distance -= length;
    from = to;
  }
  return from;
}
