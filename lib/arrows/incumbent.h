/* The best placement of one component so far, on which the heuristics and the proof both work.
 * Work is counted in tests of one glyph against another. */
#ifndef AP_ARROWS_INCUMBENT_H
#define AP_ARROWS_INCUMBENT_H

#include "arrows/contact.h"
#include "geometry/random.h"

/* What is kept for each slider of the component. */
typedef struct {
  ap_box box;      /* around its present position */
  bool placed;     /* false while it is lifted off the drawing */
  bool settled;    /* proven not to gain by moving */
  uint32_t member; /* its index in the search under way, plus one */
} ap_slider_state;

/* What a neighbouring slider adds to the cost over an interval of one span. */
typedef struct {
  ap_interval over;
  ap_value cost;
} ap_interval_cost;

typedef struct {
  ap_problem *problem;
  const uint32_t *members; /* the component's sliders */
  uint32_t count;
  ap_slider_state *states; /* by a slider's `local` */
  size_t work;
  ap_random random;
  bool out_of_memory;

  AP_LIST(ap_interval_cost) interval_costs; /* scratch */
  ap_ids improvable;
} ap_incumbent;

static inline ap_slider *ap_slider_of(const ap_incumbent *incumbent, uint32_t id) {
  return &incumbent->problem->sliders.items[id];
}

static inline ap_slider_state *ap_state_of(const ap_incumbent *incumbent, uint32_t id) {
  return &incumbent->states[ap_slider_of(incumbent, id)->local];
}

static inline const ap_slider_link *ap_links_of(const ap_incumbent *incumbent,
                                                const ap_slider *slider) {
  return &incumbent->problem->links.items[slider->first_link];
}

void ap_put_slider(ap_incumbent *incumbent, uint32_t id, ap_slide_position position);

/* The slider's value where it stands, with its links to the sliders that are placed. */
ap_value ap_current_value(ap_incumbent *incumbent, uint32_t id);

/* Takes the sliders off the drawing, and returns the value that goes with them. */
ap_value ap_lift_sliders(ap_incumbent *incumbent, const uint32_t *group, size_t count);

/* The value of these sliders where they stand, with every link that they have. */
ap_value ap_group_value(ap_incumbent *incumbent, const uint32_t *group, size_t count);

/* Moves the sliders to `positions` if that is better. */
bool ap_try_positions(ap_incumbent *incumbent, const uint32_t *group, size_t count,
                      const ap_slide_position *positions);

#endif
