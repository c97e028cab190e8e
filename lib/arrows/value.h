/* The objective: cost, then crowding, then slide. */
#ifndef AP_ARROWS_VALUE_H
#define AP_ARROWS_VALUE_H

#include <stdbool.h>
#include <stdint.h>

/* Weights are whole thousandths, so that sums compare exactly. */
#define AP_WEIGHT_UNIT 1000.0
/* Slides that differ by less, in points, are equal. */
#define AP_SLIDE_TOLERANCE 1e-4

typedef struct {
  int64_t cost, crowding;
  double slide;
} ap_value;

#define AP_VALUE_NEVER ((ap_value){INT64_MAX / 4, 0, 0})

static inline ap_value ap_plus(ap_value a, ap_value b) {
  return (ap_value){a.cost + b.cost, a.crowding + b.crowding, a.slide + b.slide};
}

static inline ap_value ap_minus(ap_value a, ap_value b) {
  return (ap_value){a.cost - b.cost, a.crowding - b.crowding, a.slide - b.slide};
}

static inline bool ap_less(ap_value a, ap_value b) {
  if (a.cost != b.cost) {
    return a.cost < b.cost;
  }
  return a.crowding != b.crowding ? a.crowding < b.crowding : a.slide < b.slide;
}

/* Less by more than rounding. */
static inline bool ap_better(ap_value a, ap_value b) {
  a.slide += AP_SLIDE_TOLERANCE;
  return ap_less(a, b);
}

static inline ap_value ap_least(ap_value a, ap_value b) {
  return ap_less(b, a) ? b : a;
}

#endif
