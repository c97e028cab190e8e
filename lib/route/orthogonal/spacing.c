#include "route/orthogonal/spacing.h"

/* A gap narrows in so many steps to its width with text, to its least, and to nothing. */
enum { ROOMY_STEPS = 6, TEXT_STEPS = 4, TIGHT_STEPS = 14 };
#define TIGHT_FACTOR 0.8
#define TOLERANCE 1e-7

static bool is_inner(const ap_ortho_gap *gap) {
  return gap->low != AP_ORTHO_NONE && gap->high != AP_ORTHO_NONE;
}

/* An item that is pushed to the end of its range passes no more of the push on. */
static double lowest_of(const ap_ortho_item *item) {
  return ap_min(item->lowest, item->range.high);
}

static double highest_of(const ap_ortho_item *item) {
  return ap_max(item->highest, item->range.low);
}

static void find_room(ap_ortho_spacing *spacing) {
  ap_ortho_item *items = spacing->items.items;
  const ap_ortho_gap *gaps = spacing->gaps.items;
  for (size_t i = 0; i < spacing->items.count; i++) {
    items[i].lowest = items[i].range.low;
    items[i].highest = items[i].range.high;
  }
  for (size_t i = 0; i < spacing->gaps.count; i++) {
    const ap_ortho_gap *gap = &gaps[i];
    if (gap->low == AP_ORTHO_NONE) {
      items[gap->high].lowest = ap_max(items[gap->high].lowest, gap->wall + gap->width);
    } else if (gap->high == AP_ORTHO_NONE) {
      items[gap->low].highest = ap_min(items[gap->low].highest, gap->wall - gap->width);
    }
  }
  for (size_t i = 0; i < spacing->gaps.count; i++) {
    const ap_ortho_gap *up = &gaps[i];
    const ap_ortho_gap *down = &gaps[spacing->gaps.count - 1 - i];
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

static double narrowed(const ap_ortho_gap *gap, int step) {
  if (step <= ROOMY_STEPS) {
    return gap->wanted + (gap->with_text - gap->wanted) * step / ROOMY_STEPS;
  }
  step -= ROOMY_STEPS;
  if (step <= TEXT_STEPS) {
    return gap->with_text + (gap->least - gap->with_text) * step / TEXT_STEPS;
  }
  return step - TEXT_STEPS < TIGHT_STEPS ? gap->width * TIGHT_FACTOR : 0;
}

void ap_ortho_fit_gaps(ap_ortho_spacing *spacing) {
  const ap_ortho_item *items = spacing->items.items;
  for (size_t i = 0; i < spacing->gaps.count; i++) {
    spacing->gaps.items[i].width = spacing->gaps.items[i].wanted;
  }
  bool fits = false;
  for (int step = 1; !fits && step <= ROOMY_STEPS + TEXT_STEPS + TIGHT_STEPS; step++) {
    find_room(spacing);
    fits = true;
    for (size_t i = 0; i < spacing->gaps.count; i++) {
      ap_ortho_gap *gap = &spacing->gaps.items[i];
      double low = gap->low == AP_ORTHO_NONE ? gap->wall : lowest_of(&items[gap->low]);
      double high = gap->high == AP_ORTHO_NONE ? gap->wall : highest_of(&items[gap->high]);
      if (gap->width > 0 && low + gap->width > high + TOLERANCE) {
        gap->width = narrowed(gap, step);
        fits = false;
      }
    }
  }
}

/* One solution pushes items up from their wishes, and another down. Both keep the gaps, so their
 * mean does too, and it favours neither direction. */
void ap_ortho_grant_wishes(ap_ortho_spacing *spacing) {
  ap_ortho_item *items = spacing->items.items;
  find_room(spacing);
  for (size_t i = 0; i < spacing->items.count; i++) {
    ap_ortho_item *item = &items[i];
    double wish = ap_clamp(item->wish, item->lowest, item->highest);
    item->pushed_up = isnan(item->wish) ? item->lowest : wish;
    item->pushed_down = isnan(item->wish) ? item->highest : wish;
  }
  for (size_t i = 0; i < spacing->gaps.count; i++) {
    const ap_ortho_gap *up = &spacing->gaps.items[i];
    const ap_ortho_gap *down = &spacing->gaps.items[spacing->gaps.count - 1 - i];
    if (is_inner(up)) {
      items[up->high].pushed_up =
          ap_max(items[up->high].pushed_up, items[up->low].pushed_up + up->width);
    }
    if (is_inner(down)) {
      items[down->low].pushed_down =
          ap_min(items[down->low].pushed_down, items[down->high].pushed_down - down->width);
    }
  }
  for (size_t i = 0; i < spacing->items.count; i++) {
    ap_ortho_item *item = &items[i];
    if (!isnan(item->wish)) {
      item->at = ap_span_clamp(item->range, (item->pushed_up + item->pushed_down) / 2);
      item->range = ap_span_around(item->at, 0);
      item->wish = NAN;
    }
  }
}
