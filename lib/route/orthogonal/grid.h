/* The grid on which one route is sought, with the cost of each step.
 *
 * It covers a window round the two ends. A line runs between each two neighbouring coordinates of
 * obstacles and laid segments, so a route can take any position in the order of a channel, and its
 * crossings are counted exactly. How close it comes to its neighbours is left to nudging. */
#ifndef AP_ROUTE_ORTHOGONAL_GRID_H
#define AP_ROUTE_ORTHOGONAL_GRID_H

#include "route/orthogonal/router.h"

/* What a step along a bus costs, as a share of its length. */
#define AP_ORTHO_BUS_SHARE 0.75

typedef AP_LIST(double) ap_ortho_values;

typedef struct {
  ap_box window;
  size_t most_points; /* lines are left out to keep near to this */
  bool tight;         /* there are lines within the margins of obstacles too */
} ap_ortho_scope;

/* A zeroed grid is empty. Its memory serves one route after another. */
typedef struct {
  ap_ortho_values lines[AP_ORTHO_AXES]; /* the coordinates on each axis, rising */
  size_t stride[AP_ORTHO_AXES];         /* from a point's number to the next along each axis */
  AP_LIST(float) costs[AP_ORTHO_AXES];  /* of the step from each point to the next, either way */
  double rate;                          /* the least cost of a point of length, off a bus */
  ap_ortho_values cuts, lows, highs;    /* scratch */
} ap_ortho_grid;

/* Leaves what lies in the window in the router's `near` lists. False if memory ran out. */
bool ap_ortho_build_grid(ap_ortho_grid *grid, ap_ortho_router *router, const ap_ortho_route *route,
                         ap_ortho_scope scope);
void ap_ortho_free_grid(ap_ortho_grid *grid);

/* The first half of that: the lines alone. */
bool ap_ortho_choose_lines(ap_ortho_grid *grid, const ap_ortho_router *router,
                           const ap_ortho_route *route, ap_ortho_scope scope);

/* Whether the route should stay out of the obstacle. It need not stay out of a cluster round an
 * end, or of a title that reaches far beyond both ends. */
bool ap_ortho_must_avoid(const ap_ortho_route *route, const ap_ortho_obstacle *obstacle);

/* Whether the route must keep a lane's distance from the segment as it now lies. */
static inline bool ap_ortho_keeps_off(const ap_ortho_route *route,
                                      const ap_ortho_segment *segment) {
  return segment->rigid || route->cramps > 0;
}

static inline ap_box ap_ortho_grid_bounds(const ap_ortho_grid *grid) {
  const ap_ortho_values *lines = grid->lines;
  return (ap_box){{lines[0].items[0], lines[1].items[0]},
                  {lines[0].items[lines[0].count - 1], lines[1].items[lines[1].count - 1]}};
}

/* How many lines lie below a coordinate. */
static inline size_t ap_lines_below(const ap_ortho_values *lines, double value) {
  const double *base = lines->items;
  for (size_t count = lines->count; count > 1; count -= count / 2) {
    base += base[count / 2 - 1] < value ? count / 2 : 0;
  }
  return (size_t)(base - lines->items) + (*base < value);
}

/* How many lie below it or at it. */
static inline size_t ap_lines_up_to(const ap_ortho_values *lines, double value) {
  size_t below = ap_lines_below(lines, value);
  return below + (below < lines->count && lines->items[below] == value);
}

#endif
