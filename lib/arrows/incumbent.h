/* The best placement of one component so far. It starts greedily, and the proof improves on it.
 * Work is counted in tests of one glyph against another. */
#ifndef AP_ARROWS_INCUMBENT_H
#define AP_ARROWS_INCUMBENT_H

#include "arrows/contact.h"

typedef struct {
  ap_problem *problem;
  const uint32_t *members; /* the component's sliders */
  uint32_t count;
  ap_slide_position *positions; /* scratch, with room for one for each */
  size_t work;
  bool out_of_memory;
} ap_incumbent;

static inline ap_slider *ap_slider_of(const ap_incumbent *incumbent, uint32_t id) {
  return &incumbent->problem->sliders.items[id];
}

/* Places the sliders one by one. The result costs no more than leaving them where they were. */
void ap_place_greedily(ap_incumbent *incumbent);

/* The value of these sliders where they stand, with every link that they have. */
ap_value ap_group_value(ap_incumbent *incumbent, const uint32_t *group, size_t count);

/* Moves the sliders to the incumbent's `positions` if that is better, and spoils those. */
void ap_try_positions(ap_incumbent *incumbent, const uint32_t *group, size_t count);

#endif
