/* Separation on one axis: positions for things in a given order, with gaps between them.
 *
 * Every step takes linear time, and things that crowd each other part evenly to both sides. Where
 * moves have different costs and the least sum is wanted, use solve/simplex.h. */
#ifndef AP_SOLVE_SEPARATION_H
#define AP_SOLVE_SEPARATION_H

#include "geometry/list.h"

/* In place of an item of a gap: the gap's wall. */
#define AP_WALL UINT32_MAX

/* Item `high` lies at least `width` above item `low`. */
typedef struct {
  uint32_t low, high;
  double wall;
  double wanted, tight, least; /* for ap_fit_gaps, which narrows the gap from each to the next */
  double width;
} ap_axis_gap;

typedef struct {
  struct {
    double low, high;
  } range;                /* it never leaves this; either end may be infinite */
  double wish;            /* where it would be; NAN if that is not yet known */
  double at;              /* the result */
  double lowest, highest; /* what the gaps leave of its range */
  double pushed_up, pushed_down;
} ap_axis_item;

/* Gaps between items are listed so that all those below an item come before any above it. With no
 * width above 0, the ranges must allow the order. A zeroed axis is empty. */
typedef struct {
  AP_LIST(ap_axis_item) items;
  AP_LIST(ap_axis_gap) gaps;
} ap_axis;

void ap_axis_free(ap_axis *axis);

/* Sets each width to the wanted one. All gaps of a chain that does not fit narrow together, at last
 * to nothing. A caller whose gaps always fit may set the widths itself. */
void ap_fit_gaps(ap_axis *axis);

/* Puts the items that have a wish near to it, and fixes them there, leaving room for the rest.
 * Wishes that keep all the gaps are granted exactly. */
void ap_grant_wishes(ap_axis *axis);

#endif
