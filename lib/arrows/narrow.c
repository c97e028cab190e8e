#include "arrows/narrow.h"

#include "arrows/contact.h"
#include "core/scene.h"

/* A safe place stands this many points beyond what it avoids, so that two cannot creep on for ever.
 */
#define SAFETY_GAP 2.0

/* The places x = `from` to `to` of one span, which are part of a range. */
typedef struct {
  uint32_t slider, span;
  double from, to;
} portion_t;

typedef struct {
  ap_place safe_place;
  uint32_t last_portion; /* the one that ends at the safe place */
  uint32_t linked_to;    /* the slider last linked to it, plus one */
  double furthest;       /* the greatest offset in the range */
  bool queued;
  bool exhausted; /* it has no safe place: its range is all its spans */
} range_t;

/* The places of the span in hand that a portion of another range comes near. */
typedef struct {
  ap_interval near;
  uint32_t portion;
} shadow_t;

typedef struct {
  ap_problem *problem;
  ap_profiler *profiler;
  range_t *ranges;
  AP_LIST(portion_t) portions;
  ap_index index; /* of portions */
  ap_ids queue, found;
  AP_LIST(shadow_t) shadows;
} narrower_t;

static bool wake(narrower_t *narrower, uint32_t slider) {
  range_t *range = &narrower->ranges[slider];
  if (range->queued || range->exhausted) {
    return true;
  }
  range->queued = true;
  return AP_PUSH(&narrower->queue, slider);
}

static bool add_portion(narrower_t *narrower, portion_t added) {
  const ap_slider *slider = &narrower->problem->sliders.items[added.slider];
  const ap_span *span = &slider->spans.items[added.span];
  range_t *range = &narrower->ranges[added.slider];
  range->safe_place = (ap_place){added.span, added.to};
  range->last_portion = (uint32_t)narrower->portions.count;
  range->furthest =
      ap_max(range->furthest, span->offset + (span->sign > 0 ? added.to : -added.from));
  ap_box box = ap_span_bounds(narrower->problem, slider, span, added.from, added.to);
  return AP_PUSH(&narrower->portions, added) &&
         ap_index_add(&narrower->index, box, range->last_portion) &&
         (slider->partner == AP_NO_SLIDER || wake(narrower, slider->partner));
}

/* Lists the shadows that other ranges cast on `rest`. */
static bool find_shadows(narrower_t *narrower, portion_t rest) {
  ap_problem *problem = narrower->problem;
  const ap_slider *slider = &problem->sliders.items[rest.slider];
  const ap_span *span = &slider->spans.items[rest.span];
  narrower->shadows.count = 0;
  if (!ap_index_pack(&narrower->index) ||
      !ap_index_find(&narrower->index, ap_span_bounds(problem, slider, span, rest.from, rest.to),
                     &narrower->found) ||
      !AP_RESERVE(&narrower->shadows, narrower->found.count + 1)) {
    return false;
  }
  problem->work += 2 * narrower->found.count;
  bool covered = !problem->options->narrow;
  for (size_t i = 0; i < narrower->found.count; i++) {
    uint32_t id = narrower->found.items[i];
    const portion_t *other = &narrower->portions.items[id];
    const range_t *range = &narrower->ranges[other->slider];
    /* Once there is no safe place here, only a new link or a disturbed safe place matters. */
    bool news = range->linked_to != rest.slider + 1 ||
                (range->last_portion == id && !range->exhausted && !range->queued);
    if (other->slider == rest.slider || (covered && !news)) {
      continue;
    }
    ap_link link = {rest.slider, other->slider, false};
    double clearance = ap_link_terms(problem, link).clearances[AP_NEAR] - AP_GAP_TOLERANCE / 2;
    ap_contact contact;
    if (ap_find_contact(problem, link, span,
                        &problem->sliders.items[other->slider].spans.items[other->span], clearance,
                        &contact)) {
      ap_interval near = ap_contact_shadow(&contact, other->from, other->to, clearance);
      if (near.from < near.to && near.from < rest.to && near.to > rest.from) {
        narrower->shadows.items[narrower->shadows.count++] = (shadow_t){near, id};
        covered |= near.from < rest.from && near.to + SAFETY_GAP > rest.to;
      }
    }
  }
  return true;
}

/* The first x of `rest` that is in no shadow and cannot pass the partner; else beyond its end. */
static double first_safe(const narrower_t *narrower, portion_t rest) {
  const ap_slider *slider = &narrower->problem->sliders.items[rest.slider];
  const ap_span *span = &slider->spans.items[rest.span];
  double x = rest.from;
  for (bool moved = true; moved && x <= rest.to;) {
    moved = false;
    for (size_t i = 0; i < narrower->shadows.count; i++) {
      ap_interval near = narrower->shadows.items[i].near;
      if (near.from < x && x < near.to) {
        x = near.to + SAFETY_GAP;
        moved = true;
      }
    }
  }
  bool passes = slider->partner != AP_NO_SLIDER &&
                span->offset + span->sign * x + narrower->ranges[slider->partner].furthest >
                    slider->offset_sum;
  /* Around a preferred place mid-edge, the next span may start with less slide than x has. */
  bool overtaken = ap_better(ap_next_value(narrower->problem, slider, rest.span),
                             ap_value_at(slider, (ap_place){rest.span, x}));
  return passes || overtaken || !narrower->problem->options->narrow ? INFINITY : x;
}

/* Adds a portion to its range, with links to the ranges it comes near. */
static bool claim(narrower_t *narrower, portion_t claimed) {
  for (size_t i = 0; i < narrower->shadows.count; i++) {
    shadow_t cast = narrower->shadows.items[i];
    uint32_t other = narrower->portions.items[cast.portion].slider;
    range_t *range = &narrower->ranges[other];
    if (cast.near.from >= claimed.to) {
      continue;
    }
    if ((range->last_portion == cast.portion && !wake(narrower, other)) ||
        (range->linked_to != claimed.slider + 1 &&
         !AP_PUSH(&narrower->problem->links, (ap_link){claimed.slider, other, false}))) {
      return false;
    }
    range->linked_to = claimed.slider + 1;
  }
  return add_portion(narrower, claimed);
}

/* Extends the slider's range to the next safe place, if its own is no longer safe (renewK). */
static ap_status renew(narrower_t *narrower, uint32_t id) {
  ap_slider *slider = &narrower->problem->sliders.items[id];
  range_t *range = &narrower->ranges[id];
  portion_t rest = {id, range->safe_place.span, range->safe_place.x, 0};
  for (bool extended = false; rest.span < slider->spans.count; extended = true) {
    rest.to = slider->spans.items[rest.span].length;
    if (!find_shadows(narrower, rest)) {
      return AP_NO_MEMORY;
    }
    double safe = first_safe(narrower, rest);
    if (!extended && safe == rest.from) {
      return AP_OK;
    }
    if (!claim(narrower, (portion_t){id, rest.span, rest.from, ap_min(safe, rest.to)})) {
      return AP_NO_MEMORY;
    }
    if (safe <= rest.to) {
      return AP_OK;
    }
    rest = (portion_t){id, rest.span + 1, 0, 0};
    ap_status status = ap_extend_profile(narrower->profiler, slider, rest.span + 1);
    if (status != AP_OK) {
      return status;
    }
  }
  range->exhausted = true;
  return AP_OK;
}

/* Drops the places beyond the safe place, and links partners whose ranges let them pass. */
static bool close_range(narrower_t *narrower, uint32_t id) {
  ap_slider *slider = &narrower->problem->sliders.items[id];
  const range_t *range = &narrower->ranges[id];
  free(slider->candidates.items);
  slider->candidates.items = NULL;
  slider->candidates.count = slider->candidates.capacity = 0;
  if (!range->exhausted) {
    slider->spans.count = range->safe_place.span + 1;
    ap_span *last = &slider->spans.items[range->safe_place.span];
    last->length = range->safe_place.x;
    last->box = ap_span_bounds(narrower->problem, slider, last, 0, last->length);
    if (!ap_less(slider->escape, ap_value_at(slider, range->safe_place))) {
      slider->escape = AP_VALUE_NEVER;
    }
  }
  return slider->partner > id ||
         range->furthest + narrower->ranges[slider->partner].furthest <= slider->offset_sum ||
         AP_PUSH(&narrower->problem->links, (ap_link){id, slider->partner, true});
}

static ap_status grow_ranges(narrower_t *narrower) {
  ap_problem *problem = narrower->problem;
  uint32_t count = (uint32_t)problem->sliders.count;
  ap_status status = AP_OK;
  for (uint32_t id = 0; status == AP_OK && id < count; id++) {
    status = ap_extend_profile(narrower->profiler, &problem->sliders.items[id], 1);
    if (status == AP_OK &&
        !(add_portion(narrower, (portion_t){.slider = id}) && wake(narrower, id))) {
      status = AP_NO_MEMORY;
    }
    ap_progress_report(problem->options->progress, 0.3 * id / count);
  }
  for (size_t next = 0; status == AP_OK && next < narrower->queue.count; next++) {
    uint32_t id = narrower->queue.items[next];
    narrower->ranges[id].queued = false;
    status = renew(narrower, id);
    ap_progress_report(problem->options->progress,
                       0.3 + 0.2 * (double)next / (double)narrower->queue.count);
  }
  for (uint32_t id = 0; status == AP_OK && id < count; id++) {
    status = close_range(narrower, id) ? AP_OK : AP_NO_MEMORY;
  }
  return status;
}

ap_status ap_narrow_ranges(ap_profiler *profiler) {
  ap_problem *problem = profiler->problem;
  narrower_t narrower = {.problem = problem,
                         .profiler = profiler,
                         .ranges = ap_new(problem->sliders.count, sizeof(range_t))};
  ap_status status = narrower.ranges ? grow_ranges(&narrower) : AP_NO_MEMORY;
  free(narrower.ranges);
  free(narrower.portions.items);
  free(narrower.queue.items);
  free(narrower.found.items);
  free(narrower.shadows.items);
  ap_index_free(&narrower.index);
  return status;
}
