/* Each point of the curve moves in one direction, by a share of the whole shift. The share is 1
 * along the defect, and falls to 0 over a ramp on either side. */
#include "mend/shift.h"

#include "check/labels/rules.h"
#include "check/route_ends.h"
#include "geometry/sort.h"
#include "route/clip.h"

/* The shifts that are tried, in points. The gap beside a title or a cluster may be narrow, but to
 * part two lines every other shift will do. */
static const double shifts[] = {4, 5, 6, 7.5, 9, 11, 13, 16, 19, 23, 27, 32, 38, 45, 54, 64};
enum { SHIFTS = sizeof shifts / sizeof *shifts };
/* A shift that clears its defect with no room to spare gives way to one of the next so many. */
enum { ROOMIER_SHIFTS = 4 };

/* How the shift fades toward one end of the edge. */
typedef enum {
  TO_THE_TIP,  /* over all the way to the tip, like a bow */
  NOT_AT_ALL,  /* the tip slides along its node */
  OVER_A_RAMP, /* beyond which the curve stays */
  BY_PIVOTING, /* evenly from the other tip, which slides, so that a straight edge stays straight */
  FADES
} fade_t;

/* On a shorter ramp than this many points, even a small shift shows as a jog. */
#define RAMP_LENGTH 100.0
/* A fixed tip has at least this many points of ramp, so that its arrowhead is not wrenched. */
#define LEAST_RAMP 30.0
/* A shift is at most this share of its ramp. */
#define STEEPEST 0.6
/* A knot this near, in points, will do for the start or the end of a ramp. */
#define KNOT_SLACK 6.0
/* A tip that slides must still head into its node: this far on, it is inside. */
#define HEADWAY 6.0
/* A label that moves less than this does not seem to have moved. */
#define NUDGE 4.0

/* A candidate's cost is its shift in points, and these for each degree of turning that it adds and
 * for each point that a tip slides. */
#define TURNING_COST 0.5
#define SLIDE_COST 0.25
/* The search ends once no greater shift can save more than this. */
#define CLOSE_ENOUGH 8.0

/* Distances along the edge: the shift is whole at `top`, and nothing at `foot`. */
typedef struct {
  fade_t fade;
  double foot, top;
} ramp_t;

/* The edge's curve, made ready to be shifted with one pair of ramps. */
typedef struct {
  ramp_t ramps[AP_ENDS];
  double most[2];         /* the greatest shift that is worth trying, to each side */
  ap_points chain;        /* with knots where the ramps start and end; empty until it is needed */
  AP_LIST(double) shares; /* of the shift, for each point of the chain */
} profile_t;

typedef struct {
  profile_t *profile;
  int side;
  ap_point by;
  double cost;
} candidate_t;

typedef struct {
  ap_route_guard *guard;
  ap_drawing *drawing;
  size_t edge;
  double length;
  ap_point direction; /* of a shift to side 1 */
  ap_points chain;    /* the edge's curve, from tip to tip */
  profile_t profiles[FADES * FADES];
  size_t profile_count;
  ap_points controls, line; /* the candidate in hand */
  ap_points part;           /* scratch */
} shifter_t;

/* The share of the shift at a distance along the edge, and its rate of change there. */
static double share_at(const ramp_t ramps[AP_ENDS], double along, double *rate) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (ramps[end].fade == BY_PIVOTING) {
      *rate = 1 / (ramps[end].top - ramps[end].foot);
      return (along - ramps[end].foot) * *rate;
    }
  }
  const ramp_t *ramp = &ramps[along < ramps[AP_TAIL].top ? AP_TAIL : AP_HEAD];
  *rate = 0;
  if (ramp->fade == NOT_AT_ALL || (along >= ramps[AP_TAIL].top && along <= ramps[AP_HEAD].top)) {
    return 1;
  }
  double span = ramp->top - ramp->foot;
  double t = ap_clamp((along - ramp->foot) / span, 0, 1);
  if (ramp->fade == TO_THE_TIP) { /* This cubic is straight at the tip and level at the top. */
    *rate = 1.5 * (1 - t * t) / span;
    return t * (3 - t * t) / 2;
  }
  *rate = 6 * t * (1 - t) / span;
  return t * t * (3 - 2 * t);
}

static bool may_slide(const shifter_t *shifter, int end) {
  const ap_edge_detail *detail = &shifter->drawing->edges[shifter->edge];
  const ap_edge_end *wish = &detail->ends[end];
  return !detail->keeps_ends && !wish->port && wish->group == 0 && wish->cluster == AP_NONE &&
         wish->clipped;
}

/* False if the edge has no room for that kind of ramp, or its end may not slide. */
static bool make_ramp(const shifter_t *shifter, int end, fade_t fade, ramp_t *ramp) {
  ap_interval defect = shifter->guard->target.stretch;
  double length = shifter->length;
  double room = end == AP_TAIL ? defect.from : length - defect.to;
  double least = ap_min(LEAST_RAMP, length / 2);
  double top = ap_clamp(room, least, length - least);
  double foot = fade == OVER_A_RAMP ? top - RAMP_LENGTH : 0;
  *ramp = end == AP_TAIL ? (ramp_t){fade, foot, top} : (ramp_t){fade, length - foot, length - top};
  if (fade == BY_PIVOTING) { /* Near the pivot, a shift would swing the other tip far away. */
    return 2 * top >= length;
  }
  return fade == TO_THE_TIP || (fade == NOT_AT_ALL ? may_slide(shifter, end) : foot > least);
}

/* Appends the stretch of a cubic between two distances along it, and its shares of the shift. */
static bool add_stretch(shifter_t *shifter, profile_t *profile, const ap_point cubic[4],
                        double start, ap_interval stretch) {
  if (!ap_chain_part((ap_path){cubic, 4}, stretch.from - start, stretch.to - start,
                     &shifter->part)) {
    return false;
  }
  const ap_point *points = shifter->part.items;
  double rates[2];
  double first = share_at(profile->ramps, stretch.from, &rates[0]);
  double last = share_at(profile->ramps, stretch.to, &rates[1]);
  /* Both handles of a knot follow the same rate, so the curve stays smooth there. */
  const double shares[4] = {first, first + rates[0] * ap_distance(points[0], points[1]),
                            last - rates[1] * ap_distance(points[2], points[3]), last};
  bool ok = true;
  for (size_t i = profile->chain.count > 0; ok && i < 4; i++) {
    ok = AP_PUSH(&profile->chain, points[i]) && AP_PUSH(&profile->shares, shares[i]);
  }
  return ok;
}

static bool split_at_ramps(shifter_t *shifter, profile_t *profile) {
  const ramp_t *ramps = profile->ramps;
  const double knots[] = {ramps[AP_TAIL].foot, ramps[AP_TAIL].top, ramps[AP_HEAD].top,
                          ramps[AP_HEAD].foot};
  double start = 0;
  bool ok = true;
  for (size_t i = 0; ok && i + 3 < shifter->chain.count; i += 3) {
    const ap_point *cubic = shifter->chain.items + i;
    double from = start;
    double end = start + ap_chain_length((ap_path){cubic, 4});
    for (size_t k = 0; ok && k < sizeof knots / sizeof *knots; k++) {
      if (ramps[k / 2].fade != NOT_AT_ALL && knots[k] > from + KNOT_SLACK &&
          knots[k] < end - KNOT_SLACK) {
        ok = add_stretch(shifter, profile, cubic, start, (ap_interval){from, knots[k]});
        from = knots[k];
      }
    }
    ok = ok && add_stretch(shifter, profile, cubic, start, (ap_interval){from, end});
    start = end;
  }
  return ok;
}

/* Shortens the candidate at its last point. It is read from that end, so that only the stretch
 * that goes is measured. */
static bool cut_back(shifter_t *shifter, double distance) {
  ap_points whole = shifter->controls;
  ap_reverse_points(whole.items, whole.count);
  if (!ap_chain_part(ap_path_of(&whole), distance, INFINITY, &shifter->part)) {
    return false;
  }
  ap_reverse_points(shifter->part.items, shifter->part.count);
  shifter->controls = shifter->part;
  shifter->part = whole;
  return true;
}

/* Brings the last point of the candidate, which has moved, back to the border of its node: it runs
 * straight on, or is cut back. False if it would miss the node, or only graze it. */
static bool land_on_node(shifter_t *shifter, int end, double shift) {
  ap_points *controls = &shifter->controls;
  size_t node = ap_end_node(&shifter->drawing->scene.edges[shifter->edge], end);
  ap_path border = shifter->drawing->nodes[node].border;
  ap_point tip = controls->items[controls->count - 1];
  ap_point onward = ap_unit(ap_sub(tip, ap_bezier_at(controls->items + controls->count - 4, 0.9)));
  double most = 2 * shift + HEADWAY;
  ap_point beyond = ap_add(tip, ap_scale(onward, most));
  double gap = most - ap_ray_exit(border, beyond, ap_scale(onward, -1));
  if (gap >= most || ap_ray_exit(border, tip, onward) < gap + HEADWAY) {
    return false;
  }
  bool ok = gap > 0 ? ap_chain_line_to(controls, ap_add(tip, ap_scale(onward, gap)))
                    : cut_back(shifter, ap_min(-gap, shifter->length / 2));
  shifter->guard->failed |= !ok;
  double along = 0;
  tip = controls->items[controls->count - 1];
  const ap_point closing[2] = {border.points[border.count - 1], border.points[0]};
  return ok && ap_min(ap_path_distance(border, tip, &along),
                      ap_path_distance((ap_path){closing, 2}, tip, &along)) < 1;
}

/* Makes the candidate's chain and line from its profile. False if there is no such curve. */
static bool draw_candidate(shifter_t *shifter, const candidate_t *candidate) {
  ap_points *controls = &shifter->controls;
  profile_t *profile = candidate->profile;
  controls->count = 0;
  bool ok = (profile->chain.count > 0 || split_at_ramps(shifter, profile)) &&
            AP_RESERVE(controls, profile->chain.count);
  shifter->guard->failed |= !ok;
  for (size_t i = 0; ok && i < profile->chain.count; i++) {
    controls->items[controls->count++] =
        ap_add(profile->chain.items[i], ap_scale(candidate->by, profile->shares.items[i]));
  }
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_reverse_points(controls->items, controls->count);
    ok = candidate->profile->ramps[end].fade != NOT_AT_ALL ||
         land_on_node(shifter, end, ap_length(candidate->by));
  }
  if (ok && !ap_flatten_chain(ap_path_of(controls), &shifter->line)) {
    shifter->guard->failed = true;
    return false;
  }
  shifter->guard->inspector->work += 4 * shifter->line.count;
  return ok;
}

/* The cost of the candidate in hand, less its shift. */
static double cost_of(const shifter_t *shifter) {
  ap_path line = ap_path_of(&shifter->line);
  double cost = TURNING_COST * ap_added_turning(shifter->guard, line);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    cost +=
        SLIDE_COST * ap_distance(ap_path_end(line, end), ap_path_end(shifter->guard->line, end));
  }
  return cost;
}

/* A label stays if that is harmless. Otherwise it goes with the nearest point of its line, but not
 * out of its row. A line that already touched its label may push it only by a nudge. False if
 * neither will do. */
static bool find_position(shifter_t *shifter, const candidate_t *candidate,
                          const ap_guarded_label *label, ap_box *box) {
  ap_route_guard *guard = shifter->guard;
  *box = label->box;
  if (ap_is_harmless_position(guard, label, *box)) {
    return true;
  }
  double along = 0;
  double rate = 0;
  ap_path_distance(guard->line, ap_box_centre(label->box), &along);
  ap_point by = ap_scale(candidate->by, share_at(candidate->profile->ramps, along, &rate));
  if (shifter->drawing->flow.y != 0 &&
      shifter->drawing->scene.labels[label->label].kind == AP_LABEL_EDGE) {
    by.y = 0;
  }
  double before = ap_box_to_line(*box, guard->line, NUDGE);
  bool pushed = before <= AP_TOUCHING + AP_RULE_MARGIN &&
                ap_box_to_line(*box, ap_path_of(&shifter->line), NUDGE) < NUDGE;
  *box = ap_box_moved(*box, by);
  return !(pushed && ap_length(by) >= NUDGE) && ap_is_harmless_position(guard, label, *box);
}

/* Judges the candidate in hand. `roomy` is set if it is harmless. */
static ap_line_verdict judge(shifter_t *shifter, const candidate_t *candidate, bool *roomy) {
  ap_route_guard *guard = shifter->guard;
  ap_edge *edge = &shifter->drawing->scene.edges[shifter->edge];
  const ap_path *pieces = edge->pieces;
  ap_path line = ap_path_of(&shifter->line);
  edge->pieces = &line;
  ap_line_verdict verdict = ap_judge_line(guard);
  for (size_t i = 0; verdict == AP_LINE_HARMLESS && i < guard->labels.count; i++) {
    ap_box box;
    verdict = find_position(shifter, candidate, &guard->labels.items[i], &box) ? verdict
                                                                               : AP_LINE_DEFECTIVE;
  }
  *roomy = verdict == AP_LINE_HARMLESS && ap_is_roomy_line(guard);
  edge->pieces = pieces;
  return verdict;
}

static void list_profiles(shifter_t *shifter) {
  for (int pair = 0; pair < FADES * FADES; pair++) {
    const fade_t fades[AP_ENDS] = {(fade_t)(pair / FADES), (fade_t)(pair % FADES)};
    profile_t *profile = &shifter->profiles[shifter->profile_count];
    double most = INFINITY;
    bool possible = true;
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      ramp_t *ramp = &profile->ramps[end];
      possible &= make_ramp(shifter, end, fades[end], ramp) &&
                  (fades[end] != BY_PIVOTING || fades[!end] == NOT_AT_ALL);
      most =
          fades[end] == NOT_AT_ALL ? most : ap_min(most, STEEPEST * fabs(ramp->top - ramp->foot));
    }
    profile->most[0] = profile->most[1] = most;
    shifter->profile_count += possible;
  }
}

/* Between the tops of the ramps all profiles shift the line alike, so one test of that stretch can
 * rule them all out. */
static ap_line_verdict judge_between_ramps(shifter_t *shifter, ap_point by) {
  ap_path line = shifter->guard->line;
  const ramp_t *ramps = shifter->profiles[0].ramps;
  double along = 0;
  bool ok = true;
  shifter->part.count = 0;
  for (size_t i = 1; ok && i < line.count && along < ramps[AP_HEAD].top; i++) {
    double length = ap_distance(line.points[i - 1], line.points[i]);
    for (int end = shifter->part.count > 0;
         ok && end < AP_ENDS && length > 0 && along + length > ramps[AP_TAIL].top; end++) {
      double share = ap_clamp((ramps[end].top - along) / length, 0, 1);
      ok = AP_PUSH(&shifter->part, ap_add(ap_lerp(line.points[i - 1], line.points[i], share), by));
    }
    along += length;
  }
  shifter->guard->failed |= !ok;
  return !ok                       ? AP_LINE_HARMFUL
         : shifter->part.count < 2 ? AP_LINE_HARMLESS
                                   : ap_judge_stretch(shifter->guard, ap_path_of(&shifter->part));
}

static candidate_t candidate_of(shifter_t *shifter, size_t id, size_t shift) {
  int side = (int)(id % 2);
  return (candidate_t){&shifter->profiles[id / 2], side,
                       ap_scale(shifter->direction, side ? shifts[shift] : -shifts[shift]), 0};
}

/* Lists the candidates with one shift, by their costs and their ids for candidate_of. A profile
 * that misses its node or bends too much would do so all the more with a greater shift. */
static size_t list_candidates(shifter_t *shifter, size_t shift, ap_keyed *order) {
  size_t count = 0;
  for (size_t side = 0; side < 2; side++) {
    ap_line_verdict between = AP_LINE_HARMLESS;
    bool judged = false;
    for (size_t id = side; id < 2 * shifter->profile_count && between != AP_LINE_DEFECTIVE;
         id += 2) {
      candidate_t candidate = candidate_of(shifter, id, shift);
      if (shifts[shift] > candidate.profile->most[side]) {
        continue;
      }
      between = judged ? between : judge_between_ramps(shifter, candidate.by);
      judged = true;
      double cost = between == AP_LINE_HARMLESS && draw_candidate(shifter, &candidate)
                        ? cost_of(shifter)
                        : INFINITY;
      if (cost < INFINITY) {
        order[count++] = (ap_keyed){shifts[shift] + cost, id};
      } else if (between != AP_LINE_DEFECTIVE) {
        candidate.profile->most[side] = 0;
      }
    }
  }
  ap_sort_keyed(order, count);
  return count;
}

/* The same candidate with a little more shift if that gives it room to spare, or else as it is. */
static candidate_t widened(shifter_t *shifter, size_t id, size_t shift) {
  for (size_t more = shift + 2; more < SHIFTS && more <= shift + ROOMIER_SHIFTS; more += 2) {
    candidate_t wider = candidate_of(shifter, id, more);
    bool roomy = false;
    if (shifts[more] <= wider.profile->most[wider.side] && draw_candidate(shifter, &wider) &&
        cost_of(shifter) < INFINITY && judge(shifter, &wider, &roomy) == AP_LINE_HARMLESS &&
        roomy) {
      return wider;
    }
  }
  return candidate_of(shifter, id, shift);
}

/* Replaces `best` with the cheapest harmless candidate with one shift, if that costs less. */
static void try_shift(shifter_t *shifter, size_t shift, candidate_t *best) {
  ap_keyed order[2 * FADES * FADES];
  size_t count = list_candidates(shifter, shift, order);
  for (size_t i = 0; i < count; i++) {
    candidate_t candidate = candidate_of(shifter, order[i].id, shift);
    bool roomy = false;
    ap_line_verdict verdict = order[i].key < best->cost && draw_candidate(shifter, &candidate)
                                  ? judge(shifter, &candidate, &roomy)
                                  : AP_LINE_HARMFUL;
    if (verdict == AP_LINE_HARMLESS) {
      *best = roomy ? candidate : widened(shifter, order[i].id, shift);
      best->cost = order[i].key;
    }
    if (verdict != AP_LINE_DEFECTIVE) {
      candidate.profile->most[candidate.side] = 0;
    }
  }
}

static bool take(shifter_t *shifter, const candidate_t *candidate) {
  ap_route_guard *guard = shifter->guard;
  if (!draw_candidate(shifter, candidate) ||
      !ap_set_route(shifter->drawing, shifter->edge, ap_path_of(&shifter->controls))) {
    guard->failed = true;
    return false;
  }
  for (size_t i = 0; i < guard->labels.count; i++) {
    ap_label *label = &shifter->drawing->scene.labels[guard->labels.items[i].label];
    ap_box box;
    find_position(shifter, candidate, &guard->labels.items[i], &box);
    label->pivot = ap_add(label->pivot, ap_sub(box.min, label->box.min));
    label->box = box;
  }
  return true;
}

/* Square to the edge at its defect. If that is nearly along a rank, it is made exactly so, and a
 * label that follows then stays in its row. */
static ap_point direction_of_shift(const ap_route_guard *guard) {
  ap_point course;
  ap_path_at(guard->line, (guard->target.stretch.from + guard->target.stretch.to) / 2, &course);
  ap_point flow = guard->drawing->flow;
  return ap_left_of(fabs(ap_dot(course, flow)) > sqrt(0.5) ? flow : course);
}

bool ap_shift_route(ap_route_guard *guard, size_t most_work) {
  shifter_t shifter = {.guard = guard, .drawing = guard->drawing, .edge = guard->target.edge};
  guard->failed |= !ap_whole_chain(guard->drawing->edges[shifter.edge].curves, &shifter.chain);
  shifter.length = ap_chain_length(ap_path_of(&shifter.chain));
  if (shifter.length > 0) {
    list_profiles(&shifter);
  }
  shifter.direction = direction_of_shift(guard);
  candidate_t best = {.cost = INFINITY};
  size_t stride = guard->target.kind == AP_ROUTE_ALONG_EDGE ? 2 : 1;
  for (size_t i = 0; i < SHIFTS && shifts[i] + CLOSE_ENOUGH < best.cost && !guard->failed &&
                     guard->inspector->work < most_work;
       i += stride) {
    try_shift(&shifter, i, &best);
  }
  bool shifted = best.profile && !guard->failed && take(&shifter, &best);
  for (size_t i = 0; i < shifter.profile_count; i++) {
    free(shifter.profiles[i].chain.items);
    free(shifter.profiles[i].shares.items);
  }
  free(shifter.chain.items);
  free(shifter.controls.items);
  free(shifter.line.items);
  free(shifter.part.items);
  return shifted;
}
