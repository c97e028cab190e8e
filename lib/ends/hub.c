#include "ends/hub.h"

#include "ends/twins.h"

/* Plans tried before the ends whose bends are still blocked are held where they are. */
#define FREE_ROUNDS 5
#define MAX_ROUNDS 12
/* Points between candidates: coarse where no more than a few ends crowd, as space is not short. */
#define FINE_STEP 1.25
#define COARSE_STEP 1.75
#define FEW_CROWDED 4
/* Points that an end may move to get from under a passing edge. */
#define DODGE 16.0

/* Where an end is to go. */
typedef struct {
  ap_end_place place;
  bool moves, joins_previous;
  bool checked; /* the bend to that place was weighed, and is not blocked */
  ap_bend_effect effect;
  ap_curve curve; /* as it was weighed */
} target_t;

typedef struct {
  ap_editor *editor;
  ap_hub *hub;
  ap_end_places places;
  ap_spaced_end *spaced;
  target_t *targets;
} planner_t;

static int by_position(const void *left, const void *right) {
  const ap_end *a = left;
  const ap_end *b = right;
  if (a->position != b->position) {
    return a->position < b->position ? -1 : 1;
  }
  return a->edge != b->edge ? (a->edge > b->edge) - (a->edge < b->edge) : a->side - b->side;
}

/* Sorts the ends counter-clockwise, starting after the widest gap between them. */
static void put_in_order(ap_hub *hub) {
  ap_end *ends = hub->ends;
  qsort(ends, hub->count, sizeof *ends, by_position);
  size_t first = 0;
  double widest = ends[0].position + hub->rim.length - ends[hub->count - 1].position;
  for (size_t i = 1; i < hub->count; i++) {
    if (ends[i].position - ends[i - 1].position > widest) {
      widest = ends[i].position - ends[i - 1].position;
      first = i;
    }
  }
  for (size_t i = 0; i < first; i++) {
    ends[i].position += hub->rim.length;
  }
  if (first > 0) {
    qsort(ends, hub->count, sizeof *ends, by_position);
  }
  for (size_t i = 1; i < hub->count; i++) {
    ends[i].position = ap_max(ends[i].position, ends[i - 1].position + 1e-7);
  }
}

/* Marks the ends that crowd the one before, and counts them and the crossed. */
static size_t find_crowding(ap_hub *hub) {
  size_t count = hub->ends[0].crossed;
  for (size_t i = 1; i < hub->count; i++) {
    ap_end *pair = &hub->ends[i - 1];
    pair[1].crowds_previous = !ap_ends_are_tied(hub->drawing, &pair[0], &pair[1]) &&
                              (ap_ends_crowd(hub->drawing, &pair[0], &pair[1], hub->margin) ||
                               ap_are_twins(hub->drawing, pair[0].edge, pair[1].edge));
    count += pair[1].crowds_previous || pair[1].crossed;
  }
  return count;
}

static bool is_pinned(const ap_editor *editor, const ap_hub *hub, size_t index) {
  const ap_end *end = &hub->ends[index];
  const ap_edge_end *detail = ap_end_detail(hub->drawing, end);
  return end->low == end->high || detail->group != 0 || !detail->clipped ||
         (detail->port && detail->port->has_compass && hub->node != AP_NONE) ||
         editor->labelling[end->edge][end->side] == AP_END_FIXED_BY_LABEL ||
         (index > 0 && ap_ends_are_tied(hub->drawing, end, end - 1)) ||
         (index + 1 < hub->count && ap_ends_are_tied(hub->drawing, end, end + 1));
}

/* The stretch of rim that would surely part the end from the one before it. */
static double spacing_before(const ap_hub *hub, size_t index) {
  const ap_end *pair = &hub->ends[index - 1];
  double width = pair[0].flank[0].out + pair[1].flank[0].out + (pair[0].pen + pair[1].pen) / 2;
  double squareness = ap_max(ap_min(pair[0].squareness, pair[1].squareness), 0.5);
  double wanted = (width + hub->margin) / squareness + 2 * FINE_STEP;
  return pair[1].crowds_previous ? ap_max(wanted, pair[1].position - pair[0].position + width / 2)
                                 : ap_min(wanted, pair[1].position - pair[0].position);
}

/* An end may go back as far as those after it could push it, and forward likewise. */
static void set_ranges(ap_hub *hub, size_t crowded) {
  ap_end *ends = hub->ends;
  ap_end *last = &ends[hub->count - 1];
  double radius = ap_min(1.3 * AP_END_MAX_MOVE, hub->rim.length / 3);
  double step = crowded > FEW_CROWDED ? FINE_STEP : COARSE_STEP;
  hub->step = ap_max(ap_min(step, step * hub->rim.length / 125), radius / 40);
  double width = ends[0].flank[0].out + last->flank[0].out + last->pen + hub->margin;
  double slack = ap_max(0, ends[0].position + hub->rim.length - last->position - width) / 2;
  for (ap_end *end = ends; end <= last; end++) {
    end->low = end->position - (end->crossed ? DODGE : 0);
    end->high = end->position + (end->crossed ? DODGE : 0);
  }
  for (size_t i = 1, k = hub->count - 1; i < hub->count; i++, k--) {
    ends[i].high = ap_max(ends[i].high, ends[i - 1].high + spacing_before(hub, i));
    ends[k - 1].low = ap_min(ends[k - 1].low, ends[k].low - spacing_before(hub, k));
  }
  for (ap_end *end = ends; end <= last; end++) {
    end->low = ap_max(end->low, ap_max(end->position - radius, ends[0].position - slack));
    end->high = ap_min(end->high, ap_min(end->position + radius, last->position + slack));
    if (end->high - end->low < 1e-6) {
      end->low = end->high = end->position;
    }
  }
}

static bool study_ends(ap_editor *editor, ap_hub *hub) {
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    ap_end *end = &hub->ends[i];
    if (is_pinned(editor, hub, i)) {
      end->motion = AP_END_STAYS;
      continue;
    }
    ok = ap_study_end(hub->drawing, end, &editor->bend.part);
    end->may_join = end->motion == AP_END_BENDS && end->glyph.count > 0 &&
                    editor->labelling[end->edge][end->side] == AP_END_UNLABELLED &&
                    !ap_end_detail(hub->drawing, end)->port;
  }
  return ok;
}

static const ap_end_place *chosen(const planner_t *planner, size_t end) {
  return &planner->places.items[planner->spaced[end].chosen];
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

static bool space(planner_t *planner) {
  ap_hub *hub = planner->hub;
  planner->places.count = 0;
  for (size_t i = 0; i < hub->count; i++) {
    if (!ap_list_end_places(hub, &hub->ends[i], &planner->places, &planner->spaced[i])) {
      return false;
    }
  }
  ap_spacing spacing = {planner->spaced,  hub->count, planner->places.items,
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
    ap_end_place place = *chosen(planner, first);
    for (stop = first + 1; stop < count && chosen(planner, stop)->position == place.position;
         stop++) {
      place.outward = ap_add(place.outward, chosen(planner, stop)->outward);
    }
    place.outward = ap_unit(place.outward);
    for (size_t i = first; i < stop; i++) {
      target_t *target = &planner->targets[i];
      target->checked &= target->place.position == place.position &&
                         ap_distance(target->place.outward, place.outward) == 0;
      target->place = place;
      target->moves = stop > first + 1 || planner->spaced[i].chosen != planner->spaced[i].rest;
      target->joins_previous = i > first;
    }
  }
}

static bool check(planner_t *planner, size_t index) {
  ap_editor *editor = planner->editor;
  const ap_end *end = &planner->hub->ends[index];
  target_t *target = &planner->targets[index];
  const ap_end_place *place = &target->place;
  if (!ap_bend_end(&editor->bend, editor->drawing, end, place->tip, place->outward) ||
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
                     ap_bend_deviation(end, place->tip, place->outward) < AP_END_MAX_MOVE);
  return true;
}

/* Shortens a bend that proved to be blocked, or takes away the far half of the way to its place. */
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
      narrow(&planner->hub->ends[i], target->place.position, hold);
      target->checked = *sound = false;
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
      ok = ap_bend_end(&editor->bend, editor->drawing, end, target->place.tip,
                       target->place.outward);
      curve = &editor->bend.curve;
    }
    ok = ok && (!target->moves || ap_apply_bend(editor, end, curve, target->effect));
    if (ok && (starts_trunk || target->joins_previous)) {
      ap_join_trunk(editor, end);
    }
  }
  return ok;
}

static bool plan_and_move(ap_editor *editor, ap_hub *hub) {
  planner_t planner = {.editor = editor,
                       .hub = hub,
                       .spaced = ap_new(hub->count, sizeof(ap_spaced_end)),
                       .targets = ap_new(hub->count, sizeof(target_t))};
  bool ok = planner.spaced && planner.targets;
  bool sound = false;
  hub->trunks = false;
  for (int round = 0; ok && !sound && round < MAX_ROUNDS; round++) {
    ok = space(&planner);
    if (ok) {
      set_targets(&planner);
      ok = review(&planner, round >= FREE_ROUNDS, &sound);
    }
  }
  ok = ok && (!sound || carry_out(&planner));
  free(planner.places.items);
  free(planner.spaced);
  free(planner.targets);
  return ok;
}

bool ap_spread_hub(ap_editor *editor, ap_hub *hub, bool *crowded) {
  put_in_order(hub);
  size_t count = find_crowding(hub);
  if (count == 0) {
    return true;
  }
  *crowded = true;
  set_ranges(hub, count);
  return ap_editor_open(editor) && study_ends(editor, hub) && plan_and_move(editor, hub);
}
