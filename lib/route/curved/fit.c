#include "route/curved/fit.h"

#include "geometry/fit.h"

/* A curve may pass this many points from a point of the path that it skips. */
#define TOLERANCE 2.5
/* A cubic is tested as a polyline of at most so many segments. */
enum { MOST_CHORDS = 24 };

typedef struct {
  ap_route_obstacles *obstacles;
  const ap_connector *connector;
} fitter_t;

static bool follows_path(const ap_fit *fit, size_t first, size_t last, const ap_point cubic[4]) {
  const fitter_t *fitter = fit->context;
  ap_point points[MOST_CHORDS + 1];
  size_t chords = 1 + ap_bezier_steps(cubic) / 2;
  chords = chords < MOST_CHORDS ? chords : MOST_CHORDS;
  for (size_t i = 0; i <= chords; i++) {
    points[i] = ap_bezier_at(cubic, (double)i / (double)chords);
  }
  bool fits = true;
  for (size_t i = first + 1; fits && i < last; i++) {
    double along = 0;
    fits = ap_is_stub(fit, i) || ap_path_distance((ap_path){points, chords + 1},
                                                  fit->line.points[i], &along) <= TOLERANCE;
  }
  for (size_t i = 1; fits && i <= chords; i++) {
    fits = ap_is_clear(fitter->obstacles, fitter->connector, points[i - 1], points[i]);
  }
  return fits;
}

bool ap_fit_curve(ap_route_obstacles *obstacles, const ap_connector *connector,
                  ap_points *controls) {
  const ap_fit fit = {.line = ap_path_of(&connector->path),
                      .courses = {connector->ends[AP_TAIL].pins[0].direction,
                                  ap_scale(connector->ends[AP_HEAD].pins[0].direction, -1)},
                      .has_stubs = true,
                      .accepts = follows_path,
                      .context = &(fitter_t){obstacles, connector}};
  return ap_fit_chain(&fit, controls);
}
