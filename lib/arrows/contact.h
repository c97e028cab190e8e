/* Where two sliders, each on one span, come too close.
 *
 * With the first at x and the second at y, the gap across each face of either glyph is linear in
 * x and y (the paper's theta). They are too close where every gap is below the clearance, which
 * is a convex polygon. */
#ifndef AP_ARROWS_CONTACT_H
#define AP_ARROWS_CONTACT_H

#include "arrows/problem.h"

/* The gap is base + rate[0] * x + rate[1] * y. */
typedef struct {
  double base, rate[2];
} ap_contact_side;

typedef struct {
  size_t count;
  ap_contact_side sides[2 * AP_SHAPE_FACES];
} ap_contact;

/* What a link demands at each level, and the cost of falling short. */
typedef struct {
  double clearances[AP_LEVELS];
  ap_value costs[AP_LEVELS];
  int first_level; /* AP_OVERLAP if nearness is no different from overlap */
} ap_slider_terms;

ap_slider_terms ap_link_terms(const ap_problem *problem, ap_slider_link link);

/* `own` is a span of link.slider and `other` of link.other. False, with `contact` unfinished, if
 * one gap is at least `clearance` all over both. */
bool ap_find_contact(const ap_problem *problem, ap_slider_link link, const ap_slide_span *own,
                     const ap_slide_span *other, double clearance, ap_contact *contact);

double ap_contact_gap(const ap_contact *contact, double x, double y);

/* The x at which the gap is below `clearance`, for one y. */
ap_interval ap_contact_slice(const ap_contact *contact, double y, double clearance);

/* The x at which it is below `clearance` for some y from `from` to `to`. */
ap_interval ap_contact_shadow(const ap_contact *contact, double from, double to, double clearance);

/* What the link costs with its sliders at these positions. */
ap_value ap_link_cost(const ap_problem *problem, ap_slider_link link, ap_slide_position own,
                      ap_slide_position other);

static inline ap_slider_link ap_link_reversed(ap_slider_link link) {
  return (ap_slider_link){link.other, link.slider, link.order};
}

#endif
