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
/* The first look at a window counts only the obstacle that blocked the last one. The second counts
 * so many parts of the ink, and each later look four times as many. */
#define FIRST_LIMIT 24
/* From this look on, all parts are counted. */
#define LAST_LOOK 12
/* One slider's profile may take this many overlap tests. */
#define PROFILE_WORK 40000
/* A slider's list of spans ends at this length if the next are clearly bad. */
#define FEW_SPANS 24
/* It ends at this length in any case. */
#define MANY_SPANS 96

ap_status ap_profiler_init(ap_profiler *profiler, ap_problem *problem) {
  *profiler = (ap_profiler){.problem = problem};
  profiler->finder.counters = ap_new(ap_thing_count(problem->scene) * AP_LEVELS, sizeof(uint32_t));
  return profiler->finder.counters ? AP_OK : AP_NO_MEMORY;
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

/* Replaces `parts` with the slider's obstacles that meet the box, and sets `all` unless the search
 * stopped soon after `limit` parts. */
static bool find_obstacles(const ap_problem *problem, const ap_slider *slider, ap_box box,
                           size_t limit, ap_ids *parts, bool *all) {
  bool ok = ap_index_find_some(&problem->drawing->ink->index, box, limit, parts);
  *all = parts->count <= limit;
  size_t edge = slider->arrow->edge;
  size_t kept = 0;
  for (size_t i = 0; ok && i < parts->count; i++) {
    const ap_ink_part *part = ap_ink_at(problem->drawing, parts->items[i]);
    parts->items[kept] = parts->items[i];
    kept += (part->layers & slider->layers) && part->kind != AP_OF_CLUSTER &&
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

/* Chooses the parts to count on this look, and says whether they are all that matter. */
static bool choose_obstacles(ap_profiler *profiler, const ap_slider *slider,
                             ap_slide_window *candidate) {
  ap_problem *problem = profiler->problem;
  ap_ids *parts = &profiler->finder.obstacles;
  const ap_slide_span *window = &candidate->span;
  double margin = problem->options->margin;
  ap_box box = ap_box_grown(ap_span_bounds(problem, slider, window, 0, window->length),
                            ap_max(margin, window->stays ? 0 : AP_TIP_CLEARANCE - margin));
  profiler->finder.region = box;
  parts->count = 0;
  if (candidate->looks++ == 0 && slider->blocker != UINT32_MAX) {
    return follow(problem, slider->blocker, box, parts);
  }
  candidate->looks += candidate->looks == 1;
  size_t limit =
      candidate->looks > LAST_LOOK ? SIZE_MAX : (size_t)FIRST_LIMIT << 2 * (candidate->looks - 2);
  if (!find_obstacles(problem, slider, box, limit, parts, &candidate->exact)) {
    return false;
  }
  if (candidate->exact || window->stays) {
    return true;
  }
  /* Edges under the glyph halfway along are the likeliest to run alongside all the way. */
  ap_box middle = ap_span_bounds(problem, slider, window, window->length / 2, window->length / 2);
  middle = ap_box_grown(middle, -margin - slider->arrow->pen);
  bool all = false;
  bool ok = find_obstacles(problem, slider, middle, limit / 2, &profiler->seeds, &all);
  parts->count = 0;
  for (size_t i = 0; ok && i < profiler->seeds.count && parts->count < limit; i++) {
    ok = follow(problem, profiler->seeds.items[i], box, parts);
  }
  return ok;
}

/* Puts a window back in the heap, with what is now known of its value. */
static bool defer(ap_slider *slider, ap_slide_window window, ap_value bound) {
  bound.slide = window.span.value.slide; /* its slide must stay that of its start */
  window.span.value = ap_less(window.span.value, bound) ? bound : window.span.value;
  return push(slider, window);
}

/* Puts a window's exact steps in the heap: the cheapest now, and the rest if they are ever needed.
 * Few are, and in a bundle of edges they would take most of the stage's memory. */
static bool push_steps(ap_slider *slider, ap_slide_window window, const ap_step_finder *finder,
                       int64_t least_cost) {
  ap_value rest = AP_VALUE_NEVER;
  for (size_t i = 0; i < finder->steps.count; i++) {
    const ap_slide_span *step = &finder->steps.items[i];
    if ((step->value.cost > least_cost) == window.cheapest_taken) {
      if (!push(slider, (ap_slide_window){*step, .exact = true})) {
        return false;
      }
    } else if (!window.cheapest_taken) {
      rest = ap_least(rest, step->value);
    }
  }
  return !ap_less(rest, AP_VALUE_NEVER) ||
         defer(slider, (ap_slide_window){window.span, .looks = LAST_LOOK, .cheapest_taken = true},
               rest);
}

/* Takes a closer look at a window, and puts what it learns back in the heap. */
static bool examine(ap_profiler *profiler, ap_slider *slider, ap_slide_window candidate) {
  ap_problem *problem = profiler->problem;
  ap_step_finder *finder = &profiler->finder;
  finder->blocker = UINT32_MAX;
  if (!choose_obstacles(profiler, slider, &candidate) ||
      !ap_find_steps(finder, problem, slider, &candidate.span)) {
    return false;
  }
  slider->blocker = finder->blocker;
  slider->work += finder->tests + 4;
  problem->work += finder->tests + 4;
  ap_value least = AP_VALUE_NEVER;
  for (size_t i = 0; i < finder->steps.count; i++) {
    least = ap_least(least, finder->steps.items[i].value);
  }
  slider->stay_cost = candidate.span.stays ? least.cost : slider->stay_cost;
  return candidate.exact ? push_steps(slider, candidate, finder, least.cost)
                         : defer(slider, candidate, least);
}

static ap_slide_window stay_in_full(const ap_problem *problem, const ap_slider *slider) {
  return (ap_slide_window){ap_stay_span(problem, slider), .looks = LAST_LOOK};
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
    bool needed = next.span.stays && slider->partner != AP_NO_SLIDER;
    if (next.exact && (slider->spans.count < FEW_SPANS || needed)) {
      ok = accept(problem, slider, next.span);
    } else {
      slider->escape = ap_least(slider->escape, next.span.value);
    }
  }
  if (ok && slider->spans.count == 0) {
    ok = examine(profiler, slider, stay_in_full(problem, slider)) &&
         accept(problem, slider, pop(slider).span);
  }
  return ok;
}

/* Partners always keep the position where they were: there, neither can pass the other. */
static bool start(ap_profiler *profiler, ap_slider *slider) {
  ap_problem *problem = profiler->problem;
  if (slider->partner != AP_NO_SLIDER) {
    return examine(profiler, slider, stay_in_full(problem, slider));
  }
  return slider->must_move ||
         examine(profiler, slider, (ap_slide_window){.span = ap_stay_span(problem, slider)});
}

ap_status ap_extend_profile(ap_profiler *profiler, ap_slider *slider, size_t count) {
  ap_problem *problem = profiler->problem;
  bool ok = slider->spans.count > 0 || start(profiler, slider);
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

ap_status ap_measure_stay(ap_profiler *profiler, ap_slider *slider) {
  ap_problem *problem = profiler->problem;
  if (!examine(profiler, slider, stay_in_full(problem, slider))) {
    return AP_NO_MEMORY;
  }
  return problem->work > problem->work_limit ? AP_TOO_LARGE : AP_OK;
}
