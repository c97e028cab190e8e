/* A slider that is clear where it stands needs no look at the rest of its edge. For the others,
 * the track is cut into windows that wait in a heap under a lower bound. One neighbour that runs
 * alongside a window is enough to put it off, so a bundle of edges is counted in full only where
 * the best position may be. */
#include "arrows/profile.h"

#include "drawing/merged.h"

/* The first window is this many points long, and later ones lengthen with the slide. */
#define FIRST_WINDOW 24.0
/* The box round a slanted window is no thicker than this, in points. */
#define WINDOW_THICKNESS 64.0
/* The second look at a window follows about so many of the parts that lie under the glyph. */
#define SEEDS 12
/* One slider's profile may take this many overlap tests. */
#define PROFILE_WORK 40000
/* A slider's list of spans ends at this length if the next are clearly bad. */
#define FEW_SPANS 24
/* It ends at this length in any case. */
#define MANY_SPANS 96

bool ap_profiler_init(ap_profiler *profiler, ap_problem *problem) {
  size_t counters = ap_thing_count(problem->scene) * AP_LEVELS;
  *profiler = (ap_profiler){problem, .finder = {.counters = ap_new(counters, sizeof(uint32_t))}};
  return profiler->finder.counters != NULL;
}

void ap_profiler_free(ap_profiler *profiler) {
  ap_step_finder_free(&profiler->finder);
  ap_zone_finder_free(&profiler->zones);
  free(profiler->seeds.items);
}

static bool precedes(const ap_slide_window *a, const ap_slide_window *b) {
  return ap_less(a->span.value, b->span.value) ||
         (a->span.stays && !ap_less(b->span.value, a->span.value));
}

static bool push(ap_slider *slider, ap_slide_window added) {
  if (added.span.value.cost > 0 && ap_must_be_clear(slider, &added.span)) {
    return true;
  }
  if (!AP_RESERVE(&slider->windows, 1)) {
    return false;
  }
  ap_slide_window *heap = slider->windows.items;
  size_t at = slider->windows.count++;
  for (; at > 0 && precedes(&added, &heap[(at - 1) / 2]); at = (at - 1) / 2) {
    heap[at] = heap[(at - 1) / 2];
  }
  heap[at] = added;
  return true;
}

static ap_slide_window pop(ap_slider *slider) {
  ap_slide_window *heap = slider->windows.items;
  ap_slide_window best = heap[0];
  size_t count = --slider->windows.count;
  size_t at = 0;
  for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && precedes(&heap[child + 1], &heap[child]);
    if (!precedes(&heap[child], &heap[count])) {
      break;
    }
    heap[at] = heap[child];
  }
  heap[at] = heap[count];
  return best;
}

/* Adds the run from offset `from`, nearer the preferred position, to `to`. */
static bool add_windows(ap_slider *slider, const ap_track_run *run, double from, double to,
                        int64_t handicap) {
  double sign = to < from ? -1 : 1;
  ap_slide_span stretch = {.tip = ap_add(run->tip, ap_scale(run->step, from - run->from)),
                           .step = ap_scale(run->step, sign),
                           .direction = run->direction,
                           .length = fabs(to - from),
                           .offset = from,
                           .sign = sign,
                           .handicap = handicap,
                           .value = {.slide = fabs(from - slider->preferred)}};
  double slant = ap_max(ap_min(fabs(run->step.x), fabs(run->step.y)), 1e-9);
  double longest = ap_max(WINDOW_THICKNESS / slant, slider->track.end / 256);
  double x = 0;
  do {
    double end = x + ap_min(FIRST_WINDOW + stretch.value.slide + x, longest);
    end = end + FIRST_WINDOW / 2 < stretch.length ? end : stretch.length;
    if (!push(slider, (ap_slide_window){.span = ap_span_part(&stretch, x, end,
                                                             (ap_value){.crowding = handicap})})) {
      return false;
    }
    x = end;
  } while (x < stretch.length);
  return true;
}

static bool walk_on(ap_profiler *profiler, ap_slider *slider) {
  ap_track_run run;
  if (!ap_track_next(&slider->track, &run)) {
    return true;
  }
  bool ok = ap_find_zones(&profiler->zones, profiler->problem, slider, &run);
  for (size_t i = 0; ok && i < profiler->zones.allowed.count; i++) {
    ap_zone zone = profiler->zones.allowed.items[i];
    double from = zone.offsets.from;
    double to = zone.offsets.to;
    double nearest = ap_clamp(slider->preferred, from, to);
    ok = (nearest == from || add_windows(slider, &run, nearest, from, zone.handicap)) &&
         ((nearest == to && from < to) || add_windows(slider, &run, nearest, to, zone.handicap));
  }
  return ok;
}

/* Replaces `parts` with the slider's obstacles that meet the box, or about `limit` of them. */
static bool find_obstacles(const ap_problem *problem, const ap_slider *slider, ap_box box,
                           size_t limit, ap_ids *parts) {
  bool ok = ap_find_ink(problem->drawing, box, slider->layers, limit, parts);
  size_t edge = slider->arrow->edge;
  size_t kept = 0;
  for (size_t i = 0; ok && i < parts->count; i++) {
    const ap_ink_part *part = ap_ink_at(problem->drawing, parts->items[i]);
    parts->items[kept] = parts->items[i];
    kept += part->kind != AP_OF_CLUSTER &&
            !(part->kind == AP_OF_EDGE &&
              (part->owner == edge || ap_are_two_way(problem->drawing, edge, part->owner))) &&
            !problem->ignored[ap_thing_number(problem->scene, part->kind, part->owner)];
  }
  parts->count = kept;
  return ok;
}

/* Lists the part, with those before and after it in its edge for as long as they meet the box. */
static bool follow(const ap_problem *problem, uint32_t seed, ap_box box, ap_ids *parts) {
  const ap_ink_part *middle = ap_ink_at(problem->drawing, seed);
  size_t count = 0;
  const ap_ink_part *first = ap_ink_of(problem->drawing, middle->kind, middle->owner, &count);
  const ap_ink_part *part = middle;
  while (part > first && ap_boxes_meet(part[-1].bounds, box)) {
    part--;
  }
  bool ok = true;
  for (; ok && (part <= middle || (part < first + count && ap_boxes_meet(part->bounds, box)));
       part++) {
    ok = AP_PUSH(parts, (uint32_t)(seed + (part - middle)));
  }
  return ok;
}

/* What a window is tried against. All but the last look give only a lower bound. */
enum { LAST_BLOCKER, ALONGSIDE, EVERYTHING };

static bool choose_obstacles(ap_profiler *profiler, const ap_slider *slider,
                             const ap_slide_span *span, int look) {
  const ap_problem *problem = profiler->problem;
  ap_ids *parts = &profiler->finder.obstacles;
  double margin = problem->options->margin;
  ap_box box = ap_box_grown(ap_span_bounds(problem, slider, span, 0, span->length),
                            ap_max(margin, span->stays ? 0 : AP_TIP_CLEARANCE - margin));
  profiler->finder.region = box;
  parts->count = 0;
  if (look != ALONGSIDE) {
    return look == EVERYTHING ? find_obstacles(problem, slider, box, SIZE_MAX, parts)
                              : follow(problem, slider->blocker, box, parts);
  }
  /* Edges under the glyph halfway along are the likeliest to run alongside all the way. */
  ap_box middle = ap_span_bounds(problem, slider, span, span->length / 2, span->length / 2);
  middle = ap_box_grown(middle, -margin - slider->arrow->pen);
  bool ok = find_obstacles(problem, slider, middle, SEEDS, &profiler->seeds);
  for (size_t i = 0; ok && i < profiler->seeds.count; i++) {
    ok = follow(problem, profiler->seeds.items[i], box, parts);
  }
  return ok;
}

/* Takes a closer look at a window, and puts what it learns back in the heap. */
static bool examine(ap_profiler *profiler, ap_slider *slider, ap_slide_window window) {
  ap_problem *problem = profiler->problem;
  ap_step_finder *finder = &profiler->finder;
  ap_slide_span *span = &window.span;
  window.looks += window.looks == LAST_BLOCKER && slider->blocker == UINT32_MAX;
  bool glance = window.looks != EVERYTHING;
  bool ok = choose_obstacles(profiler, slider, span, window.looks++) &&
            ap_find_steps(finder, problem, slider, span);
  slider->blocker = finder->blocker;
  slider->work += finder->tests + 4;
  problem->work += finder->tests + 4;
  ap_value least = AP_VALUE_NEVER;
  for (size_t i = 0; ok && i < finder->steps.count; i++) {
    least = ap_least(least, finder->steps.items[i].value);
    ok = glance || push(slider, (ap_slide_window){finder->steps.items[i], .exact = true});
  }
  least.slide = span->value.slide; /* a span's slide is that of its start */
  span->value = ap_less(span->value, least) ? least : span->value;
  return ok && (!glance || push(slider, window));
}

static bool examine_stay(ap_profiler *profiler, ap_slider *slider, int look) {
  return examine(profiler, slider,
                 (ap_slide_window){ap_stay_span(profiler->problem, slider), .looks = look});
}

static bool accept(const ap_problem *problem, ap_slider *slider, ap_slide_span span) {
  span.box = ap_span_bounds(problem, slider, &span, 0, span.length);
  return AP_PUSH(&slider->spans, span);
}

/* A lower bound for the part of the track not yet walked. */
static ap_value unwalked_value(const ap_problem *problem, const ap_slider *slider) {
  return slider->track.next > slider->track.end
             ? AP_VALUE_NEVER
             : (ap_value){.crowding = ap_least_handicap(problem, slider, slider->track.next),
                          .slide = ap_max(0, slider->track.next - slider->preferred)};
}

ap_value ap_next_value(const ap_problem *problem, const ap_slider *slider, uint32_t span) {
  if (span + 1 < slider->spans.count) {
    return slider->spans.items[span + 1].value;
  }
  if (slider->complete) {
    return AP_VALUE_NEVER;
  }
  return slider->windows.count > 0
             ? ap_least(slider->windows.items[0].span.value, unwalked_value(problem, slider))
             : unwalked_value(problem, slider);
}

static bool has_enough(const ap_problem *problem, const ap_slider *slider, ap_value next) {
  size_t count = slider->spans.count;
  /* A position that costs two arrowheads more than the best is seldom worth taking. */
  return count >= MANY_SPANS || slider->work > PROFILE_WORK ||
         (count >= FEW_SPANS &&
          next.cost > slider->spans.items[0].value.cost + 2 * problem->weights[AP_OF_ARROW]);
}

/* Ends the list with a few spans that are known already. All other positions become the escape. */
static bool finish(ap_profiler *profiler, ap_slider *slider) {
  ap_problem *problem = profiler->problem;
  bool ok = true;
  slider->complete = true;
  slider->escape = unwalked_value(problem, slider);
  while (ok && slider->windows.count > 0) {
    ap_slide_window next = pop(slider);
    if (next.span.stays && !next.exact) {
      ok = examine_stay(profiler, slider, EVERYTHING);
    } else if (next.exact && (slider->spans.count < FEW_SPANS || next.span.stays)) {
      ok = accept(problem, slider, next.span);
    } else {
      slider->escape = ap_least(slider->escape, next.span.value);
    }
  }
  if (ok && slider->spans.count == 0) {
    ok = examine_stay(profiler, slider, EVERYTHING) && accept(problem, slider, pop(slider).span);
  }
  return ok;
}

ap_status ap_extend_profile(ap_profiler *profiler, ap_slider *slider, size_t count) {
  ap_problem *problem = profiler->problem;
  /* Partners always keep the position where they were: there, neither can pass the other. */
  bool may_stay = !slider->must_move || slider->partner != AP_NO_SLIDER;
  bool ok = slider->spans.count > 0 || !may_stay || examine_stay(profiler, slider, LAST_BLOCKER);
  while (ok && !slider->complete && slider->spans.count < count) {
    ap_value unwalked = unwalked_value(problem, slider);
    ap_value waiting =
        slider->windows.count > 0 ? slider->windows.items[0].span.value : AP_VALUE_NEVER;
    ap_value next = ap_least(waiting, unwalked);
    if (!ap_less(next, AP_VALUE_NEVER) || has_enough(problem, slider, next)) {
      ok = finish(profiler, slider);
    } else if (ap_less(unwalked, waiting)) {
      ok = walk_on(profiler, slider);
    } else {
      ap_slide_window best = pop(slider);
      ok = best.exact ? accept(problem, slider, best.span) : examine(profiler, slider, best);
    }
  }
  if (!ok) {
    return AP_NO_MEMORY;
  }
  return problem->work > problem->work_limit ? AP_TOO_LARGE : AP_OK;
}
