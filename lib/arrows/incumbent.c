#include "arrows/incumbent.h"

/* Each slider gets so many turns at finding its best position among the others. */
#define PASSES 4

/* What a neighbouring slider adds to the cost over an interval of one span. */
typedef struct {
  ap_interval over;
  ap_value cost;
} charge_t;

typedef AP_LIST(charge_t) charges_t;

static void put(const ap_incumbent *incumbent, ap_slider *slider, ap_slide_position position) {
  slider->position = position;
  slider->placed = true;
  slider->box = ap_span_bounds(incumbent->problem, slider, ap_span_at(slider, position), position.x,
                               position.x);
}

/* The slider's value where it stands, with its links to the sliders that are placed. */
static ap_value current_value(ap_incumbent *incumbent, const ap_slider *slider) {
  ap_value value = ap_value_at(slider, slider->position);
  incumbent->work += 1 + slider->links.count / 16;
  for (size_t i = 0; i < slider->links.count; i++) {
    ap_slider_link link = slider->links.items[i];
    const ap_slider *other = ap_slider_of(incumbent, link.other);
    if (other->placed && (link.order || ap_boxes_meet(slider->box, other->box))) {
      incumbent->work++;
      value =
          ap_plus(value, ap_link_cost(incumbent->problem, link, slider->position, other->position));
    }
  }
  return value;
}

ap_value ap_group_value(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) { /* Each is lifted, so that no link counts twice. */
    value = ap_plus(value, current_value(incumbent, ap_slider_of(incumbent, group[i])));
    ap_slider_of(incumbent, group[i])->placed = false;
  }
  for (size_t i = 0; i < count; i++) {
    ap_slider_of(incumbent, group[i])->placed = true;
  }
  return value;
}

static void swap_positions(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  for (size_t i = 0; i < count; i++) {
    ap_slider *slider = ap_slider_of(incumbent, group[i]);
    ap_slide_position left = slider->position;
    put(incumbent, slider, incumbent->positions[i]);
    incumbent->positions[i] = left;
  }
}

void ap_try_positions(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  ap_value before = ap_group_value(incumbent, group, count);
  swap_positions(incumbent, group, count);
  if (!ap_less(ap_group_value(incumbent, group, count), before)) {
    swap_positions(incumbent, group, count);
  }
}

/* Lists what the placed neighbours charge along the span. */
static void find_charges(ap_incumbent *incumbent, const ap_slider *slider,
                         const ap_slide_span *span, charges_t *charges) {
  charges->count = 0;
  for (size_t i = 0; i < slider->links.count; i++) {
    ap_slider_link link = slider->links.items[i];
    const ap_slider *other = ap_slider_of(incumbent, link.other);
    if (!other->placed || !(link.order || ap_boxes_meet(span->box, other->box))) {
      continue;
    }
    ap_slider_terms terms = ap_link_terms(incumbent->problem, link);
    ap_contact contact;
    bool near = ap_find_contact(incumbent->problem, link, span, ap_span_at(other, other->position),
                                terms.clearances[AP_NEAR], &contact);
    for (int level = terms.first_level; near && level < AP_LEVELS; level++) {
      ap_interval over = ap_contact_slice(&contact, other->position.x,
                                          terms.clearances[level] - AP_GAP_TOLERANCE / 2);
      near = over.from < ap_min(over.to, span->length) && over.to > 0;
      incumbent->out_of_memory |= near && !AP_PUSH(charges, (charge_t){over, terms.costs[level]});
    }
  }
}

static ap_value charge_at(const charges_t *charges, double x) {
  const double rounding = AP_GAP_TOLERANCE / 8;
  ap_value sum = {0};
  for (size_t i = 0; i < charges->count; i++) {
    const charge_t *charge = &charges->items[i];
    if (charge->over.from + rounding < x && x < charge->over.to - rounding) {
      sum = ap_plus(sum, charge->cost);
    }
  }
  return sum;
}

/* Puts the slider at its best position among those placed, and says whether it moved. Such a
 * position is the start of a span or the end of a charge. */
static bool put_best(ap_incumbent *incumbent, ap_slider *slider, charges_t *charges) {
  ap_value best = slider->placed ? current_value(incumbent, slider) : AP_VALUE_NEVER;
  bool moved = false;
  for (uint32_t k = 0; k < slider->spans.count && ap_better(slider->spans.items[k].value, best);
       k++) {
    find_charges(incumbent, slider, &slider->spans.items[k], charges);
    for (size_t i = 0; i <= charges->count; i++) {
      ap_slide_position position = {k, i == 0 ? 0 : charges->items[i - 1].over.to};
      ap_value here = position.x > slider->spans.items[k].length
                          ? AP_VALUE_NEVER
                          : ap_plus(ap_value_at(slider, position), charge_at(charges, position.x));
      if (ap_better(here, best)) {
        best = here;
        put(incumbent, slider, position);
        moved = true;
      }
    }
  }
  return moved;
}

/* Where the slider was. If its range ends before that, its safe position costs no more. */
static ap_slide_position former_position(const ap_slider *slider) {
  uint32_t span = 0;
  while (span + 1 < slider->spans.count && !slider->spans.items[span].stays) {
    span++;
  }
  return (ap_slide_position){span, slider->spans.items[span].length};
}

void ap_place_greedily(ap_incumbent *incumbent) {
  charges_t charges = {0};
  bool moved = true;
  for (int pass = 0; moved && pass < PASSES; pass++) {
    moved = false;
    for (uint32_t i = 0; i < incumbent->count; i++) {
      moved |= put_best(incumbent, ap_slider_of(incumbent, incumbent->members[i]), &charges);
    }
  }
  free(charges.items);
  for (uint32_t i = 0; i < incumbent->count; i++) {
    incumbent->positions[i] = former_position(ap_slider_of(incumbent, incumbent->members[i]));
  }
  ap_try_positions(incumbent, incumbent->members, incumbent->count);
}
