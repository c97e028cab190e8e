#include "arrows/steps.h"

/* How a slider and an obstacle affect each other. */
typedef struct {
  double clearances[AP_LEVELS];
  int64_t weights[AP_LEVELS];
} relation_t;

static relation_t relate(const ap_problem *problem, const ap_slider *slider,
                         const ap_ink_part *obstacle, bool stays) {
  const ap_arrow *arrow = slider->arrow;
  const ap_edge *edge = &problem->scene->edges[arrow->edge];
  int64_t weight = problem->weights[obstacle->kind];
  double near = ap_crowding_gap(problem, arrow, obstacle->pen);
  double overlap = ap_ink(arrow->pen) + ap_ink(obstacle->pen);
  if (obstacle->kind == AP_OF_NODE &&
      (obstacle->owner == edge->head || obstacle->owner == edge->tail)) {
    /* It belongs at its own end. To back into the other end merely crowds, but in the default
     * range a slide must be clear of that node too. */
    bool own_end = obstacle->owner == (arrow->at_head ? edge->head : edge->tail);
    if (own_end || stays || !slider->stays_near) {
      return (relation_t){{-AP_FLATNESS, -AP_FLATNESS}, {own_end ? 0 : weight, 0}};
    }
  }
  if (obstacle->kind == AP_OF_LABEL) {
    /* Labels are set beside arrowheads on purpose, so nearness to one is no reason to leave. */
    weight = ap_label_can_move(problem, obstacle->owner) ? weight : problem->weights[AP_OF_NODE];
    overlap -= AP_LABEL_TOUCH;
    near = stays ? overlap : ap_max(near - problem->options->margin / 2, overlap);
  }
  double extra = (stays ? 0 : AP_ROUNDING_ROOM) - AP_GAP_TOLERANCE;
  return (relation_t){{near + extra, overlap + extra}, {near > overlap ? weight : 0, weight}};
}

/* A thing adds its weight to the value once, however many of its segments are too close. */
static void apply(ap_step_finder *finder, ap_step_event change, ap_value *value) {
  uint32_t *counter = &finder->counters[change.counter];
  if (change.weight > 0 ? (*counter)++ == 0 : --*counter == 0) {
    *(change.counter % AP_LEVELS == AP_NEAR ? &value->crowding : &value->cost) += change.weight;
  }
}

/* Records that the slider is too close to an obstacle over an interval of the window. */
static void add_interval(ap_step_finder *finder, const ap_slide_span *window, ap_interval close,
                         ap_step_event start, ap_value *value) {
  if (start.weight == 0 || close.from >= ap_min(close.to, window->length) || close.to <= 0) {
    return;
  }
  start.x = close.from;
  if (close.from <= 0) {
    apply(finder, start, value);
  } else {
    finder->events.items[finder->events.count++] = start;
  }
  if (close.to < window->length) {
    finder->events.items[finder->events.count++] =
        (ap_step_event){close.to, start.counter, -start.weight};
  }
}

/* The positions of the window at which the tip is within `clearance` of a segment. */
static ap_interval tip_on_segment(const ap_slide_span *window, const ap_point ends[2],
                                  double clearance) {
  ap_point along = ap_unit(ap_sub(ends[1], ends[0]));
  ap_point tip = ap_unrotate(ap_sub(window->tip, ends[0]), along);
  ap_point rate = ap_unrotate(window->step, along);
  ap_interval close = {-INFINITY, INFINITY};
  ap_keep_closer(&close, tip.y, rate.y, clearance);
  ap_keep_closer(&close, -tip.y, -rate.y, clearance);
  ap_keep_closer(&close, -tip.x, -rate.x, clearance);
  ap_keep_closer(&close, tip.x - ap_distance(ends[0], ends[1]), rate.x, clearance);
  return close;
}

/* The first of the counters of the part's thing. */
static uint32_t counter_of(const ap_problem *problem, const ap_ink_part *part) {
  return (uint32_t)ap_thing_number(problem->scene, part->kind, part->owner) * AP_LEVELS;
}

/* A glyph on its way along a window. */
typedef struct {
  const ap_slide_span *window;
  ap_shape glyph;
  bool keeps_tip_clear;
  double furthest[AP_LEVELS]; /* to which the blocker reaches */
  ap_value *value;
} sweep_t;

/* `convex` is the outline of the part with this number, or one of its segments. */
static void sweep_past(ap_step_finder *finder, sweep_t *sweep, const ap_problem *problem,
                       uint32_t number, const relation_t *relation, ap_path convex) {
  const ap_ink_part *part = ap_ink_at(problem->drawing, number);
  const ap_slide_span *window = sweep->window;
  ap_step_event starts[AP_LEVELS];
  for (uint32_t level = 0; level < AP_LEVELS; level++) {
    starts[level] =
        (ap_step_event){0, counter_of(problem, part) + level, (int32_t)relation->weights[level]};
  }
  finder->tests++;
  if (part->kind == AP_OF_EDGE && sweep->keeps_tip_clear) {
    add_interval(finder, window,
                 tip_on_segment(window, convex.points, AP_TIP_CLEARANCE + ap_ink(part->pen)),
                 starts[AP_OVERLAP], sweep->value);
  }
  ap_interval within[AP_LEVELS];
  if (!ap_sweep(&sweep->glyph, window->step, window->length, convex, relation->clearances,
                within)) {
    return;
  }
  for (uint32_t level = 0; level < AP_LEVELS; level++) {
    ap_interval close = within[level];
    add_interval(finder, window, close, starts[level], sweep->value);
    if (starts[level].weight != 0 && close.from < window->length &&
        close.to > sweep->furthest[level] &&
        (level == AP_OVERLAP || sweep->furthest[AP_OVERLAP] == window->length)) {
      sweep->furthest[level] = close.to;
      finder->blocker = number;
    }
  }
}

/* Lists the events inside the window, and adds to `value` what holds from its start. */
static bool find_events(ap_step_finder *finder, const ap_problem *problem, const ap_slider *slider,
                        const ap_slide_span *window, ap_value *value) {
  sweep_t sweep; /* Its glyph is large, and is not zeroed. */
  sweep.window = window;
  sweep.keeps_tip_clear = ap_must_be_clear(slider, window);
  sweep.furthest[AP_NEAR] = sweep.furthest[AP_OVERLAP] = window->length;
  sweep.value = value;
  ap_shape_place(slider->glyph, window->tip, window->direction, &sweep.glyph);
  finder->events.count = finder->tests = 0;
  for (size_t i = 0; i < finder->obstacles.count; i++) {
    uint32_t number = finder->obstacles.items[i];
    const ap_ink_part *part = ap_ink_at(problem->drawing, number);
    relation_t relation = relate(problem, slider, part, window->stays);
    if (!AP_RESERVE(&finder->events, (size_t)AP_SECTION_SEGMENTS * 2 * (AP_LEVELS + 1))) {
      return false;
    }
    ap_point corners[4];
    if (part->kind != AP_OF_EDGE) {
      sweep_past(finder, &sweep, problem, number, &relation, ap_ink_outline(part, corners));
      continue;
    }
    ap_box region = ap_box_grown(finder->region, part->pen);
    for (const ap_point *ends = part->path.points; ends + 1 < part->path.points + part->path.count;
         ends++) {
      if (ap_boxes_meet(region, ap_segment_box(ends[0], ends[1]))) {
        sweep_past(finder, &sweep, problem, number, &relation, (ap_path){ends, 2});
      }
    }
  }
  return true;
}

static int by_position(const void *a, const void *b) {
  double ahead = ((const ap_step_event *)a)->x - ((const ap_step_event *)b)->x;
  return (ahead > 0) - (ahead < 0);
}

ap_slide_span ap_span_part(const ap_slide_span *span, double from, double to, ap_value value) {
  ap_slide_span part = *span;
  part.tip = ap_add(span->tip, ap_scale(span->step, from));
  part.length = to - from;
  part.offset += span->sign * from;
  part.value = (ap_value){value.cost, value.crowding, span->value.slide + from};
  return part;
}

bool ap_find_steps(ap_step_finder *finder, const ap_problem *problem, const ap_slider *slider,
                   const ap_slide_span *window) {
  ap_value value = {.crowding = window->handicap};
  finder->steps.count = 0;
  finder->blocker = UINT32_MAX;
  if (!find_events(finder, problem, slider, window, &value) ||
      !AP_RESERVE(&finder->steps, finder->events.count + 1)) {
    return false;
  }
  const ap_step_event *events = finder->events.items;
  size_t count = finder->events.count;
  if (count > 1) { /* Events at one position are applied together, so their order is no matter. */
    qsort(finder->events.items, count, sizeof *events, by_position);
  }
  double from = 0;
  for (size_t i = 0; i < count;) {
    ap_value before = value;
    double x = events[i].x;
    for (; i < count && events[i].x == x; i++) {
      apply(finder, events[i], &value);
    }
    if (value.cost != before.cost || value.crowding != before.crowding) {
      finder->steps.items[finder->steps.count++] = ap_span_part(window, from, x, before);
      from = x;
    }
  }
  finder->steps.items[finder->steps.count++] = ap_span_part(window, from, window->length, value);
  for (size_t i = 0; i < finder->obstacles.count; i++) {
    size_t counter = counter_of(problem, ap_ink_at(problem->drawing, finder->obstacles.items[i]));
    finder->counters[counter + AP_NEAR] = finder->counters[counter + AP_OVERLAP] = 0;
  }
  return true;
}

void ap_step_finder_free(ap_step_finder *finder) {
  free(finder->counters);
  free(finder->obstacles.items);
  free(finder->events.items);
  free(finder->steps.items);
}
