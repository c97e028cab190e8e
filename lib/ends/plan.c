#include "ends/plan.h"

#include "ends/mirror.h"
#include "geometry/overlap.h"

/* After this many plans, an end whose bend is harmful stays. */
#define FREE_ROUNDS 14
/* After this many, all ends do. */
#define MAX_ROUNDS 30
/* Fewer ends than this that lie on their neighbours are left to the slider. */
#define LEAST_PILE 7
/* A hub with more ends than this is planned only once, to save time. */
#define MOST_REPLANNED 128
/* Among no more ends than this, each edge is seen by itself, and so is a slight sag in it. */
#define SMALL_FAN 16
/* An end is compared with so many before it, which it would have to cross to reach any other. */
#define COMPARED 40
/* When a candidate is harmful, those within this share of the way to it are kept. */
#define KEPT_SHARE 0.7
/* Room for a slid arrowhead is sought so many lengths of its neighbour behind the tip. */
#define SLIDE_STEPS 4

/* Where an end is to go. */
typedef struct {
  double position;
  ap_end_move move;
  size_t trunk; /* the first end of its trunk, or itself */
  bool moves;
  bool listed;   /* its candidates are those of the last plan */
  bool harmless; /* the bend below was tested against all but the hub's other edges */
  bool compared; /* its route has not changed since it was compared with those */
  bool blamed;   /* it is to blame for a harm to one of them */
  bool clashes;  /* with one before it, from which the next plan will part it */
} target_t;

typedef struct {
  ap_mover *mover;
  ap_hub *hub;
  ap_end_candidates candidates, last_candidates;
  ap_spaced_end *spaced;
  target_t *targets;
  ap_proposal *bends; /* for each end whose target is harmless */
  int round;          /* the number of plans so far */
  bool symmetric;
} planner_t;

static const ap_end_candidate *chosen(const planner_t *planner, size_t end) {
  return &planner->candidates.items[planner->spaced[end].chosen];
}

/* Whether the end's arrowhead still overlaps the one before it. */
static bool is_piled(const planner_t *planner, size_t index) {
  const ap_end *ends = &planner->hub->ends[index - 1];
  const ap_spaced_end *pair = &planner->spaced[index - 1];
  const ap_end_candidate *a = chosen(planner, index - 1);
  const ap_end_candidate *b = chosen(planner, index);
  bool rest = pair[0].chosen == pair[0].rest && pair[1].chosen == pair[1].rest;
  return a->position != b->position && !(rest && pair[1].clear_at_rest) &&
         ap_end_gap(&ends[0], &ends[1], a, b) < -1;
}

/* Whether arrowheads that could join still overlap. */
static bool cannot_fit(const planner_t *planner) {
  const ap_end *ends = planner->hub->ends;
  for (size_t i = 1; i < planner->hub->count; i++) {
    if (ends[i - 1].may_join && ends[i].may_join && is_piled(planner, i)) {
      return true;
    }
  }
  return false;
}

/* Whether the end is piled so that no slide would clear it. */
static bool is_stuck(const planner_t *planner, size_t index) {
  return is_piled(planner, index) &&
         ap_end_pair_cost(planner->hub, index, chosen(planner, index - 1),
                          chosen(planner, index)) != AP_OVERLAP_COST;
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
  bool ok = ap_space_ends(&spacing, &total);
  if (ok && !hub->trunks && cannot_fit(planner)) {
    hub->trunks = true;
    ok = ap_space_ends(&spacing, &total);
  }
  /* Symmetry is worth anything but one more overlap. */
  return ok &&
         (!planner->symmetric || ap_mirror_spacing(&spacing, hub->axis, total + AP_OVERLAP_COST));
}

/* The members of a trunk take one tip, and the mean of their directions. */
static void set_targets(planner_t *planner) {
  size_t count = planner->hub->count;
  for (size_t first = 0, stop = 0; first < count; first = stop) {
    ap_end_candidate shared = *chosen(planner, first);
    for (stop = first + 1; stop < count && chosen(planner, stop)->position == shared.position;
         stop++) {
      shared.outward = ap_add(shared.outward, chosen(planner, stop)->outward);
    }
    shared.outward = ap_unit(shared.outward);
    for (size_t i = first; i < stop; i++) {
      target_t *target = &planner->targets[i];
      bool moves = stop > first + 1 || planner->spaced[i].chosen != planner->spaced[i].rest;
      if (target->position != shared.position || target->moves != moves ||
          ap_distance(target->move.outward, shared.outward) != 0) {
        *target = (target_t){.position = shared.position,
                             .move = {shared.tip, shared.outward, AP_BEND_USUAL},
                             .moves = moves,
                             .listed = target->listed};
      }
      target->trunk = first;
    }
  }
}

/* Throws away the end's harmful candidate. After a hook it first tries turning less. */
static void discard(planner_t *planner, size_t index, ap_harm harm) {
  ap_end *end = &planner->hub->ends[index];
  target_t *target = &planner->targets[index];
  double move = target->position - end->position;
  if (harm == AP_HARM_SHAPE && !end->keeps_course && planner->round <= FREE_ROUNDS) {
    end->keeps_course = true;
  } else if (planner->round > FREE_ROUNDS || fabs(move) < planner->hub->step) {
    end->low = end->high = end->position;
    end->may_join = false;
  } else {
    *(move < 0 ? &end->low : &end->high) = end->position + KEPT_SHARE * move;
  }
  target->listed = false;
}

/* Both ends of a loop may move, and the later one then bends the curve of the earlier. Returns the
 * last harmless bend of the end's edge that comes before `stop`, or NULL. */
static const ap_proposal *latest_bend(const planner_t *planner, size_t index, size_t stop) {
  const ap_end *ends = planner->hub->ends;
  const ap_edge *edge = &planner->hub->drawing->scene.edges[ends[index].edge];
  if (edge->tail != edge->head) {
    return index < stop && planner->targets[index].harmless ? &planner->bends[index] : NULL;
  }
  while (stop-- > 0) {
    if (ends[stop].edge == ends[index].edge && planner->targets[stop].harmless) {
      return &planner->bends[stop];
    }
  }
  return NULL;
}

static bool is_in_trunk(const planner_t *planner, size_t index) {
  return planner->targets[index].trunk != index ||
         (index + 1 < planner->hub->count && planner->targets[index + 1].trunk == index);
}

/* Finds a harmless bend to the end's target, or discards the target. */
static bool find_bend(planner_t *planner, size_t index) {
  ap_proposal *bend = &planner->bends[index];
  bend->stands_alone = !is_in_trunk(planner, index) && planner->hub->count <= SMALL_FAN;
  const ap_end *end = &planner->hub->ends[index];
  target_t *target = &planner->targets[index];
  const ap_proposal *earlier = latest_bend(planner, index, index);
  const ap_curve *curve =
      earlier ? &earlier->curve : &planner->hub->drawing->edges[end->edge].curves[end->piece];
  ap_harm harm;
  if (!ap_find_harmless_bend(planner->mover, curve, end, &target->move, bend, &harm)) {
    return false;
  }
  target->compared = false;
  target->harmless = harm == AP_HARMLESS;
  if (!target->harmless) {
    discard(planner, index, harm);
  }
  return true;
}

static bool find_bends(planner_t *planner, bool *harmless) {
  const ap_hub *hub = planner->hub;
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    const target_t *target = &planner->targets[i];
    const ap_edge *edge = &hub->drawing->scene.edges[hub->ends[i].edge];
    if (target->moves && (!target->harmless || edge->tail == edge->head)) {
      ok = find_bend(planner, i);
      *harmless &= target->harmless;
    }
  }
  return ok;
}

/* The route that the plan gives the end's edge. */
static ap_path planned_line(const planner_t *planner, size_t index) {
  const ap_end *end = &planner->hub->ends[index];
  return planner->targets[index].moves
             ? ap_path_of(&planner->bends[index].line)
             : planner->hub->drawing->scene.edges[end->edge].pieces[end->piece];
}

static ap_harm harm_between(const planner_t *planner, size_t first, size_t second) {
  const ap_end *ends = planner->hub->ends;
  const ap_proposal *a = latest_bend(planner, first, planner->hub->count);
  const ap_proposal *b = latest_bend(planner, second, planner->hub->count);
  ap_judge *judge = &planner->mover->judge;
  return a ? ap_judge_pair(judge, a, ends[second].edge, b)
           : ap_judge_pair(judge, b, ends[first].edge, NULL);
}

/* Of two ends that harm each other, the one that moves toward the other is to blame. If neither
 * does, all that move are. */
static void blame(planner_t *planner, size_t first, size_t second) {
  const ap_end *ends = planner->hub->ends;
  target_t *a = &planner->targets[first];
  target_t *b = &planner->targets[second];
  bool a_nears = a->moves && a->position > ends[first].position;
  bool b_nears = b->moves && b->position < ends[second].position;
  a->blamed |= a_nears || (a->moves && !b_nears);
  b->blamed |= b_nears || (b->moves && !a_nears);
}

/* The spacing knows only how the tips lie, and only of neighbours. If an overlap has got past it,
 * it is told to leave a wider gap before the end `second`. False if that would be no cure. */
static bool widen_gap(planner_t *planner, size_t second) {
  ap_end *ends = planner->hub->ends;
  double gap = ap_end_gap(&ends[second - 1], &ends[second], chosen(planner, second - 1),
                          chosen(planner, second));
  if (planner->round > FREE_ROUNDS || gap > planner->hub->margin + planner->hub->step) {
    return false;
  }
  ends[second].least_gap = gap + planner->hub->step / 2;
  planner->targets[second].listed = false;
  return true;
}

/* Compares the hub's edges with each other. An end that is to blame for a harm tries its
 * next length of bend. */
static void compare_neighbours(planner_t *planner, bool *harmless) {
  const ap_hub *hub = planner->hub;
  target_t *targets = planner->targets;
  for (size_t k = 1; k < hub->count; k++) {
    size_t stop = targets[k].trunk;
    for (size_t i = stop > COMPARED ? stop - COMPARED : 0; i < stop; i++) {
      bool ready =
          targets[i].moves == targets[i].harmless && targets[k].moves == targets[k].harmless;
      ap_harm harm = ready && !(targets[i].compared && targets[k].compared) &&
                             hub->ends[i].edge != hub->ends[k].edge &&
                             (targets[i].moves || targets[k].moves)
                         ? harm_between(planner, i, k)
                         : AP_HARMLESS;
      if (harm == AP_HARM_OVERLAP && targets[i].trunk == targets[stop - 1].trunk &&
          widen_gap(planner, stop)) {
        targets[k].clashes = true;
      } else if (harm != AP_HARMLESS) {
        blame(planner, i, k);
      }
    }
  }
  for (target_t *target = targets; target < targets + hub->count; target++) {
    target->compared = !target->clashes;
    *harmless &= target->compared;
    target->clashes = false;
    if (target->blamed) {
      target->move.length =
          planner->round > FREE_ROUNDS ? AP_BEND_LENGTHS : target->move.length + 1;
      target->blamed = target->harmless = *harmless = false;
    }
  }
}

/* Whether the arrowhead, slid back by so many points, would be clear of the lines to each side. */
static bool is_clear_at(const planner_t *planner, size_t index, double slide) {
  const ap_end *ends = planner->hub->ends;
  const ap_end *end = &ends[index];
  ap_point widest =
      ap_point_before_end(planned_line(planner, index), end->side, slide + end->flank[1].back);
  bool clear = true;
  for (size_t i = index - (index > 0); i <= index + 1 && i < planner->hub->count; i++) {
    double along = 0;
    clear &= i == index ||
             ap_path_distance(planned_line(planner, i), widest, &along) >=
                 end->flank[1].out + ap_ink(end->pen) + ap_ink(ends[i].pen) + AP_SLIDING_GAP;
  }
  return clear;
}

static bool has_room_behind(const planner_t *planner, size_t index, size_t neighbour) {
  const ap_end *ends = planner->hub->ends;
  if (!ends[index].slides || is_in_trunk(planner, index)) {
    return false;
  }
  bool room = false;
  for (int step = 1; !room && step <= SLIDE_STEPS; step++) {
    room = is_clear_at(planner, index, step * ends[neighbour].reach);
  }
  return room;
}

/* The plan may leave overlaps to the slider. Those that it could not clear are priced anew. */
static void find_piles(planner_t *planner, bool *harmless) {
  ap_hub *hub = planner->hub;
  for (size_t i = 1; i < hub->count; i++) {
    const ap_end_candidate *a = chosen(planner, i - 1);
    const ap_end_candidate *b = chosen(planner, i);
    if (ap_end_pair_cost(hub, i, a, b) == AP_OVERLAP_COST && !has_room_behind(planner, i - 1, i) &&
        !has_room_behind(planner, i, i - 1)) {
      hub->ends[i].pile_gap = ap_end_gap(&hub->ends[i - 1], &hub->ends[i], a, b) + hub->step / 2;
      planner->targets[i].listed = *harmless = false;
    }
  }
}

static bool carry_out(planner_t *planner) {
  ap_mover *mover = planner->mover;
  const ap_hub *hub = planner->hub;
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    const target_t *target = &planner->targets[i];
    bool joins = is_in_trunk(planner, i);
    mover->trunk_count += joins && target->trunk == i;
    ok = !target->moves || ap_move_end(mover, &hub->ends[i], &planner->bends[i]);
    if (ok && joins) {
      ap_join_trunk(mover, &hub->ends[i]);
    }
  }
  return ok;
}

static bool all_listed(const planner_t *planner) {
  bool all = true;
  for (size_t i = 0; all && i < planner->hub->count; i++) {
    all = planner->targets[i].listed;
  }
  return all;
}

/* Plans until a plan is harmless. Sets `piled` to the number of ends that it leaves on their
 * neighbours, or to SIZE_MAX if there is no such plan. */
static bool plan(planner_t *planner, ap_mover *mover, ap_hub *hub, size_t *piled) {
  *planner = (planner_t){.mover = mover,
                         .hub = hub,
                         .spaced = ap_new(hub->count, sizeof(ap_spaced_end)),
                         .targets = ap_new(hub->count, sizeof(target_t)),
                         .bends = ap_new(hub->count, sizeof(ap_proposal)),
                         .symmetric = ap_hub_is_symmetric(hub)};
  bool ok = planner->spaced && planner->targets && planner->bends;
  bool harmless = false;
  while (ok && !harmless && planner->round < MAX_ROUNDS) {
    if (!all_listed(planner)) {
      planner->round++;
      ok = list_candidates(planner) && space(planner);
      if (ok) {
        set_targets(planner);
      }
    }
    harmless = true;
    ok = ok && find_bends(planner, &harmless);
    if (ok) {
      compare_neighbours(planner, &harmless);
    }
    if (ok && harmless && planner->round < FREE_ROUNDS) {
      find_piles(planner, &harmless);
    }
  }
  *piled = ok && harmless ? 0 : SIZE_MAX;
  for (size_t i = 1; ok && harmless && i < hub->count; i++) {
    *piled += is_stuck(planner, i);
  }
  return ok;
}

static void free_planner(planner_t *planner) {
  free(planner->candidates.items);
  free(planner->last_candidates.items);
  free(planner->spaced);
  free(planner->targets);
  for (size_t i = 0; planner->bends && i < planner->hub->count; i++) {
    ap_proposal_free(&planner->bends[i]);
  }
  free(planner->bends);
}

/* Makes the ends that a plan left in piles join, in a fresh copy of its hub. False if none can. */
static bool join_piles(const planner_t *planner, ap_hub *fresh) {
  bool any = false;
  fresh->trunks = true;
  for (size_t i = 1; i < fresh->count; i++) {
    if (is_stuck(planner, i) && ap_can_join(fresh, &fresh->ends[i - 1], &fresh->ends[i])) {
      fresh->ends[i].least_gap = INFINITY;
      any = true;
    }
  }
  return any;
}

/* Each harmful candidate narrows an end's range, until it can no longer reach a trunk. So where the
 * first plan leaves piles, a second starts again and joins them. */
bool ap_plan_and_move(ap_mover *mover, ap_hub *hub) {
  planner_t planners[2] = {{0}, {0}};
  size_t piled[2] = {SIZE_MAX, SIZE_MAX};
  ap_hub fresh = *hub;
  fresh.ends = ap_copy(hub->ends, hub->count, sizeof *hub->ends);
  hub->trunks = false;
  ap_batch_ends(mover, hub->ends, hub->count);
  bool ok = fresh.ends && plan(&planners[0], mover, hub, &piled[0]);
  if (ok && piled[0] >= LEAST_PILE && hub->count <= MOST_REPLANNED &&
      join_piles(&planners[0], &fresh)) {
    ok = plan(&planners[1], mover, &fresh, &piled[1]);
  }
  size_t best = piled[1] < piled[0];
  ok = ok && (piled[best] == SIZE_MAX || carry_out(&planners[best]));
  free_planner(&planners[0]);
  free_planner(&planners[1]);
  free(fresh.ends);
  return ok;
}
