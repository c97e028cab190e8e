#include "geometry/fit.h"

/* A control point lies at most this many points to the side of its chord, so that long curves do
 * not balloon. */
#define BULGE 22.0
/* It may lie further out by this share of the chord's length. */
#define BULGE_SHARE 0.1
/* A handle keeps this share of its length, or else the curve would have a corner. */
#define LEAST_HANDLE 0.3
/* The handles of a cubic that is refused shrink to this share of their length. */
#define TIGHTENING 0.55
/* After so many tightenings a cubic is all but straight. */
enum { MOST_TIGHTENINGS = 6 };

/* A point of the line that the curve goes through. */
typedef struct {
  size_t index;
  ap_point course; /* zero at an end that may take any */
} knot_t;

static bool is_free(knot_t knot) {
  return knot.course.x == 0 && knot.course.y == 0;
}

bool ap_is_stub(const ap_fit *fit, size_t index) {
  return fit->has_stubs && ((index == 1 && ap_length(fit->courses[0]) > 0) ||
                            (index + 2 == fit->line.count && ap_length(fit->courses[1]) > 0));
}

static double handle_length(ap_point chord, ap_point course) {
  double length = ap_length(chord);
  ap_point local = ap_unrotate(course, ap_unit(chord));
  /* As for an arc of a circle. */
  double handle = 2 * length / (3 * (1 + ap_max(local.x, 0)));
  double aside = handle * (local.x > 0 ? fabs(local.y) : 1);
  double limit = BULGE + BULGE_SHARE * length;
  return aside > limit ? handle * limit / aside : handle;
}

/* A free end has no curvature, as in a natural spline. Where the two courses meet ahead, the
 * handles stop at that point, so that a line which turns one way gives a curve which does. */
static void cubic_between(ap_path line, knot_t from, knot_t to, double tension, ap_point cubic[4]) {
  cubic[0] = line.points[from.index];
  cubic[3] = line.points[to.index];
  ap_point chord = ap_sub(cubic[3], cubic[0]);
  double handles[2] = {handle_length(chord, from.course), handle_length(chord, to.course)};
  double turn = ap_cross(from.course, to.course);
  const double meeting[2] = {ap_cross(chord, to.course), ap_cross(from.course, chord)};
  for (int end = 0; meeting[0] * turn > 0 && meeting[1] * turn > 0 && end < 2; end++) {
    handles[end] = ap_clamp(meeting[end] / turn, LEAST_HANDLE * handles[end], handles[end]);
  }
  cubic[1] = ap_add(cubic[0], ap_scale(from.course, tension * handles[0]));
  cubic[2] = ap_sub(cubic[3], ap_scale(to.course, tension * handles[1]));
  if (is_free(to)) {
    cubic[2] = ap_lerp(cubic[1], cubic[3], is_free(from) ? 2.0 / 3 : 0.5);
  }
  if (is_free(from)) {
    cubic[1] = ap_lerp(cubic[0], cubic[2], 0.5);
  }
}

static ap_point course_after(ap_path line, size_t index) {
  return ap_unit(ap_sub(line.points[index + 1], line.points[index]));
}

/* Whether the line runs straight on through an inner point, to within about 3 degrees. */
static bool runs_through(const ap_fit *fit, size_t index) {
  return index > 0 && index + 1 < fit->line.count && !ap_is_stub(fit, index) &&
         ap_dot(course_after(fit->line, index - 1), course_after(fit->line, index)) > 0.9986;
}

/* The curve runs halfway between a bend's two sides. But if the line goes straight on at the far
 * end of one side, it follows that side, or it would have to swing out and back. */
static ap_point course_at(const ap_fit *fit, size_t index) {
  ap_point in = course_after(fit->line, index - 1);
  ap_point out = course_after(fit->line, index);
  bool before = runs_through(fit, index - 1);
  return before == runs_through(fit, index + 1) ? ap_unit(ap_add(in, out)) : before ? in : out;
}

/* The point furthest from the chord. The end of a stub is taken only if there is no other. */
static knot_t knot_between(const ap_fit *fit, knot_t from, knot_t to) {
  const ap_point *points = fit->line.points;
  const ap_point chord[2] = {points[from.index], points[to.index]};
  size_t best = from.index + 1;
  double furthest = -1;
  for (size_t i = from.index + 1; i < to.index; i++) {
    double along = 0;
    double distance = ap_path_distance((ap_path){chord, 2}, points[i], &along);
    if (distance > furthest && !ap_is_stub(fit, i)) {
      furthest = distance;
      best = i;
    }
  }
  return (knot_t){best, course_at(fit, best)};
}

static bool fit_between(const ap_fit *fit, knot_t from, knot_t to, ap_points *controls) {
  ap_point cubic[4];
  double tension = 1;
  cubic_between(fit->line, from, to, tension, cubic);
  for (int i = 0; i < MOST_TIGHTENINGS && !fit->accepts(fit, from.index, to.index, cubic); i++) {
    if (to.index > from.index + 1) {
      knot_t middle = knot_between(fit, from, to);
      return fit_between(fit, from, middle, controls) && fit_between(fit, middle, to, controls);
    }
    tension *= TIGHTENING;
    cubic_between(fit->line, from, to, tension, cubic);
  }
  return AP_PUSH(controls, cubic[1]) && AP_PUSH(controls, cubic[2]) && AP_PUSH(controls, cubic[3]);
}

bool ap_fit_chain(const ap_fit *fit, ap_points *controls) {
  controls->count = 0;
  return AP_PUSH(controls, fit->line.points[0]) &&
         fit_between(fit, (knot_t){0, fit->courses[0]},
                     (knot_t){fit->line.count - 1, fit->courses[1]}, controls);
}
