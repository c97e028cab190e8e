/* Tests a plan, the cheapest test first. Most plans fail at once, and those are never compared with
 * the rest of the drawing. */
#include "ends/planner.h"

#include "geometry/overlap.h"

/* Among no more ends than this, each edge is seen by itself, and so is a slight sag in it. */
#define SMALL_FAN 16
/* An end is compared with so many before it, which it would have to cross to reach any other. */
#define MOST_COMPARED 40
/* When a candidate is harmful, those within this share of the way to it are kept. */
#define KEPT_SHARE 0.85
/* Room for a slid arrowhead is sought so many lengths of its neighbour behind the tip. */
#define SLIDE_STEPS 4

/* ---- Each bend by itself ---- */

/* The end stays. A pile round it could not part, so those that reach it may join it there. */
static void pin(ap_planner *planner, ap_end *end) {
  const ap_hub *hub = planner->hub;
  end->low = end->high = end->position;
  end->roots_trunk = end->may_join = end->may_join && hub->trunks;
  for (size_t i = 0; end->roots_trunk && i < hub->count; i++) {
    if (hub->ends[i].low < end->position && end->position < hub->ends[i].high) {
      planner->targets[i].listed = planner->targets[i].intact = false;
    }
  }
}

/* Throws away the end's harmful candidate. After a hook it first tries turning less. */
static void discard(ap_planner *planner, ap_end *end, ap_end_target *target) {
  double move = target->position - end->position;
  if (target->misshapen && !end->keeps_course && !planner->hurried) {
    end->keeps_course = true;
    target->listed = false;
  } else if (planner->hurried || fabs(move) < planner->hub->step) {
    pin(planner, end);
  } else {
    *(move < 0 ? &end->low : &end->high) = end->position + KEPT_SHARE * move;
  }
  target->intact = false;
}

static bool is_loop(const ap_planner *planner, size_t index) {
  const ap_edge *edge = &planner->hub->drawing->scene.edges[planner->hub->ends[index].edge];
  return edge->tail == edge->head;
}

/* Both ends of a loop may move, and the later one then bends the curve of the earlier. Returns the
 * last bend of the end's edge that comes before `stop`, or NULL. */
static const ap_proposal *latest_bend(const ap_planner *planner, size_t index, size_t stop) {
  const ap_end *ends = planner->hub->ends;
  bool loop = is_loop(planner, index);
  for (size_t i = loop || stop <= index ? stop : index + 1; i-- > (loop ? 0 : index);) {
    const ap_end_target *target = &planner->targets[i];
    if (ends[i].edge == ends[index].edge && target->moves && target->passed != AP_UNDRAWN) {
      return &planner->bends[i];
    }
  }
  return NULL;
}

/* Gives each end that moves a bend of a good shape, or discards its target. */
static bool draw_bends(ap_planner *planner, bool *harmless) {
  const ap_hub *hub = planner->hub;
  for (size_t i = 0; i < hub->count; i++) {
    ap_end *end = &hub->ends[i];
    ap_end_target *target = &planner->targets[i];
    if (!target->moves || (target->passed != AP_UNDRAWN && !is_loop(planner, i))) {
      continue;
    }
    planner->bends[i].stands_alone = hub->count <= SMALL_FAN;
    const ap_proposal *earlier = latest_bend(planner, i, i);
    const ap_curve *curve =
        earlier ? &earlier->curve : &hub->drawing->edges[end->edge].curves[end->piece];
    if (!ap_draw_bend(planner->mover, curve, end, &target->move, &planner->bends[i],
                      &target->misshapen)) {
      return false;
    }
    target->passed = target->move.length < AP_BEND_LENGTHS ? AP_SHAPELY : AP_UNDRAWN;
    if (target->passed == AP_UNDRAWN) {
      discard(planner, end, target);
      *harmless = false;
    }
  }
  return true;
}

/* An end whose bend is harmful tries its next length of bend. */
static void refuse(const ap_planner *planner, ap_end_target *target) {
  target->move.length = planner->hurried ? AP_BEND_LENGTHS : target->move.length + 1;
  target->passed = AP_UNDRAWN;
  target->blamed = false;
}

static bool are_clear(ap_planner *planner) {
  bool clear = true;
  for (size_t i = 0; i < planner->hub->count && !ap_mover_is_exhausted(planner->mover); i++) {
    ap_end_target *target = &planner->targets[i];
    if (target->passed == AP_SHAPELY) {
      target->passed = AP_CLEAR;
      if (ap_judge_proposal(&planner->mover->judge, &planner->bends[i]) != AP_HARMLESS) {
        refuse(planner, target);
        clear = false;
      }
    }
  }
  return clear;
}

/* ---- Overlaps that are left to the slider ---- */

/* The route that the plan gives the end's edge. */
static ap_path planned_line(const ap_planner *planner, size_t index) {
  const ap_end *end = &planner->hub->ends[index];
  return planner->targets[index].moves
             ? ap_path_of(&planner->bends[index].line)
             : planner->hub->drawing->scene.edges[end->edge].pieces[end->piece];
}

/* Whether the arrowhead, slid back by so many points, would be clear of the lines to each side. */
static bool is_clear_at(const ap_planner *planner, size_t index, double slide) {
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

static bool has_room_behind(const ap_planner *planner, size_t index, size_t neighbour) {
  const ap_end *ends = planner->hub->ends;
  if (!ends[index].slides || ap_is_in_trunk(planner, index)) {
    return false;
  }
  bool room = false;
  for (int step = 1; !room && step <= SLIDE_STEPS; step++) {
    room = is_clear_at(planner, index, step * ends[neighbour].reach);
  }
  return room;
}

/* Those that it could not clear are priced anew. */
static bool can_slide_clear(ap_planner *planner) {
  ap_hub *hub = planner->hub;
  bool all = true;
  for (size_t i = 1; i < hub->count; i++) {
    const ap_end_candidate *a = ap_chosen(planner, i - 1);
    const ap_end_candidate *b = ap_chosen(planner, i);
    if (ap_end_pair_cost(hub, i, a, b) == AP_OVERLAP_COST && !has_room_behind(planner, i - 1, i) &&
        !has_room_behind(planner, i, i - 1)) {
      hub->ends[i].pile_gap = ap_end_gap(&hub->ends[i - 1], &hub->ends[i], a, b) + hub->step;
      planner->targets[i].intact = all = false;
    }
  }
  return all;
}

/* ---- The hub's edges with each other ---- */

static ap_harm harm_between(const ap_planner *planner, size_t first, size_t second) {
  const ap_end *ends = planner->hub->ends;
  const ap_end_target *targets = planner->targets;
  if ((targets[first].passed == AP_COMPARED && targets[second].passed == AP_COMPARED) ||
      !(targets[first].moves || targets[second].moves) || ends[first].edge == ends[second].edge) {
    return AP_HARMLESS;
  }
  const ap_proposal *a = latest_bend(planner, first, planner->hub->count);
  const ap_proposal *b = latest_bend(planner, second, planner->hub->count);
  ap_judge *judge = &planner->mover->judge;
  return a ? ap_judge_pair(judge, a, ends[second].edge, b)
           : ap_judge_pair(judge, b, ends[first].edge, NULL);
}

/* Of two ends that harm each other, the one that moves toward the other is to blame. If neither
 * does, all that move are. */
static void blame(ap_planner *planner, size_t first, size_t second) {
  const ap_end *ends = planner->hub->ends;
  ap_end_target *a = &planner->targets[first];
  ap_end_target *b = &planner->targets[second];
  bool a_nears = a->moves && a->position > ends[first].position;
  bool b_nears = b->moves && b->position < ends[second].position;
  a->blamed |= a_nears || (a->moves && !b_nears);
  b->blamed |= b_nears || (b->moves && !a_nears);
}

/* The spacing knows only how the tips lie, and only of neighbours. If an overlap has got past it,
 * it is told to leave a wider gap before the end `second`, wherever it may part the two trunks that
 * meet there. False if that would be no cure. */
static bool widen_gap(ap_planner *planner, size_t second) {
  const ap_hub *hub = planner->hub;
  ap_end *ends = hub->ends;
  ap_end_target *targets = planner->targets;
  double gap = ap_end_gap(&ends[second - 1], &ends[second], ap_chosen(planner, second - 1),
                          ap_chosen(planner, second));
  if (planner->hurried || gap > hub->margin + hub->step ||
      (targets[second].intact && gap < ends[second].least_gap)) {
    return false;
  }
  for (size_t i = targets[second - 1].trunk + 1; i < hub->count && targets[i].trunk <= second;
       i++) {
    ends[i].least_gap = ap_max(ends[i].least_gap, gap + hub->step / 2);
  }
  targets[second].intact = false;
  return true;
}

static bool spare_each_other(ap_planner *planner) {
  size_t count = planner->hub->count;
  ap_end_target *targets = planner->targets;
  bool spare = true;
  for (size_t k = 1; k < count; k++) {
    size_t stop = targets[k].trunk;
    for (size_t i = stop > MOST_COMPARED ? stop - MOST_COMPARED : 0; i < stop; i++) {
      ap_harm harm = harm_between(planner, i, k);
      spare &= harm == AP_HARMLESS;
      if (harm == AP_HARM_OVERLAP && targets[i].trunk == targets[stop - 1].trunk &&
          widen_gap(planner, stop)) {
        targets[k].intact = false;
      } else if (harm != AP_HARMLESS) {
        blame(planner, i, k);
      }
    }
  }
  for (ap_end_target *target = targets; target < targets + count; target++) {
    target->passed = target->intact ? AP_COMPARED : AP_CLEAR;
    if (target->blamed) {
      refuse(planner, target);
    }
  }
  return spare;
}

bool ap_try_plan(ap_planner *planner, bool *harmless) {
  *harmless = true;
  bool ok = draw_bends(planner, harmless);
  *harmless = ok && *harmless && (planner->hurried || can_slide_clear(planner)) &&
              are_clear(planner) && spare_each_other(planner);
  return ok && !planner->mover->judge.out_of_memory && !ap_mover_is_exhausted(planner->mover);
}
