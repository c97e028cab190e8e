/* The segments along one axis, as the bars that nudging moves sideways. */
#ifndef AP_ROUTE_ORTHOGONAL_BARS_H
#define AP_ROUTE_ORTHOGONAL_BARS_H

#include "route/orthogonal/router.h"

/* The nearest obstacle on one side of something that moves. */
typedef struct {
  double at;            /* infinite if there is none */
  double wanted, least; /* the distances to keep from there */
} ap_ortho_wall;

/* A segment at right angles to a bar, which continues a route from it. */
typedef struct {
  double at;    /* where along the bar it is attached */
  uint32_t bar; /* the bar at its other end, or AP_ORTHO_NONE if it ends at a node */
  bool rising;  /* it leads toward higher coordinates */
} ap_ortho_arm;

/* What moves sideways as one: a segment, or the segments of a bus that lie on each other. */
typedef struct {
  ap_ortho_span span;  /* along it */
  ap_ortho_span range; /* across it: the positions that it can take */
  double at;
  uint32_t first_arm, arm_count;
  ap_ortho_wall walls[2];            /* below it and above it */
  const ap_ortho_segment *segments;  /* a list, linked by `next` */
  const ap_ortho_end *ends[AP_ENDS]; /* a tail and a head that lie on it, or NULL */
} ap_ortho_bar;

typedef struct {
  ap_ortho_router *router;
  int axis; /* along which the bars run */
  AP_LIST(ap_ortho_bar) bars;
  AP_LIST(ap_ortho_arm) arms;
  AP_LIST(ap_keyed) order; /* the bars from low to high */
} ap_ortho_bars;

/* Both return false if memory ran out. */

/* Fills the empty lists. The bars point to the router's segments, which are laid anew. */
bool ap_ortho_list_bars(ap_ortho_bars *set);

/* The walls below and above something that lies at `at`, within `reach` across the axis. */
bool ap_ortho_find_walls(const ap_ortho_bars *set, ap_ortho_span span, double at,
                         ap_ortho_span reach, ap_ortho_wall walls[2]);

#endif
