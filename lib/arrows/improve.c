/* Good placements without proof: a greedy start, then lifting a few sliders and putting them back.
 */
#include "arrows/solver.h"

#define MAX_LIFTED 6
#define DESCENT_PASSES 3

static void put(ap_solver *solver, uint32_t id, ap_place place) {
  ap_slider *slider = ap_slider_of(solver, id);
  ap_standing *standing = &solver->standings[slider->local];
  slider->place = place;
  standing->placed = true;
  standing->box =
      ap_span_bounds(solver->problem, slider, &slider->spans.items[place.span], place.x, place.x);
}

/* The slider's value where it stands, with its links to the sliders that are placed. */
static ap_value standing_value(ap_solver *solver, uint32_t id) {
  const ap_slider *slider = ap_slider_of(solver, id);
  ap_box box = solver->standings[slider->local].box;
  ap_value value = ap_value_at(slider, slider->place);
  solver->work += 1 + slider->link_count / 16;
  for (uint32_t i = 0; i < slider->link_count; i++) {
    ap_link link = ap_links_of(solver, slider)[i];
    const ap_slider *other = ap_slider_of(solver, link.other);
    const ap_standing *standing = &solver->standings[other->local];
    if (standing->placed && (link.order || ap_boxes_meet(box, standing->box))) {
      solver->work++;
      value = ap_plus(value, ap_link_price(solver->problem, link, slider->place, other->place));
    }
  }
  return value;
}

/* Takes the sliders off the drawing, and returns the value that goes with them. */
static ap_value lift(ap_solver *solver, const uint32_t *group, size_t count) {
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) {
    value = ap_plus(value, standing_value(solver, group[i]));
    ap_standing_of(solver, group[i])->placed = false;
  }
  return value;
}

ap_value ap_group_value(ap_solver *solver, const uint32_t *group, size_t count) {
  ap_value value = lift(solver, group, count);
  for (size_t i = 0; i < count; i++) {
    ap_standing_of(solver, group[i])->placed = true;
  }
  return value;
}

bool ap_try_places(ap_solver *solver, const uint32_t *group, size_t count, const ap_place *places) {
  ap_place *before = ap_new(count, sizeof *before);
  if (!before) {
    solver->out_of_memory = true;
    return false;
  }
  ap_value old = lift(solver, group, count);
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) {
    before[i] = ap_slider_of(solver, group[i])->place;
    put(solver, group[i], places[i]);
    value = ap_plus(value, standing_value(solver, group[i]));
  }
  bool better = ap_less(value, old);
  for (size_t i = 0; !better && i < count; i++) {
    put(solver, group[i], before[i]);
  }
  free(before);
  return better;
}

/* Lists what the placed neighbours charge along the span. Room for them is reserved. */
static void find_tolls(ap_solver *solver, const ap_slider *slider, const ap_span *span) {
  solver->tolls.count = 0;
  solver->work += 1 + slider->link_count / 16;
  for (uint32_t i = 0; i < slider->link_count; i++) {
    ap_link link = ap_links_of(solver, slider)[i];
    const ap_slider *other = ap_slider_of(solver, link.other);
    const ap_standing *standing = &solver->standings[other->local];
    if (!standing->placed || !(link.order || ap_boxes_meet(span->box, standing->box))) {
      continue;
    }
    ap_terms terms = ap_link_terms(solver->problem, link);
    ap_contact contact;
    solver->work++;
    if (!ap_find_contact(solver->problem, link, span, &other->spans.items[other->place.span],
                         terms.clearances[AP_NEAR], &contact)) {
      continue;
    }
    for (int level = terms.first_level; level < AP_LEVELS; level++) {
      ap_interval over = ap_contact_slice(&contact, other->place.x,
                                          terms.clearances[level] - AP_GAP_TOLERANCE / 2);
      if (over.from >= ap_min(over.to, span->length) || over.to <= 0) {
        break;
      }
      solver->tolls.items[solver->tolls.count++] = (ap_toll){over, terms.prices[level]};
    }
  }
}

static ap_value toll_at(const ap_solver *solver, double x) {
  const double rounding = AP_GAP_TOLERANCE / 8;
  ap_value sum = {0};
  for (size_t i = 0; i < solver->tolls.count; i++) {
    const ap_toll *toll = &solver->tolls.items[i];
    if (toll->over.from + rounding < x && x < toll->over.to - rounding) {
      sum = ap_plus(sum, toll->price);
    }
  }
  return sum;
}

/* Puts a lifted slider at its best place among those placed, if that beats `*value`, and lowers
 * `*value` to match. Such a place is the start of a span or the end of a toll. */
static bool put_best(ap_solver *solver, uint32_t id, ap_value *value) {
  const ap_slider *slider = ap_slider_of(solver, id);
  bool found = false;
  ap_place best = {0};
  for (uint32_t k = 0; k < slider->spans.count && ap_less(slider->spans.items[k].value, *value);
       k++) {
    find_tolls(solver, slider, &slider->spans.items[k]);
    solver->work += solver->tolls.count * solver->tolls.count / 32;
    for (size_t i = 0; i <= solver->tolls.count; i++) {
      ap_place place = {k, i == 0 ? 0 : solver->tolls.items[i - 1].over.to};
      if (place.x <= slider->spans.items[k].length) {
        ap_value here = ap_plus(ap_value_at(slider, place), toll_at(solver, place.x));
        if (ap_less(here, *value)) {
          *value = here;
          best = place;
          found = true;
        }
      }
    }
  }
  if (found) {
    put(solver, id, best);
  }
  return found;
}

static ap_value best_alone(const ap_solver *solver, uint32_t id) {
  return ap_slider_of(solver, id)->spans.items[0].value;
}

/* Lifts the sliders and puts them back one by one, in order. Keeps the result if it is better. */
static bool reinsert(ap_solver *solver, const uint32_t *group, size_t count) {
  ap_place before[MAX_LIFTED];
  ap_value spare = lift(solver, group, count);
  spare.slide -= AP_SLIDE_TOLERANCE;
  for (size_t i = 0; i < count; i++) {
    before[i] = ap_slider_of(solver, group[i])->place;
    spare = ap_minus(spare, best_alone(solver, group[i]));
  }
  bool better = true;
  for (size_t i = 0; better && i < count; i++) {
    ap_value allowed = ap_plus(spare, best_alone(solver, group[i]));
    ap_value value = allowed;
    better = put_best(solver, group[i], &value);
    spare = ap_minus(allowed, value);
  }
  for (size_t i = 0; !better && i < count; i++) {
    put(solver, group[i], before[i]);
  }
  return better;
}

void ap_place_greedily(ap_solver *solver) {
  for (uint32_t i = 0; i < solver->count; i++) {
    uint32_t id = solver->members[i];
    solver->tolls.count = 0;
    if (!AP_RESERVE(&solver->tolls, (size_t)AP_LEVELS * ap_slider_of(solver, id)->link_count)) {
      solver->out_of_memory = true;
      return;
    }
    ap_value value = AP_VALUE_NEVER;
    put_best(solver, id, &value);
  }
  bool improved = true;
  for (int pass = 0; improved && pass < DESCENT_PASSES; pass++) {
    improved = false;
    for (uint32_t i = 0; i < solver->count; i++) {
      improved |= reinsert(solver, &solver->members[i], 1);
    }
  }
}

/* Whether `other` stands on a place that the slider would rather have. */
static bool stands_in_way(ap_solver *solver, const ap_slider *slider, uint32_t other) {
  ap_box box = ap_standing_of(solver, other)->box;
  for (uint32_t k = 0; k <= slider->place.span; k++) {
    if (ap_boxes_meet(slider->spans.items[k].box, box)) {
      return true;
    }
  }
  return false;
}

/* Grows a group from `seed` by random steps to sliders that are in each other's way. */
static size_t pick_group(ap_solver *solver, uint32_t seed, size_t wanted, uint32_t *group) {
  size_t count = 1;
  group[0] = seed;
  for (size_t tries = 0; count < wanted && tries < 8 * wanted; tries++) {
    uint32_t id = group[ap_random_below(&solver->random, count)];
    const ap_slider *slider = ap_slider_of(solver, id);
    if (slider->link_count == 0) {
      break;
    }
    uint32_t other =
        ap_links_of(solver, slider)[ap_random_below(&solver->random, slider->link_count)].other;
    bool known = false;
    for (size_t i = 0; i < count; i++) {
      known |= group[i] == other;
    }
    solver->work += tries % 2;
    if (!known && (stands_in_way(solver, slider, other) ||
                   stands_in_way(solver, ap_slider_of(solver, other), id))) {
      group[count++] = other;
    }
  }
  return count;
}

static void shuffle(ap_solver *solver, uint32_t *group, size_t count) {
  for (size_t i = 1; i < count; i++) {
    size_t k = ap_random_below(&solver->random, i + 1);
    uint32_t moved = group[i];
    group[i] = group[k];
    group[k] = moved;
  }
}

void ap_polish(ap_solver *solver, size_t budget) {
  size_t last_work = solver->work + budget;
  solver->suspects.count = 0;
  for (uint32_t i = 0; i < solver->count; i++) {
    uint32_t id = solver->members[i];
    if (!solver->standings[i].settled &&
        ap_better(best_alone(solver, id), standing_value(solver, id)) &&
        !AP_PUSH(&solver->suspects, id)) {
      solver->out_of_memory = true;
    }
  }
  while (solver->suspects.count > 0 && solver->work < last_work) {
    uint32_t group[MAX_LIFTED];
    uint32_t seed =
        solver->suspects.items[ap_random_below(&solver->random, solver->suspects.count)];
    size_t count =
        pick_group(solver, seed, 2 + ap_random_below(&solver->random, MAX_LIFTED - 1), group);
    shuffle(solver, group, count);
    reinsert(solver, group, count);
  }
}
