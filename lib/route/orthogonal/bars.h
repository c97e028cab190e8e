/* The segments along one axis, as the bars that nudging moves sideways. */
#ifndef AP_ROUTE_ORTHOGONAL_BARS_H
#define AP_ROUTE_ORTHOGONAL_BARS_H

#include "route/orthogonal/order.h"
#include "route/orthogonal/router.h"

/* The nearest obstacle on one side of something that moves. */
typedef struct {
  double at;            /* infinite if there is none */
  double wanted, least; /* the distances to keep from there */
} ap_ortho_wall;

typedef struct {
  uint32_t route, number;
} ap_ortho_member;

/* What nudging knows of a bar, beyond what ordering needs. */
typedef struct {
  ap_ortho_wall walls[2]; /* below it and above it */
  uint32_t first_member, member_count;
  uint32_t label; /* the route whose label it stands for, if it has no members */
} ap_ortho_bar_detail;

/* A zeroed set is empty. Its memory serves one axis after another. */
typedef struct {
  int axis; /* along which the bars run */
  AP_LIST(ap_ortho_bar) bars;
  AP_LIST(ap_ortho_bar_detail) details;
  AP_LIST(ap_ortho_arm) arms;
  AP_LIST(ap_ortho_member) members;
  ap_ids first_segment; /* of each route, in a numbering of all segments */
  ap_ids bar_of_segment;
  ap_ids order; /* the bars from low to high, once they are ordered */
} ap_ortho_bars;

/* All that return bool return false if memory ran out. */

/* Also lists a bar for each label that can slide across the axis, along its own segment. */
bool ap_ortho_list_bars(ap_ortho_bars *set, ap_ortho_router *router, int axis);

/* Finds the channels, and orders the bars within each. */
bool ap_ortho_order_bars(ap_ortho_bars *set);

/* The walls below and above something that lies at `at`, within `reach` across the axis. */
bool ap_ortho_find_walls(ap_ortho_router *router, int axis, ap_ortho_span span, double at,
                         ap_ortho_span reach, ap_ortho_wall walls[2]);

void ap_ortho_free_bars(ap_ortho_bars *set);

#endif
