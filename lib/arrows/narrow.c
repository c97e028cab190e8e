#include "arrows/narrow.h"

#include "arrows/contact.h"
#include "arrows/profile.h"
#include "drawing/scene.h"

/* A safe position is this many points beyond what it avoids, so that two cannot creep for ever. */
#define SAFETY_GAP 2.0

/* The positions x = `from` to `to` of one span, which are part of a range. */
typedef struct {
  uint32_t slider, span;
  double from, to;
} portion_t;

typedef struct {
  ap_slide_position safe_position;
  uint32_t last_portion; /* the one that ends at the safe position */
  uint32_t linked_to;    /* the slider last linked to it, plus one */
  uint32_t listed_by;    /* the last slider among whose links it was found, plus one */
  double furthest;       /* the greatest offset in the range */
  bool queued;
  bool exhausted; /* it has no safe position: its range is all its spans */
} range_t;

/* The positions of the span in hand that a portion of another range comes near. */
typedef struct {
  ap_interval near;
  uint32_t portion;
} shadow_t;

typedef struct {
  ap_problem *problem;
  ap_profiler profiler;
  range_t *ranges;
  AP_LIST(portion_t) portions;
  ap_index index; /* of portions */
  ap_ids queue, found;
  AP_LIST(shadow_t) shadows;
} narrowing_t;

static bool wake(narrowing_t *narrowing, uint32_t slider) {
  range_t *range = &narrowing->ranges[slider];
  if (range->queued || range->exhausted) {
    return true;
  }
  range->queued = true;
  return AP_PUSH(&narrowing->queue, slider);
}

static bool add_portion(narrowing_t *narrowing, portion_t added) {
  const ap_slider *slider = &narrowing->problem->sliders.items[added.slider];
  const ap_slide_span *span = &slider->spans.items[added.span];
  range_t *range = &narrowing->ranges[added.slider];
  range->safe_position = (ap_slide_position){added.span, added.to};
  range->last_portion = (uint32_t)narrowing->portions.count;
  range->furthest =
      ap_max(range->furthest, span->offset + (span->sign > 0 ? added.to : -added.from));
  ap_box box = ap_span_bounds(narrowing->problem, slider, span, added.from, added.to);
  return AP_PUSH(&narrowing->portions, added) &&
         ap_index_add(&narrowing->index, box, range->last_portion) &&
         (slider->partner == AP_NO_SLIDER || wake(narrowing, slider->partner));
}

/* Lists the shadows that other ranges cast on `rest`. */
static bool find_shadows(narrowing_t *narrowing, portion_t rest) {
  ap_problem *problem = narrowing->problem;
  const ap_slider *slider = &problem->sliders.items[rest.slider];
  const ap_slide_span *span = &slider->spans.items[rest.span];
  narrowing->shadows.count = 0;
  if (!ap_index_pack(&narrowing->index) ||
      !ap_index_find(&narrowing->index, ap_span_bounds(problem, slider, span, rest.from, rest.to),
                     &narrowing->found) ||
      !AP_RESERVE(&narrowing->shadows, narrowing->found.count + 1)) {
    return false;
  }
  problem->work += 2 * narrowing->found.count;
  bool covered = !problem->options->narrow;
  for (size_t i = 0; i < narrowing->found.count; i++) {
    uint32_t id = narrowing->found.items[i];
    const portion_t *other = &narrowing->portions.items[id];
    const range_t *range = &narrowing->ranges[other->slider];
    /* Once there is no safe position here, only a new link or a disturbed safe position matters. */
    bool matters = range->linked_to != rest.slider + 1 ||
                   (range->last_portion == id && !range->exhausted && !range->queued);
    if (other->slider == rest.slider || (covered && !matters)) {
      continue;
    }
    ap_slider_link link = {rest.slider, other->slider, false};
    double clearance = ap_link_terms(problem, link).clearances[AP_NEAR] - AP_GAP_TOLERANCE / 2;
    ap_contact contact;
    if (ap_find_contact(problem, link, span,
                        &problem->sliders.items[other->slider].spans.items[other->span], clearance,
                        &contact)) {
      ap_interval near = ap_contact_shadow(&contact, other->from, other->to, clearance);
      if (near.from < near.to && near.from < rest.to && near.to > rest.from) {
        narrowing->shadows.items[narrowing->shadows.count++] = (shadow_t){near, id};
        covered |= near.from < rest.from && near.to + SAFETY_GAP > rest.to;
      }
    }
  }
  return true;
}

/* The first x of `rest` that is in no shadow and cannot pass the partner; else beyond its end. */
static double first_safe(const narrowing_t *narrowing, portion_t rest) {
  const ap_slider *slider = &narrowing->problem->sliders.items[rest.slider];
  const ap_slide_span *span = &slider->spans.items[rest.span];
  double x = rest.from;
  for (bool moved = true; moved && x <= rest.to;) {
    moved = false;
    for (size_t i = 0; i < narrowing->shadows.count; i++) {
      ap_interval near = narrowing->shadows.items[i].near;
      if (near.from < x && x < near.to) {
        x = near.to + SAFETY_GAP;
        moved = true;
      }
    }
  }
  bool passes = slider->partner != AP_NO_SLIDER &&
                span->offset + span->sign * x + narrowing->ranges[slider->partner].furthest >
                    slider->offset_sum;
  /* Around a preferred position mid-edge, the next span may start with less slide than x has. */
  bool overtaken = ap_better(ap_next_value(narrowing->problem, slider, rest.span),
                             ap_value_at(slider, (ap_slide_position){rest.span, x}));
  return passes || overtaken || !narrowing->problem->options->narrow ? INFINITY : x;
}

static bool add_link(ap_problem *problem, ap_slider_link link) {
  return AP_PUSH(&problem->sliders.items[link.slider].links, link) &&
         AP_PUSH(&problem->sliders.items[link.other].links, ap_link_reversed(link));
}

/* Adds a portion to its range, with links to the ranges it comes near. */
static bool claim(narrowing_t *narrowing, portion_t claimed) {
  for (size_t i = 0; i < narrowing->shadows.count; i++) {
    shadow_t cast = narrowing->shadows.items[i];
    uint32_t other = narrowing->portions.items[cast.portion].slider;
    range_t *range = &narrowing->ranges[other];
    if (cast.near.from >= claimed.to) {
      continue;
    }
    if ((range->last_portion == cast.portion && !wake(narrowing, other)) ||
        (range->linked_to != claimed.slider + 1 &&
         !add_link(narrowing->problem, (ap_slider_link){claimed.slider, other, false}))) {
      return false;
    }
    range->linked_to = claimed.slider + 1;
  }
  return add_portion(narrowing, claimed);
}

/* Extends the slider's range to the next safe position, if its own is no longer safe (renewK). */
static ap_status renew(narrowing_t *narrowing, uint32_t id) {
  ap_slider *slider = &narrowing->problem->sliders.items[id];
  range_t *range = &narrowing->ranges[id];
  portion_t rest = {id, range->safe_position.span, range->safe_position.x, 0};
  for (bool extended = false; rest.span < slider->spans.count; extended = true) {
    rest.to = slider->spans.items[rest.span].length;
    if (!find_shadows(narrowing, rest)) {
      return AP_NO_MEMORY;
    }
    double safe = first_safe(narrowing, rest);
    if (!extended && safe == rest.from) {
      return AP_OK;
    }
    if (!claim(narrowing, (portion_t){id, rest.span, rest.from, ap_min(safe, rest.to)})) {
      return AP_NO_MEMORY;
    }
    if (safe <= rest.to) {
      return AP_OK;
    }
    rest = (portion_t){id, rest.span + 1, 0, 0};
    ap_status status = ap_extend_profile(&narrowing->profiler, slider, rest.span + 1);
    if (status != AP_OK) {
      return status;
    }
  }
  range->exhausted = true;
  return AP_OK;
}

/* Two ranges are linked again each time that one grows toward the other. */
static void drop_repeated_links(narrowing_t *narrowing, uint32_t id) {
  ap_slider *slider = &narrowing->problem->sliders.items[id];
  size_t kept = 0;
  for (size_t i = 0; i < slider->links.count; i++) {
    ap_slider_link link = slider->links.items[i];
    slider->links.items[kept] = link;
    kept += narrowing->ranges[link.other].listed_by != id + 1;
    narrowing->ranges[link.other].listed_by = id + 1;
  }
  slider->links.count = kept;
}

/* Drops the positions beyond the safe position, and links partners whose ranges let them pass. */
static bool close_range(narrowing_t *narrowing, uint32_t id) {
  ap_slider *slider = &narrowing->problem->sliders.items[id];
  const range_t *range = &narrowing->ranges[id];
  drop_repeated_links(narrowing, id);
  if (!range->exhausted) {
    slider->spans.count = range->safe_position.span + 1;
    ap_slide_span *last = &slider->spans.items[range->safe_position.span];
    last->length = range->safe_position.x;
    last->box = ap_span_bounds(narrowing->problem, slider, last, 0, last->length);
    if (!ap_less(slider->escape, ap_value_at(slider, range->safe_position))) {
      slider->escape = AP_VALUE_NEVER;
    }
  }
  return slider->partner > id ||
         range->furthest + narrowing->ranges[slider->partner].furthest <= slider->offset_sum ||
         add_link(narrowing->problem, (ap_slider_link){id, slider->partner, true});
}

static ap_status grow_ranges(narrowing_t *narrowing) {
  ap_problem *problem = narrowing->problem;
  uint32_t count = (uint32_t)problem->sliders.count;
  ap_status status = AP_OK;
  for (uint32_t id = 0; status == AP_OK && id < count; id++) {
    status = ap_extend_profile(&narrowing->profiler, &problem->sliders.items[id], 1);
    if (status == AP_OK &&
        !(add_portion(narrowing, (portion_t){.slider = id}) && wake(narrowing, id))) {
      status = AP_NO_MEMORY;
    }
    ap_progress_report(problem->options->progress, 0.3 * id / count);
  }
  for (size_t next = 0; status == AP_OK && next < narrowing->queue.count; next++) {
    uint32_t id = narrowing->queue.items[next];
    narrowing->ranges[id].queued = false;
    status = renew(narrowing, id);
    ap_progress_report(problem->options->progress,
                       0.3 + 0.2 * (double)next / (double)narrowing->queue.count);
  }
  for (uint32_t id = 0; status == AP_OK && id < count; id++) {
    status = close_range(narrowing, id) ? AP_OK : AP_NO_MEMORY;
  }
  return status;
}

ap_status ap_narrow_ranges(ap_problem *problem) {
  narrowing_t narrowing = {
      problem, .ranges = ap_arena_new(&problem->arena, problem->sliders.count, sizeof(range_t))};
  bool ok = ap_profiler_init(&narrowing.profiler, problem) && narrowing.ranges;
  ap_status status = ok ? grow_ranges(&narrowing) : AP_NO_MEMORY;
  ap_profiler_free(&narrowing.profiler);
  free(narrowing.portions.items);
  free(narrowing.queue.items);
  free(narrowing.found.items);
  free(narrowing.shadows.items);
  ap_index_free(&narrowing.index);
  return status;
}
