/* The step function of a slider's value along one window, against a list of obstacles. */
#ifndef AP_ARROWS_STEPS_H
#define AP_ARROWS_STEPS_H

#include "arrows/problem.h"

/* Where the glyph starts or stops being too close to one part of an obstacle. */
typedef struct {
  double x;
  uint32_t counter; /* the thing's number * AP_LEVELS + level */
  int32_t weight;   /* negative where it stops */
} ap_step_event;

typedef struct {
  ap_ids obstacles;     /* in: the parts of the ink to count */
  ap_box region;        /* in: segments whose ink is outside it are passed over */
  size_t tests;         /* out: how many segments and solids were tested */
  ap_slide_spans steps; /* out: the window cut where its value changes; their boxes are not set */
  uint32_t blocker;     /* out: the part that reaches furthest past the window's end, if any does */
  uint32_t *counters;   /* parts now too close, by thing and level; all zero between calls */
  AP_LIST(ap_step_event) events;
} ap_step_finder;

/* False if memory ran out. */
bool ap_find_steps(ap_step_finder *finder, const ap_problem *problem, const ap_slider *slider,
                   const ap_slide_span *window);
void ap_step_finder_free(ap_step_finder *finder);

/* The positions x = `from` to `to` of a span, at the given cost and crowding. */
ap_slide_span ap_span_part(const ap_slide_span *span, double from, double to, ap_value value);

#endif
