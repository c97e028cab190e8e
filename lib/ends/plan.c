#include "ends/plan.h"

#include "ends/mirror.h"
#include "ends/planner.h"

/* After this many plans, an end whose bend is harmful stays. */
#define FREE_ROUNDS 30
/* After this many, all ends do. */
#define MAX_ROUNDS 50
/* A single pair of ends that lie on each other is left to the slider. */
#define LEAST_PILE 2
/* A hub with more ends than this is planned only once, to save time. */
#define MOST_REPLANNED 128
/* So many ends to each side of one that failed a test may move again, to make up for it. */
#define RESPACED 6
/* A trunk of more ends than this does not turn as ends join or leave it. */
#define SMALL_TRUNK 6
/* Nor does it move, unless that saves each member as much as a move of 10 points costs. */
#define INERTIA 1.0

/* Whether the end's arrowhead still overlaps the one before it. */
static bool is_piled(const ap_planner *planner, size_t index) {
  const ap_end *ends = &planner->hub->ends[index - 1];
  const ap_spaced_end *pair = &planner->spaced[index - 1];
  const ap_end_candidate *a = ap_chosen(planner, index - 1);
  const ap_end_candidate *b = ap_chosen(planner, index);
  bool rest = pair[0].chosen == pair[0].rest && pair[1].chosen == pair[1].rest;
  return a->position != b->position && !(rest && pair[1].clear_at_rest) &&
         ap_end_gap(&ends[0], &ends[1], a, b) < -1;
}

/* Whether arrowheads that could join still overlap. */
static bool cannot_fit(const ap_planner *planner) {
  const ap_end *ends = planner->hub->ends;
  for (size_t i = 1; i < planner->hub->count; i++) {
    if (ends[i - 1].may_join && ends[i].may_join && is_piled(planner, i)) {
      return true;
    }
  }
  return false;
}

/* Whether the end is piled so that no slide would clear it. */
static bool is_stuck(const ap_planner *planner, size_t index) {
  return is_piled(planner, index) &&
         ap_end_pair_cost(planner->hub, index, ap_chosen(planner, index - 1),
                          ap_chosen(planner, index)) != AP_OVERLAP_COST;
}

/* Opens each end that is not intact, the rest of its trunk, and some ends to each side. */
static void open_ends(ap_planner *planner) {
  size_t count = planner->hub->count;
  for (int backward = 0; backward < 2; backward++) {
    size_t beyond = RESPACED;
    for (size_t k = 0, trunk = AP_NONE; k < count; k++) {
      ap_end_target *target = &planner->targets[backward ? count - 1 - k : k];
      trunk = target->intact ? trunk : target->trunk;
      beyond = target->trunk == trunk ? 0 : beyond + 1;
      target->open = beyond <= RESPACED || (backward ? target->open : planner->symmetric);
    }
  }
}

static bool is_in_tested_trunk(const ap_planner *planner, const ap_end_target *target) {
  size_t last = target->trunk + SMALL_TRUNK;
  return target->passed >= AP_CLEAR && last < planner->hub->count &&
         planner->targets[last].trunk == target->trunk;
}

/* An end that is not open keeps its target, or stays. So few bends need to be tested again. */
static bool offer_candidates(ap_planner *planner) {
  ap_end_candidates *offered = &planner->offered;
  open_ends(planner);
  offered->count = 0;
  for (size_t i = 0; i < planner->hub->count; i++) {
    const ap_end *end = &planner->hub->ends[i];
    ap_end_target *target = &planner->targets[i];
    ap_spaced_end *listed = &planner->listed[i];
    ap_spaced_end *spaced = &planner->spaced[i];
    if (!(target->listed || ap_list_end_candidates(planner->hub, end, &planner->all, listed)) ||
        !AP_RESERVE(offered, listed->count)) {
      return false;
    }
    target->listed = target->intact = true;
    *spaced = (ap_spaced_end){.first = offered->count, .clear_at_rest = listed->clear_at_rest};
    double inertia = is_in_tested_trunk(planner, target) ? INERTIA : 0;
    for (size_t k = listed->first; k < listed->first + listed->count; k++) {
      double position = planner->all.items[k].position;
      spaced->rest = k == listed->rest ? offered->count : spaced->rest;
      if (k == listed->rest || (end->low < position && position < end->high &&
                                (target->open || position == target->position))) {
        offered->items[offered->count] = planner->all.items[k];
        offered->items[offered->count++].cost -= position == target->position ? inertia : 0;
      }
    }
    spaced->count = offered->count - spaced->first;
  }
  return true;
}

static bool space(ap_planner *planner) {
  ap_hub *hub = planner->hub;
  ap_end_spacing spacing = {planner->spaced,  hub->count, planner->offered.items,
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

/* The members of a trunk take one tip, and the mean of their directions. A trunk that has a root or
 * is large takes the direction of the member that moves least. */
static ap_end_move move_of_trunk(const ap_planner *planner, size_t first, size_t stop) {
  const ap_end *ends = planner->hub->ends;
  double position = ap_chosen(planner, first)->position;
  size_t nearest = first;
  ap_point sum = {0, 0};
  for (size_t i = first; i < stop; i++) {
    sum = ap_add(sum, ap_chosen(planner, i)->outward);
    nearest =
        fabs(ends[i].position - position) < fabs(ends[nearest].position - position) ? i : nearest;
  }
  return ends[nearest].roots_trunk || stop > first + SMALL_TRUNK
             ? (ap_end_move){ap_chosen(planner, nearest)->tip, ap_chosen(planner, nearest)->outward,
                             AP_BEND_USUAL}
             : (ap_end_move){ap_chosen(planner, first)->tip, ap_unit(sum), AP_BEND_USUAL};
}

static void set_targets(ap_planner *planner) {
  size_t count = planner->hub->count;
  for (size_t first = 0, stop = 0; first < count; first = stop) {
    double position = ap_chosen(planner, first)->position;
    while (stop < count && ap_chosen(planner, stop)->position == position) {
      stop++;
    }
    ap_end_move move = move_of_trunk(planner, first, stop);
    for (size_t i = first; i < stop; i++) {
      ap_end_target *target = &planner->targets[i];
      bool moves = planner->spaced[i].chosen != planner->spaced[i].rest ||
                   (stop > first + 1 && !planner->hub->ends[i].roots_trunk);
      if (target->position != position || target->moves != moves ||
          ap_distance(target->move.outward, move.outward) +
                  ap_distance(target->move.tip, move.tip) !=
              0) {
        *target =
            (ap_end_target){position,       move,           .passed = moves ? AP_UNDRAWN : AP_CLEAR,
                            .moves = moves, .listed = true, .intact = true};
      }
      target->trunk = first;
    }
  }
}

static bool carry_out(ap_planner *planner) {
  ap_mover *mover = planner->mover;
  const ap_hub *hub = planner->hub;
  bool ok = true;
  for (size_t i = 0; ok && i < hub->count; i++) {
    const ap_end_target *target = &planner->targets[i];
    bool joins = ap_is_in_trunk(planner, i);
    mover->trunk_count += joins && target->trunk == i;
    ok = !target->moves || ap_move_end(mover, &hub->ends[i], &planner->bends[i]);
    if (ok && joins) {
      ap_join_trunk(mover, &hub->ends[i]);
    }
  }
  return ok;
}

static bool all_intact(const ap_planner *planner) {
  bool all = true;
  for (size_t i = 0; all && i < planner->hub->count; i++) {
    all = planner->targets[i].intact;
  }
  return all;
}

/* Plans until a plan is harmless. Sets `piled` to the number of ends that it leaves on their
 * neighbours, or to SIZE_MAX if there is no such plan. */
static bool plan(ap_planner *planner, ap_mover *mover, ap_hub *hub, size_t *piled) {
  *planner = (ap_planner){.mover = mover,
                          .hub = hub,
                          .listed = ap_new(hub->count, sizeof(ap_spaced_end)),
                          .spaced = ap_new(hub->count, sizeof(ap_spaced_end)),
                          .targets = ap_new(hub->count, sizeof(ap_end_target)),
                          .bends = ap_new(hub->count, sizeof(ap_proposal)),
                          .symmetric = ap_hub_is_symmetric(hub)};
  bool ok = planner->listed && planner->spaced && planner->targets && planner->bends;
  bool harmless = false;
  for (int round = 0; ok && !harmless && round < MAX_ROUNDS;) {
    if (!all_intact(planner)) {
      planner->hurried = ++round > FREE_ROUNDS;
      if (!offer_candidates(planner) || !space(planner)) {
        return false;
      }
      set_targets(planner);
    }
    ok = ap_try_plan(planner, &harmless);
  }
  *piled = ok && harmless ? 0 : SIZE_MAX;
  for (size_t i = 1; ok && harmless && i < hub->count; i++) {
    *piled += is_stuck(planner, i);
  }
  return ok;
}

static void free_planner(ap_planner *planner) {
  free(planner->all.items);
  free(planner->offered.items);
  free(planner->listed);
  free(planner->spaced);
  free(planner->targets);
  for (size_t i = 0; planner->bends && i < planner->hub->count; i++) {
    ap_proposal_free(&planner->bends[i]);
  }
  free(planner->bends);
}

/* Makes the ends that a plan left in piles join, in a fresh copy of its hub. False if none can. */
static bool join_piles(const ap_planner *planner, ap_hub *fresh) {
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
  ap_planner planners[2] = {{0}, {0}};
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
