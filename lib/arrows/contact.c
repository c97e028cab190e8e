#include "arrows/contact.h"

/* The cost of partners that have passed each other: more than all real costs of a slider. */
#define DISORDER ((int64_t)1 << 46)

ap_slider_terms ap_link_terms(const ap_problem *problem, ap_slider_link link) {
  if (link.order) {
    return (ap_slider_terms){.costs = {[AP_OVERLAP] = {.cost = DISORDER}},
                             .first_level = AP_OVERLAP};
  }
  const ap_arrow *own = problem->sliders.items[link.slider].arrow;
  const ap_arrow *other = problem->sliders.items[link.other].arrow;
  double near =
      ap_min(ap_crowding_gap(problem, own, other->pen), ap_crowding_gap(problem, other, own->pen));
  double overlap = ap_ink(own->pen) + ap_ink(other->pen);
  int64_t weight = problem->weights[AP_OF_ARROW];
  return (ap_slider_terms){{near, overlap},
                           {{.crowding = weight}, {.cost = weight}},
                           near > overlap ? AP_NEAR : AP_OVERLAP};
}

/* Adds the gaps across the faces of glyph `which`, working in that glyph's own frame. */
static inline bool add_sides(const ap_shape *const glyphs[2], const ap_slide_span *const spans[2],
                             int which, double clearance, ap_contact *contact) {
  const ap_slide_span *own = spans[which];
  const ap_slide_span *other = spans[!which];
  ap_point turn = ap_unrotate(other->direction, own->direction);
  ap_point origin = ap_unrotate(ap_sub(other->tip, own->tip), own->direction);
  ap_point own_step = ap_unrotate(own->step, own->direction);
  ap_point other_step = ap_unrotate(other->step, own->direction);
  double room = own->stays && other->stays ? 0 : AP_ROUNDING_ROOM;
  ap_point corners[AP_SHAPE_CORNERS];
  size_t corner_count = 0;
  do {
    corners[corner_count] = ap_add(origin, ap_rotate(glyphs[!which]->corners[corner_count], turn));
  } while (++corner_count < glyphs[!which]->corner_count);
  for (size_t i = 0; i < glyphs[which]->face_count; i++) {
    const ap_face *face = &glyphs[which]->faces[i];
    double base = ap_lowest(corners, corner_count, face->normal) - face->offset - room;
    double own_rate = -ap_dot(face->normal, own_step);
    double other_rate = ap_dot(face->normal, other_step);
    if (base + ap_min(0, own_rate * own->length) + ap_min(0, other_rate * other->length) >=
        clearance) {
      return false;
    }
    contact->sides[contact->count++] = which ? (ap_contact_side){base, {other_rate, own_rate}}
                                             : (ap_contact_side){base, {own_rate, other_rate}};
  }
  return true;
}

bool ap_find_contact(const ap_problem *problem, ap_slider_link link, const ap_slide_span *own,
                     const ap_slide_span *other, double clearance, ap_contact *contact) {
  const ap_slider *sliders = problem->sliders.items;
  contact->count = 0;
  if (link.order) {
    contact->sides[contact->count++] = (ap_contact_side){
        sliders[link.slider].offset_sum - own->offset - other->offset, {-own->sign, -other->sign}};
    return true;
  }
  const ap_shape *const glyphs[2] = {sliders[link.slider].glyph, sliders[link.other].glyph};
  const ap_slide_span *const spans[2] = {own, other};
  return (sliders[link.slider].layers & sliders[link.other].layers) &&
         ap_boxes_meet(own->box, other->box) && add_sides(glyphs, spans, 0, clearance, contact) &&
         add_sides(glyphs, spans, 1, clearance, contact);
}

double ap_contact_gap(const ap_contact *contact, double x, double y) {
  double gap = -INFINITY;
  for (size_t i = 0; i < contact->count; i++) {
    const ap_contact_side *side = &contact->sides[i];
    gap = ap_max(gap, side->base + side->rate[0] * x + side->rate[1] * y);
  }
  return gap;
}

ap_interval ap_contact_slice(const ap_contact *contact, double y, double clearance) {
  ap_interval slice = {-INFINITY, INFINITY};
  for (size_t i = 0; i < contact->count; i++) {
    const ap_contact_side *side = &contact->sides[i];
    ap_keep_closer(&slice, side->base + side->rate[1] * y, side->rate[0], clearance);
  }
  return slice;
}

/* Fourier-Motzkin elimination of y: each side at its kindest y, then each opposed pair. */
ap_interval ap_contact_shadow(const ap_contact *contact, double from, double to, double clearance) {
  ap_interval shadow = {-INFINITY, INFINITY};
  for (size_t i = 0; i < contact->count; i++) {
    const ap_contact_side *side = &contact->sides[i];
    ap_keep_closer(&shadow, side->base + side->rate[1] * (side->rate[1] > 0 ? from : to),
                   side->rate[0], clearance);
  }
  for (size_t i = 0; i < contact->count && from < to && shadow.from < shadow.to; i++) {
    const ap_contact_side *rising = &contact->sides[i];
    for (size_t k = 0; k < contact->count && rising->rate[1] > 0; k++) {
      const ap_contact_side *falling = &contact->sides[k];
      if (falling->rate[1] < 0) {
        double up = rising->rate[1];
        double down = -falling->rate[1];
        ap_keep_closer(&shadow, down * rising->base + up * falling->base,
                       down * rising->rate[0] + up * falling->rate[0], (up + down) * clearance);
      }
    }
  }
  return shadow;
}

ap_value ap_link_cost(const ap_problem *problem, ap_slider_link link, ap_slide_position own,
                      ap_slide_position other) {
  const ap_slider *sliders = problem->sliders.items;
  ap_slider_terms terms = ap_link_terms(problem, link);
  ap_value cost = {0};
  ap_contact contact;
  if (ap_find_contact(problem, link, &sliders[link.slider].spans.items[own.span],
                      &sliders[link.other].spans.items[other.span], terms.clearances[AP_NEAR],
                      &contact)) {
    double gap = ap_contact_gap(&contact, own.x, other.x);
    for (int level = terms.first_level; level < AP_LEVELS; level++) {
      if (gap < terms.clearances[level] - AP_GAP_TOLERANCE) {
        cost = ap_plus(cost, terms.costs[level]);
      }
    }
  }
  return cost;
}
