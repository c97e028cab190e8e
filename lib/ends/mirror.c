#include "ends/mirror.h"

/* dot rounds its coordinates, so its mirror images differ by this many points, */
#define TIP_TOLERANCE 1.5
/* and their directions by this many radians. */
#define ANGLE_TOLERANCE 0.06

static bool mirrors(const ap_hub *hub, ap_point signs) {
  ap_point centre = ap_box_centre(hub->rim.bounds);
  for (size_t i = 0; 2 * i < hub->count; i++) {
    const ap_end *a = &hub->ends[i];
    const ap_end *b = &hub->ends[hub->count - 1 - i];
    ap_point arm = ap_sub(a->tip, centre);
    ap_point tip = ap_add(centre, (ap_point){signs.x * arm.x, signs.y * arm.y});
    ap_point outward = {signs.x * a->outward.x, signs.y * a->outward.y};
    if (ap_distance(tip, b->tip) > TIP_TOLERANCE ||
        ap_distance(outward, b->outward) > ANGLE_TOLERANCE || a->glyph.count != b->glyph.count) {
      return false;
    }
  }
  return true;
}

bool ap_hub_is_symmetric(const ap_hub *hub) {
  return hub->count > 1 && (mirrors(hub, (ap_point){-1, 1}) || mirrors(hub, (ap_point){1, -1}));
}

/* Gives `to` the mirror image of the choice of `from`. False if that is not among its candidates.
 */
static bool reflect(const ap_end_spacing *spacing, const ap_spaced_end *from, ap_spaced_end *to,
                    double axis) {
  double position = 2 * axis - spacing->candidates[from->chosen].position;
  if (from->chosen == from->rest || (from == to && fabs(position - axis) > 1e-6)) {
    to->chosen = to->rest;
    return true;
  }
  for (size_t k = to->first; k < to->first + to->count; k++) {
    if (k != to->rest && fabs(spacing->candidates[k].position - position) < 1e-6) {
      to->chosen = k;
      return true;
    }
  }
  return false;
}

bool ap_mirror_spacing(const ap_end_spacing *spacing, double axis, double limit) {
  size_t count = spacing->count;
  ap_spaced_end *trials = ap_new(2 * count, sizeof *trials);
  const ap_spaced_end *best = NULL;
  for (size_t half = 0; trials && half < 2; half++) {
    ap_end_spacing trial = *spacing;
    trial.ends = trials + half * count;
    for (size_t i = 0; i < count; i++) {
      trial.ends[i] = spacing->ends[i];
    }
    bool possible = true;
    for (size_t i = 0; possible && 2 * i < count; i++) {
      size_t from = half ? count - 1 - i : i;
      possible = reflect(spacing, &trial.ends[from], &trial.ends[count - 1 - from], axis);
    }
    double cost = possible ? ap_spacing_cost(&trial) : INFINITY;
    if (cost < limit) {
      limit = cost;
      best = trial.ends;
    }
  }
  for (size_t i = 0; best && i < count; i++) {
    spacing->ends[i].chosen = best[i].chosen;
  }
  bool ok = trials != NULL;
  free(trials);
  return ok;
}
