#include "ends/plan.h"

/* Plans tried before the ends whose bends are still blocked are held where they are. */
#define FREE_ROUNDS 5
#define MAX_ROUNDS 12

/* Where an end is to go. */
typedef struct {
  ap_end_candidate candidate;
  bool moves, joins_previous;
  bool listed;  /* its candidates are those of the last plan */
  bool checked; /* the bend to that candidate was weighed, and is not blocked */
  ap_bend_effect effect;
  ap_curve curve; /* as it was weighed */
} target_t;

typedef struct {
  ap_editor *editor;
  ap_hub *hub;
  ap_end_candidates candidates, last_candidates;
  ap_spaced_end *spaced;
  target_t *targets;
} planner_t;

static const ap_end_candidate *chosen(const planner_t *planner, size_t end) {
  return &planner->candidates.items[planner->spaced[end].chosen];
}

/* Whether arrowheads that could join still overlap. */
static bool cannot_fit(const planner_t *planner) {
  const ap_end *ends = planner->hub->ends;
  for (size_t i = 1; i < planner->hub->count; i++) {
    const ap_spaced_end *pair = &planner->spaced[i - 1];
    bool rest = pair[0].chosen == pair[0].rest && pair[1].chosen == pair[1].rest;
    if (ends[i - 1].may_join && ends[i].may_join && !(rest && pair[1].clear_at_rest) &&
        ap_end_gap(&ends[i - 1], &ends[i], chosen(planner, i - 1), chosen(planner, i)) < -1) {
      return true;
    }
  }
  return false;
}

static bool list_candidates(planner_t *planner) {
  ap_end_candidates last = planner->candidates;
  ap_end_candidates *candidates = &planner->candidates;
  *candidates = planner->last_candidates;
  planner->last_candidates = last;
  candidates->count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < planner->hub->count; i++) {
    ap_spaced_end *spaced = &planner->spaced[i];
    if (!planner->targets[i].listed) {
      ok = planner->targets[i].listed =
          ap_list_end_candidates(planner->hub, &planner->hub->ends[i], candidates, spaced);
    } else if (AP_RESERVE(candidates, spaced->count)) {
      for (size_t k = 0; k < spaced->count; k++) {
        candidates->items[candidates->count + k] =
            planner->last_candidates.items[spaced->first + k];
      }
      spaced->rest += candidates->count - spaced->first;
      spaced->first = candidates->count;
      candidates->count += spaced->count;
    } else {
      ok = false;
    }
  }
  return ok;
}

static bool space(planner_t *planner) {
  ap_hub *hub = planner->hub;
  ap_end_spacing spacing = {planner->spaced,  hub->count, planner->candidates.items,
                            ap_end_pair_cost, hub,        AP_TRUNK_COST};
  double total = 0;
  if (!ap_space_ends(&spacing, &total)) {
    return false;
  }
  if (hub->trunks || !cannot_fit(planner)) {
    return true;
  }
  hub->trunks = true;
  return ap_space_ends(&spacing, &total);
}

/* The members of a trunk take one tip, and the mean of their directions. */
static void set_targets(planner_t *planner) {
  size_t count = planner->hub->count;
  for (size_t first = 0, stop = 0; first < count; first = stop) {
    ap_end_candidate candidate = *chosen(planner, first);
    for (stop = first + 1; stop < count && chosen(planner, stop)->position == candidate.position;
         stop++) {
      candidate.outward = ap_add(candidate.outward, chosen(planner, stop)->outward);
    }
    candidate.outward = ap_unit(candidate.outward);
    for (size_t i = first; i < stop; i++) {
      target_t *target = &planner->targets[i];
      target->checked &= target->candidate.position == candidate.position &&
                         ap_distance(target->candidate.outward, candidate.outward) == 0;
      target->candidate = candidate;
      target->moves = stop > first + 1 || planner->spaced[i].chosen != planner->spaced[i].rest;
      target->joins_previous = i > first;
    }
  }
}

static bool check(planner_t *planner, size_t index) {
  ap_editor *editor = planner->editor;
  const ap_end *end = &planner->hub->ends[index];
  target_t *target = &planner->targets[index];
  const ap_end_candidate *candidate = &target->candidate;
  if (!ap_bend_end(&editor->bend, editor->drawing, end, candidate->tip, candidate->outward) ||
      !ap_weigh_bend(&editor->surroundings, end->edge, &editor->bend, &target->effect)) {
    return false;
  }
  ap_path controls = editor->bend.curve.controls;
  target->curve = editor->bend.curve;
  if (!ap_arena_keep_path(&editor->scratch, controls.points, controls.count,
                          &target->curve.controls)) {
    return false;
  }
  target->checked = !target->effect.blocked &&
                    (end->motion != AP_END_BENDS ||
                     ap_bend_deviation(end, candidate->tip, candidate->outward) < AP_END_MAX_MOVE);
  return true;
}

/* Shortens a bend that proved to be blocked, or takes away the far half of the way to its
 * candidate. */
static void narrow(ap_end *end, double position, bool hold) {
  double middle = (end->position + position) / 2;
  if (end->motion == AP_END_BENDS && !end->hurried) {
    end->hurried = true;
  } else if (hold || fabs(position - end->position) < 1) {
    end->low = end->high = end->position;
    end->may_join = false;
  } else {
    *(position < end->position ? &end->low : &end->high) = middle;
  }
}

/* Weighs the plan's bends, and narrows the ranges of the ends that cannot make theirs. */
static bool review(planner_t *planner, bool hold, bool *sound) {
  size_t added = 0;
  *sound = true;
  for (size_t i = 0; i < planner->hub->count; i++) {
    target_t *target = &planner->targets[i];
    if (target->moves && !target->checked && !check(planner, i)) {
      return false;
    }
    if (!target->moves) {
      continue;
    }
    size_t crossings = target->effect.new_crossings;
    if (target->checked &&
        (crossings == 0 || ap_may_add_crossings(planner->editor, added + crossings))) {
      added += crossings;
    } else {
      narrow(&planner->hub->ends[i], target->candidate.position, hold);
      target->checked = target->listed = *sound = false;
    }
  }
  return true;
}

static bool carry_out(planner_t *planner) {
  ap_editor *editor = planner->editor;
  const ap_hub *hub = planner->hub;
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    const target_t *target = &planner->targets[i];
    const ap_end *end = &hub->ends[i];
    bool starts_trunk = !target->joins_previous && i + 1 < hub->count && target[1].joins_previous;
    editor->trunk_count += starts_trunk;
    const ap_edge *edge = &editor->drawing->scene.edges[end->edge];
    const ap_curve *curve = &target->curve;
    if (target->moves && edge->tail == edge->head) { /* its other end may have moved since */
      ok = ap_bend_end(&editor->bend, editor->drawing, end, target->candidate.tip,
                       target->candidate.outward);
      curve = &editor->bend.curve;
    }
    ok = ok && (!target->moves || ap_apply_bend(editor, end, curve, target->effect));
    if (ok && (starts_trunk || target->joins_previous)) {
      ap_join_trunk(editor, end);
    }
  }
  return ok;
}

bool ap_plan_and_move(ap_editor *editor, ap_hub *hub) {
  planner_t planner = {.editor = editor,
                       .hub = hub,
                       .spaced = ap_new(hub->count, sizeof(ap_spaced_end)),
                       .targets = ap_new(hub->count, sizeof(target_t))};
  bool ok = planner.spaced && planner.targets;
  bool sound = false;
  hub->trunks = false;
  for (int round = 0; ok && !sound && round < MAX_ROUNDS; round++) {
    ok = list_candidates(&planner) && space(&planner);
    if (ok) {
      set_targets(&planner);
      ok = review(&planner, round >= FREE_ROUNDS, &sound);
    }
  }
  ok = ok && (!sound || carry_out(&planner));
  free(planner.candidates.items);
  free(planner.last_candidates.items);
  free(planner.spaced);
  free(planner.targets);
  return ok;
}
