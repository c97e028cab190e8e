/* Each point of the curve moves in one direction, by a share of the whole shift. The share is 1
 * along the defect, and falls to 0 over a ramp on either side. */
#include "route/shift.h"

#include "check/route_ends.h"
#include "route/clip.h"

/* The shifts that are tried, in points. Each is about a third more than the last. */
static const double shifts[] = {3, 5, 7, 9, 12, 16, 21, 28, 37, 48, 64};

/* How the shift fades toward one end of the edge. */
typedef enum {
  TO_THE_TIP, /* over all the way to the tip, like a bow */
  NOT_AT_ALL, /* the tip slides along its node */
  LONG_RAMP,  /* over a ramp, beyond which the curve stays */
  SHORT_RAMP,
  FADES
} fade_t;

#define LONG_RAMP_LENGTH 120.0
#define SHORT_RAMP_LENGTH 55.0
/* A fixed tip has at least this many points of ramp, so that its arrowhead is not wrenched. */
#define LEAST_RAMP 30.0
/* A shift is at most this share of its ramp. */
#define STEEPEST 0.6
/* A knot this near, in points, will do for the start or the end of a ramp. */
#define KNOT_SLACK 6.0
/* A tip that slides must still head into its node: this far on, it is inside. */
#define HEADWAY 6.0

/* The cost of a candidate is its shift in points, and these for each degree of turning that it
 * adds, and for each point that a tip slides. */
#define TURNING_COST 0.5
#define SLIDE_COST 0.5

/* Distances along the edge: the shift is whole at `top`, and nothing at `foot`. */
typedef struct {
  fade_t fade;
  double foot, top;
} ramp_t;

typedef struct {
  ramp_t ramps[AP_ENDS];
  ap_point by;
  double cost;
} candidate_t;

typedef struct {
  ap_route_guard *guard;
  ap_drawing *drawing;
  size_t edge;
  ap_route_clearance clearance;
  ap_point direction;
  double length;
  ap_points chain;          /* the edge's curve, from tip to tip */
  ap_points split;          /* the same, with knots where the ramps start and end */
  AP_LIST(double) shares;   /* of the shift, for each point of `split` */
  ap_points controls, line; /* the candidate in hand */
  ap_points part;           /* scratch */
} shifter_t;

/* The share of the shift at a distance along the edge, and its rate of change there. */
static double share_at(const ramp_t ramps[AP_ENDS], double along, double *rate) {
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
  double foot = fade == LONG_RAMP    ? top - LONG_RAMP_LENGTH
                : fade == SHORT_RAMP ? top - SHORT_RAMP_LENGTH
                                     : 0;
  *ramp = end == AP_TAIL ? (ramp_t){fade, foot, top} : (ramp_t){fade, length - foot, length - top};
  return fade == TO_THE_TIP || (fade == NOT_AT_ALL ? may_slide(shifter, end) : foot > least);
}

/* Appends the stretch of a cubic between two distances along it, and its shares of the shift. */
static bool add_stretch(shifter_t *shifter, const ramp_t ramps[AP_ENDS], const ap_point cubic[4],
                        double start, ap_interval stretch) {
  if (!ap_chain_part((ap_path){cubic, 4}, stretch.from - start, stretch.to - start,
                     &shifter->part)) {
    return false;
  }
  const ap_point *points = shifter->part.items;
  double rates[2];
  double first = share_at(ramps, stretch.from, &rates[0]);
  double last = share_at(ramps, stretch.to, &rates[1]);
  /* Both handles of a knot follow the same rate, so the curve stays smooth there. */
  const double shares[4] = {first, first + rates[0] * ap_distance(points[0], points[1]),
                            last - rates[1] * ap_distance(points[2], points[3]), last};
  bool ok = true;
  for (size_t i = shifter->split.count > 0; ok && i < 4; i++) {
    ok = AP_PUSH(&shifter->split, points[i]) && AP_PUSH(&shifter->shares, shares[i]);
  }
  return ok;
}

static bool split_at_ramps(shifter_t *shifter, const ramp_t ramps[AP_ENDS]) {
  const double knots[] = {ramps[AP_TAIL].foot, ramps[AP_TAIL].top, ramps[AP_HEAD].top,
                          ramps[AP_HEAD].foot};
  shifter->split.count = shifter->shares.count = 0;
  double start = 0;
  bool ok = true;
  for (size_t i = 0; ok && i + 3 < shifter->chain.count; i += 3) {
    const ap_point *cubic = shifter->chain.items + i;
    double from = start;
    double end = start + ap_chain_length((ap_path){cubic, 4});
    for (size_t k = 0; ok && k < sizeof knots / sizeof *knots; k++) {
      if (ramps[k / 2].fade != NOT_AT_ALL && knots[k] > from + KNOT_SLACK &&
          knots[k] < end - KNOT_SLACK) {
        ok = add_stretch(shifter, ramps, cubic, start, (ap_interval){from, knots[k]});
        from = knots[k];
      }
    }
    ok = ok && add_stretch(shifter, ramps, cubic, start, (ap_interval){from, end});
    start = end;
  }
  return ok;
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
  double length = ap_chain_length(ap_path_of(controls));
  bool ok = gap > 0 ? ap_chain_line_to(controls, ap_add(tip, ap_scale(onward, gap)))
                    : ap_chain_part(ap_path_of(controls), 0, ap_max(length + gap, length / 2),
                                    &shifter->part);
  if (ok && gap <= 0) {
    ap_points held = *controls;
    *controls = shifter->part;
    shifter->part = held;
  }
  shifter->guard->failed |= !ok;
  double along = 0;
  tip = controls->items[controls->count - 1];
  const ap_point closing[2] = {border.points[border.count - 1], border.points[0]};
  return ok && ap_min(ap_path_distance(border, tip, &along),
                      ap_path_distance((ap_path){closing, 2}, tip, &along)) < 1;
}

/* Makes the candidate's chain and line from the split chain. False if there is no such curve. */
static bool draw_candidate(shifter_t *shifter, const candidate_t *candidate) {
  ap_points *controls = &shifter->controls;
  controls->count = 0;
  bool ok = AP_RESERVE(controls, shifter->split.count);
  shifter->guard->failed |= !ok;
  for (size_t i = 0; ok && i < shifter->split.count; i++) {
    controls->items[controls->count++] =
        ap_add(shifter->split.items[i], ap_scale(candidate->by, shifter->shares.items[i]));
  }
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_reverse_points(controls->items, controls->count);
    ok = candidate->ramps[end].fade != NOT_AT_ALL ||
         land_on_node(shifter, end, ap_length(candidate->by));
  }
  if (ok && !ap_flatten_chain(ap_path_of(controls), &shifter->line)) {
    shifter->guard->failed = true;
    return false;
  }
  shifter->guard->inspector->work += 4 * shifter->line.count;
  return ok;
}

static double cost_of(const shifter_t *shifter, const candidate_t *candidate) {
  ap_path line = ap_path_of(&shifter->line);
  double cost = ap_length(candidate->by) + TURNING_COST * ap_added_turning(shifter->guard, line);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    cost +=
        SLIDE_COST * ap_distance(ap_path_end(line, end), ap_path_end(shifter->guard->line, end));
  }
  return cost;
}

/* A label stays if that is harmless, and otherwise goes with the nearest point of its line. False
 * if neither will do. */
static bool find_position(shifter_t *shifter, const candidate_t *candidate,
                          const ap_guarded_label *label, ap_box *box) {
  ap_route_guard *guard = shifter->guard;
  double along = 0;
  double rate = 0;
  ap_path_distance(guard->line, ap_box_centre(label->box), &along);
  *box = label->box;
  if (ap_is_harmless_position(guard, label, *box)) {
    return true;
  }
  *box = ap_box_moved(*box, ap_scale(candidate->by, share_at(candidate->ramps, along, &rate)));
  return ap_is_harmless_position(guard, label, *box);
}

static bool is_harmless(shifter_t *shifter, const candidate_t *candidate) {
  ap_route_guard *guard = shifter->guard;
  ap_edge *edge = &shifter->drawing->scene.edges[shifter->edge];
  const ap_path *pieces = edge->pieces;
  ap_path line = ap_path_of(&shifter->line);
  edge->pieces = &line;
  bool harmless = ap_is_harmless_line(guard, shifter->clearance);
  for (size_t i = 0; harmless && i < guard->labels.count; i++) {
    ap_box box;
    harmless = find_position(shifter, candidate, &guard->labels.items[i], &box);
  }
  edge->pieces = pieces;
  return harmless;
}

/* Tries the shifts with one pair of ramps, to both sides, until they cost more than the best. */
static void try_shifts(shifter_t *shifter, candidate_t candidate, size_t most_work,
                       candidate_t *best) {
  double most = INFINITY;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ramp_t *ramp = &candidate.ramps[end];
    most = ramp->fade == NOT_AT_ALL ? most : ap_min(most, STEEPEST * fabs(ramp->top - ramp->foot));
  }
  shifter->guard->failed |= !split_at_ramps(shifter, candidate.ramps);
  for (int side = -1; side <= 1; side += 2) {
    for (size_t i = 0; i < sizeof shifts / sizeof *shifts && shifts[i] <= most &&
                       !shifter->guard->failed && shifter->guard->inspector->work < most_work;
         i++) {
      candidate.by = ap_scale(shifter->direction, side * shifts[i]);
      if (shifts[i] >= best->cost || !draw_candidate(shifter, &candidate)) {
        break;
      }
      candidate.cost = cost_of(shifter, &candidate);
      if (candidate.cost < best->cost && is_harmless(shifter, &candidate)) {
        *best = candidate;
      }
    }
  }
}

static bool take(shifter_t *shifter, const candidate_t *candidate) {
  ap_route_guard *guard = shifter->guard;
  if (!split_at_ramps(shifter, candidate->ramps) || !draw_candidate(shifter, candidate) ||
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

bool ap_shift_route(ap_route_guard *guard, ap_route_clearance clearance, size_t most_work) {
  shifter_t shifter = {.guard = guard,
                       .drawing = guard->drawing,
                       .edge = guard->target.edge,
                       .clearance = clearance,
                       .direction = direction_of_shift(guard)};
  guard->failed |= !ap_whole_chain(guard->drawing->edges[shifter.edge].curves, &shifter.chain);
  shifter.length = ap_chain_length(ap_path_of(&shifter.chain));
  candidate_t best = {.cost = INFINITY};
  for (int pair = 0; pair < FADES * FADES && !guard->failed && shifter.length > 0; pair++) {
    candidate_t candidate = {0};
    if (make_ramp(&shifter, AP_TAIL, (fade_t)(pair / FADES), &candidate.ramps[AP_TAIL]) &&
        make_ramp(&shifter, AP_HEAD, (fade_t)(pair % FADES), &candidate.ramps[AP_HEAD])) {
      try_shifts(&shifter, candidate, most_work, &best);
    }
  }
  bool shifted = best.cost < INFINITY && !guard->failed && take(&shifter, &best);
  free(shifter.chain.items);
  free(shifter.split.items);
  free(shifter.shares.items);
  free(shifter.controls.items);
  free(shifter.line.items);
  free(shifter.part.items);
  return shifted;
}
