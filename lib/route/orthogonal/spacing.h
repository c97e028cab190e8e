/* Positions on one axis for things in a given order, with gaps between them that narrow only where
 * there is no room. */
#ifndef AP_ROUTE_ORTHOGONAL_SPACING_H
#define AP_ROUTE_ORTHOGONAL_SPACING_H

#include "route/orthogonal/span.h"

/* `high` lies at least `width` above `low`. If one is AP_ORTHO_NONE, the wall takes its place. */
typedef struct {
  uint32_t low, high;
  double wall;
  /* The gap narrows from each of these to the next, and at last to nothing. */
  double wanted, with_text, least;
  double width;
} ap_ortho_gap;

typedef struct {
  ap_ortho_span range; /* it never leaves this */
  double wish;         /* where it would be; NAN if that is not yet known */
  double at;
  double lowest, highest; /* what the gaps leave of its range */
  double pushed_up, pushed_down;
} ap_ortho_item;

/* Gaps between items are listed so that all those below an item come before any above it. With no
 * width in any gap, the ranges must allow the order. */
typedef struct {
  AP_LIST(ap_ortho_item) items;
  AP_LIST(ap_ortho_gap) gaps;
} ap_ortho_spacing;

/* Sets the widths. All gaps of a chain that does not fit narrow together. O(items + gaps). */
void ap_ortho_fit_gaps(ap_ortho_spacing *spacing);

/* Puts the items that have a wish near to it, and fixes them there, leaving room for the rest.
 * Those that want the same position are centred on it. */
void ap_ortho_grant_wishes(ap_ortho_spacing *spacing);

#endif
