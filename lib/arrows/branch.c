#include "arrows/branch.h"

/* A rectangle narrower than this, in points, is not worth a branch. */
#define LEAST_PROGRESS 0.05
/* The most spans that one side of a rectangle may cover. */
#define MAX_SPANS 6

static bool is_after(ap_slide_position a, ap_slide_position b) {
  return a.span != b.span ? a.span > b.span : a.x > b.x;
}

static const ap_slide_span *span_of(const ap_domain *domain, uint32_t span) {
  return &domain->slider->spans.items[span];
}

/* Stands the slider at the best position in its domain. */
static ap_domain settled(ap_domain domain, ap_goal goal) {
  domain.value = AP_VALUE_NEVER;
  if (!is_after(domain.low, domain.high)) {
    domain.at = domain.low;
    domain.value = ap_value_at(domain.slider, domain.low);
    ap_slide_position next = {domain.low.span + 1, 0};
    if (next.span <= domain.high.span &&
        ap_better(ap_value_at(domain.slider, next), domain.value)) {
      domain.at = next;
      domain.value = ap_value_at(domain.slider, next);
    }
  }
  domain.value = ap_toward(goal, domain.value);
  if (domain.may_escape && ap_less(ap_toward(goal, domain.slider->escape), domain.value)) {
    domain.at = (ap_slide_position){AP_ESCAPED, 0};
    domain.value = ap_toward(goal, domain.slider->escape);
  }
  return domain;
}

ap_domain ap_whole_domain(const ap_slider *slider, ap_goal goal) {
  uint32_t last = (uint32_t)slider->spans.count - 1;
  return settled((ap_domain){.slider = slider,
                             .high = {last, slider->spans.items[last].length},
                             .may_escape = ap_less(slider->escape, AP_VALUE_NEVER)},
                 goal);
}

ap_domain ap_domain_from(const ap_domain *domain, ap_slide_position exit, ap_goal goal) {
  ap_domain part = *domain;
  part.low = exit;
  return settled(part, goal);
}

static ap_slide_position just_before(const ap_domain *domain, ap_slide_position position) {
  if (position.x > 0) {
    return (ap_slide_position){position.span, ap_max(position.x - 1e-9, 0)};
  }
  return (ap_slide_position){position.span - 1, span_of(domain, position.span - 1)->length};
}

ap_domain ap_domain_before(const ap_domain *domain, ap_slide_position exit, ap_goal goal) {
  if (is_after(exit, domain->high) && !domain->may_escape) {
    return *domain;
  }
  ap_domain part = *domain;
  part.may_escape = false;
  if (!is_after(exit, domain->high)) {
    part.high = just_before(domain, exit);
    part.high = is_after(part.low, part.high) ? part.low : part.high;
  }
  return settled(part, goal);
}

/* The first position of slider `end` that is not too close to every position of the other, from
 * that one's lowest to `last`. It is past the domain if there is none. */
static ap_slide_position first_exit(const ap_encounter *encounter, int end, ap_slide_position last,
                                    double clearance, size_t *work) {
  const ap_domain *own = encounter->domains[end];
  const ap_domain *other = encounter->domains[!end];
  ap_slider_link link = end ? ap_link_reversed(encounter->link) : encounter->link;
  ap_slide_position position = own->low;
  for (; position.span <= own->high.span && position.span < own->low.span + MAX_SPANS;
       position = (ap_slide_position){position.span + 1, 0}) {
    double exit = INFINITY;
    for (uint32_t span = other->low.span; span <= last.span; span++) {
      ap_contact contact;
      ++*work;
      if (!ap_find_contact(encounter->problem, link, span_of(own, position.span),
                           span_of(other, span), clearance, &contact)) {
        return position;
      }
      /* The contact is convex, so the two ends of the other's stretch speak for all of it. */
      double ends[2] = {span == other->low.span ? other->low.x : 0,
                        span == last.span ? last.x : span_of(other, span)->length};
      for (int i = ends[0] == ends[1]; i < 2; i++) {
        ap_interval slice = ap_contact_slice(&contact, ends[i], clearance);
        if (slice.from >= position.x || slice.to <= position.x) {
          return position;
        }
        exit = ap_min(exit, slice.to);
      }
    }
    if (exit <=
        (position.span == own->high.span ? own->high.x : span_of(own, position.span)->length)) {
      return (ap_slide_position){position.span, exit};
    }
  }
  return position;
}

static bool makes_progress(const ap_domain *domain, ap_slide_position exit) {
  return exit.span > domain->low.span || exit.x >= domain->low.x + LEAST_PROGRESS;
}

/* Lets slider `end` clear the other, then finds how far the other must go to clear all of that. */
static bool find_rectangle(const ap_encounter *encounter, int end, ap_slide_position exits[2],
                           size_t *work) {
  const ap_domain *own = encounter->domains[end];
  const ap_domain *other = encounter->domains[!end];
  double clearance = encounter->clearance - AP_GAP_TOLERANCE / 2;
  exits[end] = first_exit(encounter, end, other->low, clearance, work);
  while (is_after(exits[end], own->low)) {
    ap_slide_position last =
        is_after(exits[end], own->high) ? own->high : just_before(own, exits[end]);
    /* A little wider, since `last` lies on the rim of the contact. */
    exits[!end] = first_exit(encounter, !end, last, clearance + AP_GAP_TOLERANCE / 4, work);
    if (makes_progress(other, exits[!end])) {
      return true;
    }
    exits[end] = (ap_slide_position){last.span, 0};
  }
  return false;
}

static ap_conflict by_span(int end) {
  return (ap_conflict){.branching = AP_BY_SPAN, .end = end};
}

ap_conflict ap_find_conflict(const ap_encounter *encounter, size_t *work) {
  const ap_domain *const *domains = encounter->domains;
  ap_slide_position at[2] = {domains[0]->at, domains[1]->at};
  ap_conflict conflict = {.branching = AP_NO_CONFLICT};
  ap_contact contact;
  ++*work;
  if (at[0].span == AP_ESCAPED || at[1].span == AP_ESCAPED ||
      !ap_find_contact(encounter->problem, encounter->link, span_of(domains[0], at[0].span),
                       span_of(domains[1], at[1].span), encounter->clearance, &contact) ||
      ap_contact_gap(&contact, at[0].x, at[1].x) >= encounter->clearance - AP_GAP_TOLERANCE) {
    return conflict;
  }
  for (int end = 0; end < 2; end++) {
    if (at[end].span != domains[end]->low.span) {
      return by_span(end);
    }
  }
  if (!domains[0]->in_program && !domains[1]->in_program &&
      (find_rectangle(encounter, 0, conflict.exits, work) ||
       find_rectangle(encounter, 1, conflict.exits, work))) {
    conflict.branching = AP_BY_RECTANGLE;
    conflict.rise = conflict.rises[2] = encounter->cost;
    for (int end = 0; end < 2; end++) {
      ap_value beyond = ap_domain_from(domains[end], conflict.exits[end], encounter->goal).value;
      conflict.rises[end] = ap_minus(beyond, domains[end]->value);
      conflict.rise = ap_least(conflict.rise, conflict.rises[end]);
    }
    return conflict;
  }
  for (int end = 0; end < 2; end++) {
    if (domains[end]->low.span < domains[end]->high.span || domains[end]->may_escape) {
      return by_span(end);
    }
  }
  return (ap_conflict){.branching = AP_BY_SIDES};
}
