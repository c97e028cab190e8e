#include "solve/separation.h"

#include "geometry/geometry.h"

/* A gap narrows in so many steps to its tight width, then to its least, and then to nothing. */
enum { TIGHT_STEPS = 6, LEAST_STEPS = 4, VANISHING_STEPS = 14 };
/* Below its least width, each step leaves this share of a gap. */
#define VANISHING_FACTOR 0.8
/* A gap that lacks no more than this length fits. */
#define TOLERANCE 1e-7

void ap_axis_free(ap_axis *axis) {
  free(axis->items.items);
  free(axis->gaps.items);
}

static bool is_inner(const ap_axis_gap *gap) {
  return gap->low != AP_WALL && gap->high != AP_WALL;
}

/* An item that is pushed to the end of its range passes no more of the push on. */
static double lowest_of(const ap_axis_item *item) {
  return ap_min(item->lowest, item->range.high);
}

static double highest_of(const ap_axis_item *item) {
  return ap_max(item->highest, item->range.low);
}

static void find_room(ap_axis *axis) {
  ap_axis_item *items = axis->items.items;
  const ap_axis_gap *gaps = axis->gaps.items;
  for (size_t i = 0; i < axis->items.count; i++) {
    items[i].lowest = items[i].range.low;
    items[i].highest = items[i].range.high;
  }
  for (size_t i = 0; i < axis->gaps.count; i++) {
    const ap_axis_gap *gap = &gaps[i];
    if (gap->low == AP_WALL) {
      items[gap->high].lowest = ap_max(items[gap->high].lowest, gap->wall + gap->width);
    } else if (gap->high == AP_WALL) {
      items[gap->low].highest = ap_min(items[gap->low].highest, gap->wall - gap->width);
    }
  }
  for (size_t i = 0; i < axis->gaps.count; i++) {
    const ap_axis_gap *up = &gaps[i];
    const ap_axis_gap *down = &gaps[axis->gaps.count - 1 - i];
    if (is_inner(up)) {
      items[up->high].lowest =
          ap_max(items[up->high].lowest, lowest_of(&items[up->low]) + up->width);
    }
    if (is_inner(down)) {
      items[down->low].highest =
          ap_min(items[down->low].highest, highest_of(&items[down->high]) - down->width);
    }
  }
}

static double narrowed(const ap_axis_gap *gap, int step) {
  if (step <= TIGHT_STEPS) {
    return gap->wanted + (gap->tight - gap->wanted) * step / TIGHT_STEPS;
  }
  step -= TIGHT_STEPS;
  if (step <= LEAST_STEPS) {
    return gap->tight + (gap->least - gap->tight) * step / LEAST_STEPS;
  }
  return step - LEAST_STEPS < VANISHING_STEPS ? gap->width * VANISHING_FACTOR : 0;
}

void ap_fit_gaps(ap_axis *axis) {
  const ap_axis_item *items = axis->items.items;
  for (size_t i = 0; i < axis->gaps.count; i++) {
    axis->gaps.items[i].width = axis->gaps.items[i].wanted;
  }
  bool fits = false;
  for (int step = 1; !fits && step <= TIGHT_STEPS + LEAST_STEPS + VANISHING_STEPS; step++) {
    find_room(axis);
    fits = true;
    for (size_t i = 0; i < axis->gaps.count; i++) {
      ap_axis_gap *gap = &axis->gaps.items[i];
      double low = gap->low == AP_WALL ? gap->wall : lowest_of(&items[gap->low]);
      double high = gap->high == AP_WALL ? gap->wall : highest_of(&items[gap->high]);
      if (gap->width > 0 && low + gap->width > high + TOLERANCE) {
        gap->width = narrowed(gap, step);
        fits = false;
      }
    }
  }
}

/* One solution pushes items up from their wishes, and another down. Both keep the gaps, so their
 * mean does too, and it favours neither direction. */
void ap_grant_wishes(ap_axis *axis) {
  ap_axis_item *items = axis->items.items;
  find_room(axis);
  for (size_t i = 0; i < axis->items.count; i++) {
    ap_axis_item *item = &items[i];
    double wish = ap_clamp(item->wish, item->lowest, item->highest);
    item->pushed_up = isnan(item->wish) ? item->lowest : wish;
    item->pushed_down = isnan(item->wish) ? item->highest : wish;
  }
  for (size_t i = 0; i < axis->gaps.count; i++) {
    const ap_axis_gap *up = &axis->gaps.items[i];
    const ap_axis_gap *down = &axis->gaps.items[axis->gaps.count - 1 - i];
    if (is_inner(up)) {
      items[up->high].pushed_up =
          ap_max(items[up->high].pushed_up, items[up->low].pushed_up + up->width);
    }
    if (is_inner(down)) {
      items[down->low].pushed_down =
          ap_min(items[down->low].pushed_down, items[down->high].pushed_down - down->width);
    }
  }
  for (size_t i = 0; i < axis->items.count; i++) {
    ap_axis_item *item = &items[i];
    if (!isnan(item->wish)) {
      item->at =
          ap_clamp((item->pushed_up + item->pushed_down) / 2, item->range.low, item->range.high);
      item->range.low = item->range.high = item->at;
      item->wish = NAN;
    }
  }
}
