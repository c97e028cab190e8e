#include "route/curved/fit.h"

/* How far a curve may pass from a point of the path that it skips. */
#define TOLERANCE 2.5
/* A control point lies at most BULGE points, plus BULGE_SHARE of its chord's length, to the side of
 * the chord. That keeps long curves from ballooning. */
#define BULGE 22.0
#define BULGE_SHARE 0.1
/* A cubic that hits an obstacle is pulled tighter up to TIGHTENINGS times. It is tested as a
 * polyline of at most MOST_CHORDS segments. */
enum { TIGHTENINGS = 6, MOST_CHORDS = 24 };

typedef struct {
  ap_route_obstacles *obstacles;
  const ap_connector *connector;
  ap_points *controls;
} fitter_t;

/* A point of the path that the curve goes through. */
typedef struct {
  size_t index;
  ap_point tangent; /* zero at an end that may take any */
} knot_t;

static double handle_length(ap_point chord, ap_point tangent) {
  double length = ap_length(chord);
  ap_point local = ap_unrotate(tangent, ap_unit(chord));
  /* As for an arc of a circle. */
  double handle = 2 * length / (3 * (1 + ap_max(local.x, 0)));
  double aside = handle * (local.x > 0 ? fabs(local.y) : 1);
  double limit = BULGE + BULGE_SHARE * length;
  return aside > limit ? handle * limit / aside : handle;
}

/* A free end has no curvature, as in a natural spline. */
static void cubic_between(const ap_point *path, knot_t from, knot_t to, const double tension[2],
                          ap_point cubic[4]) {
  cubic[0] = path[from.index];
  cubic[3] = path[to.index];
  ap_point chord = ap_sub(cubic[3], cubic[0]);
  cubic[1] =
      ap_add(cubic[0], ap_scale(from.tangent, tension[0] * handle_length(chord, from.tangent)));
  cubic[2] = ap_sub(cubic[3], ap_scale(to.tangent, tension[1] * handle_length(chord, to.tangent)));
  if (ap_is_zero(to.tangent)) {
    cubic[2] = ap_lerp(cubic[1], cubic[3], ap_is_zero(from.tangent) ? 2.0 / 3 : 0.5);
  }
  if (ap_is_zero(from.tangent)) {
    cubic[1] = ap_lerp(cubic[0], cubic[2], 0.5);
  }
}

static ap_path sample(const ap_point cubic[4], ap_point points[MOST_CHORDS + 1]) {
  size_t chords = 1 + ap_bezier_steps(cubic) / 2;
  chords = chords < MOST_CHORDS ? chords : MOST_CHORDS;
  for (size_t i = 0; i <= chords; i++) {
    points[i] = ap_bezier_at(cubic, (double)i / (double)chords);
  }
  return (ap_path){points, chords + 1};
}

static bool is_gate(const ap_connector *connector, size_t index) {
  return (index == 1 && ap_is_directed(&connector->ends[AP_TAIL])) ||
         (index + 2 == connector->path.count && ap_is_directed(&connector->ends[AP_HEAD]));
}

static bool fits(const fitter_t *fitter, knot_t from, knot_t to, const ap_point cubic[4]) {
  const ap_connector *connector = fitter->connector;
  ap_point points[MOST_CHORDS + 1];
  ap_path line = sample(cubic, points);
  for (size_t i = from.index + 1; i < to.index; i++) {
    double along = 0;
    if (!is_gate(connector, i) &&
        ap_path_distance(line, connector->path.items[i], &along) > TOLERANCE) {
      return false;
    }
  }
  for (size_t i = 1; i < line.count; i++) {
    if (!ap_is_clear(fitter->obstacles, connector, points[i - 1], points[i])) {
      return false;
    }
  }
  return true;
}

/* Splits a stretch at the point furthest from its chord. A gate is taken only if there is no other
 * point. */
static knot_t knot_between(const ap_connector *connector, knot_t from, knot_t to) {
  const ap_point *path = connector->path.items;
  const ap_point chord[2] = {path[from.index], path[to.index]};
  size_t best = from.index + 1;
  double furthest = -1;
  for (size_t i = from.index + 1; i < to.index; i++) {
    double along = 0;
    double distance = ap_path_distance((ap_path){chord, 2}, path[i], &along);
    if (distance > furthest && !is_gate(connector, i)) {
      furthest = distance;
      best = i;
    }
  }
  ap_point in = ap_unit(ap_sub(path[best], path[best - 1]));
  ap_point out = ap_unit(ap_sub(path[best + 1], path[best]));
  return (knot_t){best, ap_unit(ap_add(in, out))};
}

static bool fit_between(const fitter_t *fitter, knot_t from, knot_t to) {
  const ap_point *path = fitter->connector->path.items;
  ap_point cubic[4];
  double tension[2] = {1, 1};
  cubic_between(path, from, to, tension, cubic);
  for (int round = 0; round < TIGHTENINGS && !fits(fitter, from, to, cubic); round++) {
    if (to.index > from.index + 1) {
      knot_t middle = knot_between(fitter->connector, from, to);
      return fit_between(fitter, from, middle) && fit_between(fitter, middle, to);
    }
    tension[0] = tension[1] = tension[0] * 0.55;
    cubic_between(path, from, to, tension, cubic);
  }
  return AP_PUSH(fitter->controls, cubic[1]) && AP_PUSH(fitter->controls, cubic[2]) &&
         AP_PUSH(fitter->controls, cubic[3]);
}

bool ap_fit_curve(ap_route_obstacles *obstacles, const ap_connector *connector,
                  ap_points *controls) {
  knot_t tail = {0, connector->ends[AP_TAIL].pins[0].direction};
  knot_t head = {connector->path.count - 1,
                 ap_scale(connector->ends[AP_HEAD].pins[0].direction, -1)};
  controls->count = 0;
  return AP_PUSH(controls, connector->path.items[0]) &&
         fit_between(&(fitter_t){obstacles, connector, controls}, tail, head);
}
