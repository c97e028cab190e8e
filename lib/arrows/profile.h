/* A slider's spans, found best first and only as far as its range needs. */
#ifndef AP_ARROWS_PROFILE_H
#define AP_ARROWS_PROFILE_H

#include "arrows/steps.h"
#include "arrows/zones.h"

typedef struct {
  ap_problem *problem;
  ap_step_finder finder;
  ap_zone_finder zones;
  ap_ids seeds; /* scratch */
} ap_profiler;

/* False if memory ran out. Free the profiler even then. */
bool ap_profiler_init(ap_profiler *profiler, ap_problem *problem);
void ap_profiler_free(ap_profiler *profiler);

/* Profiles the track until the slider has `count` spans or is complete. It gets at least one.
 * A complete list has the position where the slider was, unless it must move. */
ap_status ap_extend_profile(ap_profiler *profiler, ap_slider *slider, size_t count);

/* A lower bound for all spans after this one, listed or still to come. */
ap_value ap_next_value(const ap_problem *problem, const ap_slider *slider, uint32_t span);

#endif
