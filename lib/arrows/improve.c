#include "arrows/improve.h"

/* The most sliders that one step of the local search puts back. */
#define MAX_LIFTED 6
/* After the greedy placement, each slider gets so many turns to improve alone. */
#define DESCENT_PASSES 3

/* Lists what the placed neighbours charge along the span. Room for them is reserved. */
static void find_interval_costs(ap_incumbent *incumbent, const ap_slider *slider,
                                const ap_slide_span *span) {
  incumbent->interval_costs.count = 0;
  incumbent->work += 1 + slider->link_count / 16;
  for (uint32_t i = 0; i < slider->link_count; i++) {
    ap_slider_link link = ap_links_of(incumbent, slider)[i];
    const ap_slider *other = ap_slider_of(incumbent, link.other);
    const ap_slider_state *state = &incumbent->states[other->local];
    if (!state->placed || !(link.order || ap_boxes_meet(span->box, state->box))) {
      continue;
    }
    ap_slider_terms terms = ap_link_terms(incumbent->problem, link);
    ap_contact contact;
    incumbent->work++;
    if (!ap_find_contact(incumbent->problem, link, span, &other->spans.items[other->position.span],
                         terms.clearances[AP_NEAR], &contact)) {
      continue;
    }
    for (int level = terms.first_level; level < AP_LEVELS; level++) {
      ap_interval over = ap_contact_slice(&contact, other->position.x,
                                          terms.clearances[level] - AP_GAP_TOLERANCE / 2);
      if (over.from >= ap_min(over.to, span->length) || over.to <= 0) {
        break;
      }
      incumbent->interval_costs.items[incumbent->interval_costs.count++] =
          (ap_interval_cost){over, terms.costs[level]};
    }
  }
}

static ap_value cost_at(const ap_incumbent *incumbent, double x) {
  const double rounding = AP_GAP_TOLERANCE / 8;
  ap_value sum = {0};
  for (size_t i = 0; i < incumbent->interval_costs.count; i++) {
    const ap_interval_cost *entry = &incumbent->interval_costs.items[i];
    if (entry->over.from + rounding < x && x < entry->over.to - rounding) {
      sum = ap_plus(sum, entry->cost);
    }
  }
  return sum;
}

/* Puts a lifted slider at its best position among those placed, if that beats `*value`, and lowers
 * `*value` to match. Such a position is the start of a span or the end of such an interval. */
static bool put_best(ap_incumbent *incumbent, uint32_t id, ap_value *value) {
  const ap_slider *slider = ap_slider_of(incumbent, id);
  bool found = false;
  ap_slide_position best = {0};
  for (uint32_t k = 0; k < slider->spans.count && ap_less(slider->spans.items[k].value, *value);
       k++) {
    find_interval_costs(incumbent, slider, &slider->spans.items[k]);
    incumbent->work += incumbent->interval_costs.count * incumbent->interval_costs.count / 32;
    for (size_t i = 0; i <= incumbent->interval_costs.count; i++) {
      ap_slide_position position = {k, i == 0 ? 0 : incumbent->interval_costs.items[i - 1].over.to};
      if (position.x <= slider->spans.items[k].length) {
        ap_value here = ap_plus(ap_value_at(slider, position), cost_at(incumbent, position.x));
        if (ap_less(here, *value)) {
          *value = here;
          best = position;
          found = true;
        }
      }
    }
  }
  if (found) {
    ap_put_slider(incumbent, id, best);
  }
  return found;
}

static ap_value best_alone(const ap_incumbent *incumbent, uint32_t id) {
  return ap_slider_of(incumbent, id)->spans.items[0].value;
}

/* Lifts the sliders and puts them back one by one, in order. Keeps the result if it is better. */
static bool reinsert(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  ap_slide_position before[MAX_LIFTED];
  ap_value spare = ap_lift_sliders(incumbent, group, count);
  spare.slide -= AP_SLIDE_TOLERANCE;
  for (size_t i = 0; i < count; i++) {
    before[i] = ap_slider_of(incumbent, group[i])->position;
    spare = ap_minus(spare, best_alone(incumbent, group[i]));
  }
  bool better = true;
  for (size_t i = 0; better && i < count; i++) {
    ap_value allowed = ap_plus(spare, best_alone(incumbent, group[i]));
    ap_value value = allowed;
    better = put_best(incumbent, group[i], &value);
    spare = ap_minus(allowed, value);
  }
  for (size_t i = 0; !better && i < count; i++) {
    ap_put_slider(incumbent, group[i], before[i]);
  }
  return better;
}

void ap_place_greedily(ap_incumbent *incumbent) {
  for (uint32_t i = 0; i < incumbent->count; i++) {
    uint32_t id = incumbent->members[i];
    incumbent->interval_costs.count = 0;
    if (!AP_RESERVE(&incumbent->interval_costs,
                    (size_t)AP_LEVELS * ap_slider_of(incumbent, id)->link_count)) {
      incumbent->out_of_memory = true;
      return;
    }
    ap_value value = AP_VALUE_NEVER;
    put_best(incumbent, id, &value);
  }
  bool improved = true;
  for (int pass = 0; improved && pass < DESCENT_PASSES; pass++) {
    improved = false;
    for (uint32_t i = 0; i < incumbent->count; i++) {
      improved |= reinsert(incumbent, &incumbent->members[i], 1);
    }
  }
}

/* Whether `other` stands on a position that the slider would rather have. */
static bool stands_in_way(ap_incumbent *incumbent, const ap_slider *slider, uint32_t other) {
  ap_box box = ap_state_of(incumbent, other)->box;
  for (uint32_t k = 0; k <= slider->position.span; k++) {
    if (ap_boxes_meet(slider->spans.items[k].box, box)) {
      return true;
    }
  }
  return false;
}

/* Grows a group from `seed` by random steps to sliders that are in each other's way. */
static size_t pick_group(ap_incumbent *incumbent, uint32_t seed, size_t wanted, uint32_t *group) {
  size_t count = 1;
  group[0] = seed;
  for (size_t tries = 0; count < wanted && tries < 8 * wanted; tries++) {
    uint32_t id = group[ap_random_below(&incumbent->random, count)];
    const ap_slider *slider = ap_slider_of(incumbent, id);
    if (slider->link_count == 0) {
      break;
    }
    uint32_t other =
        ap_links_of(incumbent, slider)[ap_random_below(&incumbent->random, slider->link_count)]
            .other;
    bool known = false;
    for (size_t i = 0; i < count; i++) {
      known |= group[i] == other;
    }
    incumbent->work += tries % 2;
    if (!known && (stands_in_way(incumbent, slider, other) ||
                   stands_in_way(incumbent, ap_slider_of(incumbent, other), id))) {
      group[count++] = other;
    }
  }
  return count;
}

static void shuffle(ap_incumbent *incumbent, uint32_t *group, size_t count) {
  for (size_t i = 1; i < count; i++) {
    size_t k = ap_random_below(&incumbent->random, i + 1);
    uint32_t moved = group[i];
    group[i] = group[k];
    group[k] = moved;
  }
}

void ap_search_locally(ap_incumbent *incumbent, size_t budget) {
  size_t last_work = incumbent->work + budget;
  incumbent->improvable.count = 0;
  for (uint32_t i = 0; i < incumbent->count; i++) {
    uint32_t id = incumbent->members[i];
    if (!incumbent->states[i].settled &&
        ap_better(best_alone(incumbent, id), ap_current_value(incumbent, id)) &&
        !AP_PUSH(&incumbent->improvable, id)) {
      incumbent->out_of_memory = true;
    }
  }
  while (incumbent->improvable.count > 0 && incumbent->work < last_work) {
    uint32_t group[MAX_LIFTED];
    uint32_t seed = incumbent->improvable
                        .items[ap_random_below(&incumbent->random, incumbent->improvable.count)];
    size_t count =
        pick_group(incumbent, seed, 2 + ap_random_below(&incumbent->random, MAX_LIFTED - 1), group);
    shuffle(incumbent, group, count);
    reinsert(incumbent, group, count);
  }
}
