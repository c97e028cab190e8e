/* Each point of the curve moves in one direction, by a share of the whole shift. The share is 1
 * along the defect, and falls to 0 over a ramp on either side. */
#include "mend/shift.h"

#include "check/thresholds.h"
#include "geometry/bend.h"
#include "geometry/polygon.h"
#include "geometry/sort.h"
#include "route/shared/clip.h"

/* The shifts that are tried, in points. The gap beside a title or a cluster may be narrow, but to
 * part two lines every other shift will do. */
static const double shifts[] = {4, 5, 6, 7.5, 9, 11, 13, 16, 19, 23, 27, 32, 38, 45, 54, 64};
enum { SHIFTS = sizeof shifts / sizeof *shifts };
/* A shift that clears its defect with no room to spare gives way to one of the next so many. */
enum { ROOMIER_SHIFTS = 4 };
/* A route has room to spare if it is this many points from having its defect. */
#define ROOMY_MARGIN 3.0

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
/* A joint of the curve this near, in points, will do for the start or the end of a ramp. */
#define KNOT_SLACK 6.0
/* A tip that slides must still head into its node: this many points on, it is inside. */
#define HEADWAY 6.0
/* Over its last so many points a line should come half as far toward its node, or it looks like a
 * part of the outline. */
#define APPROACH 14.0
/* A candidate costs its shift in points, and this much for each degree of turning that it adds. */
#define TURNING_COST 0.5
/* The search ends once no greater shift can save more than this. */
#define CLOSE_ENOUGH 8.0

/* The edge's curve, made ready to be shifted with one pair of ramps. */
typedef struct {
  ap_bend_knot knots[4];
  size_t knot_count;
  bool slides[AP_ENDS];
  double most[2];    /* the greatest shift that is worth trying, to each side */
  double penalty[2]; /* for the turning of its last shift to each side; a greater turns no less */
  ap_bend bend;      /* empty until it is needed */
} profile_t;

/* A candidate is known by twice the number of its profile, plus its side; and by its shift. */
typedef struct {
  size_t id, shift;
  double cost;
} candidate_t;

typedef struct {
  ap_judge *judge;
  const ap_route_defect *defect;
  ap_path was; /* the edge's line */
  double length;
  double tops[AP_ENDS]; /* how far from each end the shift is whole */
  ap_point direction;   /* of a shift to side 1 */
  ap_points chain;      /* the edge's curve, from tip to tip */
  profile_t profiles[FADES * FADES];
  size_t profile_count;
  ap_points controls, line; /* the candidate in hand */
  ap_ink_parts sections;
  ap_proposal proposal;
} shifter_t;

static bool check(shifter_t *shifter, bool had_memory) {
  shifter->judge->out_of_memory |= !had_memory;
  return had_memory;
}

/* ---- Profiles ---- */

static bool may_slide(const shifter_t *shifter, int end) {
  const ap_edge_detail *detail = &shifter->judge->drawing->edges[shifter->defect->edge];
  const ap_edge_end *wish = &detail->ends[end];
  return !detail->keeps_ends && !wish->port && wish->group == 0 && wish->cluster == AP_NONE &&
         wish->clipped;
}

/* The share of the shift so far from one end, and how fast it grows from there on. */
static ap_bend_knot knot_at(const shifter_t *shifter, int end, double from_end, double share,
                            double rate) {
  return (ap_bend_knot){end == AP_TAIL ? from_end : shifter->length - from_end,
                        ap_scale(shifter->direction, share),
                        ap_scale(shifter->direction, end == AP_TAIL ? rate : -rate)};
}

/* False if the edge has no room for those ramps, or an end may not slide. */
static bool make_profile(const shifter_t *shifter, const fade_t fades[AP_ENDS],
                         profile_t *profile) {
  *profile = (profile_t){.knot_count = 4, .most = {INFINITY, INFINITY}};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    double top = shifter->tops[end];
    double foot = fades[end] == OVER_A_RAMP ? top - RAMP_LENGTH : 0;
    profile->slides[end] = fades[end] == NOT_AT_ALL;
    /* Near the pivot, a shift would swing the other tip far away. */
    if (fades[end] == BY_PIVOTING   ? fades[!end] != NOT_AT_ALL || 2 * top < shifter->length
        : fades[end] == OVER_A_RAMP ? foot <= LEAST_RAMP
                                    : profile->slides[end] && !may_slide(shifter, end)) {
      return false;
    }
    /* A bow is straight at the tip, and level at the top. */
    profile->knots[end ? 3 : 0] =
        knot_at(shifter, end, foot, profile->slides[end], fades[end] == TO_THE_TIP ? 1.5 / top : 0);
    profile->knots[end ? 2 : 1] = knot_at(shifter, end, profile->slides[end] ? 0 : top, 1, 0);
    if (!profile->slides[end]) {
      profile->most[0] = profile->most[1] = ap_min(profile->most[0], STEEPEST * (top - foot));
    }
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (fades[end] == BY_PIVOTING) {
      double rate = 1 / shifter->tops[end];
      profile->knots[end] = knot_at(shifter, end, 0, 0, rate);
      profile->knots[!end] = knot_at(shifter, end, shifter->length, rate * shifter->length, rate);
      profile->knot_count = 2;
    }
  }
  return true;
}

/* ---- Drawing a candidate ---- */

/* How far a line is from the border shortly before it gets there. */
static double approach(ap_path line, int end, ap_path border) {
  ap_point point = ap_point_before_end(line, end, APPROACH);
  return border.count > 0 ? ap_box_distance((ap_box){point, point}, border) : 0;
}

static ap_path border_at(const shifter_t *shifter, int end) {
  const ap_drawing *drawing = shifter->judge->drawing;
  return drawing->nodes[ap_node_at(&drawing->scene.edges[shifter->defect->edge], end)].border;
}

static bool meets_nodes_squarely(const shifter_t *shifter) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    double now = approach(ap_path_of(&shifter->line), end, border_at(shifter, end));
    if (now < APPROACH / 2 &&
        now + 2 * AP_UNSEEN < approach(shifter->was, end, border_at(shifter, end))) {
      return false;
    }
  }
  return true;
}

/* Brings the first point of the candidate, which has moved, back to the border of its node: it runs
 * straight on, or is cut back. False if it would miss the node, or only graze it. */
static bool land_on_node(shifter_t *shifter, ap_path border, double shift) {
  ap_points *controls = &shifter->controls;
  ap_point tip = controls->items[0];
  ap_point onward = ap_unit(ap_sub(tip, ap_bezier_at(controls->items, 0.1)));
  double most = 2 * shift + HEADWAY;
  double gap =
      most - ap_ray_exit(border, ap_add(tip, ap_scale(onward, most)), ap_scale(onward, -1));
  if (gap >= most || ap_ray_exit(border, tip, onward) < gap + HEADWAY) {
    return false;
  }
  if (gap > 0) {
    ap_reverse_points(controls->items, controls->count);
    bool ok = check(shifter, ap_chain_line_to(controls, ap_add(tip, ap_scale(onward, gap))));
    ap_reverse_points(controls->items, controls->count);
    return ok;
  }
  ap_cut_chain(controls, AP_TAIL, ap_min(-gap, shifter->length / 2));
  /* The curve may have turned from the ray on the way. */
  return ap_distance(controls->items[0], ap_add(tip, ap_scale(onward, gap))) < 1;
}

static double *most_of(shifter_t *shifter, size_t id) {
  return &shifter->profiles[id / 2].most[id % 2];
}

/* Makes the candidate's chain and line. False if there is no such curve. */
static bool draw(shifter_t *shifter, size_t id, size_t shift) {
  profile_t *profile = &shifter->profiles[id / 2];
  ap_points *controls = &shifter->controls;
  bool ok = check(
      shifter, (profile->bend.chain.count > 0 ||
                ap_prepare_bend(&profile->bend, ap_path_of(&shifter->chain), profile->knots,
                                profile->knot_count, KNOT_SLACK)) &&
                   ap_make_bend(&profile->bend, id % 2 ? shifts[shift] : -shifts[shift], controls));
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ok = !profile->slides[end] || land_on_node(shifter, border_at(shifter, end), shifts[shift]);
    ap_reverse_points(controls->items, controls->count);
  }
  ok = ok && check(shifter, ap_flatten_chain(ap_path_of(controls), &shifter->line));
  shifter->judge->work += 16 * shifter->line.count;
  return ok;
}

/* Whether the line in hand has the defect, or is within the margin of having it. */
static bool keeps_defect(shifter_t *shifter, double margin) {
  const ap_route_defect *defect = shifter->defect;
  const ap_drawing *drawing = shifter->judge->drawing;
  ap_path line = ap_path_of(&shifter->line);
  ap_stroke stroke;
  shifter->judge->work += 16 * line.count;
  return !check(shifter,
                ap_make_stroke(drawing, defect->edge, &line, &shifter->sections, &stroke)) ||
         ap_find_route_defect(drawing, &stroke, defect->kind, defect->other, margin).length > 0;
}

static ap_harm judge(shifter_t *shifter) {
  ap_curve curve = ap_curve_along(ap_path_of(&shifter->controls));
  if (!ap_propose(shifter->judge, &shifter->proposal, shifter->defect->edge, 0, &curve)) {
    return AP_HARM_DEFECT;
  }
  ap_harm harm = ap_judge_proposal(shifter->judge, &shifter->proposal);
  return harm == AP_HARMLESS && !meets_nodes_squarely(shifter) ? AP_HARM_SHAPE : harm;
}

/* ---- The search ---- */

/* Between the tops of the ramps all profiles shift the line alike, so one test of that stretch can
 * rule them all out. */
static bool keeps_defect_between_ramps(shifter_t *shifter, double shift) {
  ap_path line = shifter->was;
  const double tops[AP_ENDS] = {shifter->tops[AP_TAIL], shifter->length - shifter->tops[AP_HEAD]};
  double along = 0;
  bool ok = true;
  shifter->line.count = 0;
  for (size_t i = 1; ok && i < line.count && along < tops[AP_HEAD]; i++) {
    double length = ap_distance(line.points[i - 1], line.points[i]);
    for (int end = shifter->line.count > 0;
         ok && end < AP_ENDS && length > 0 && along + length > tops[AP_TAIL]; end++) {
      ap_point point =
          ap_lerp(line.points[i - 1], line.points[i], ap_clamp((tops[end] - along) / length, 0, 1));
      ok = AP_PUSH(&shifter->line, ap_add(point, ap_scale(shifter->direction, shift)));
    }
    along += length;
  }
  return !check(shifter, ok) || (shifter->line.count > 1 && keeps_defect(shifter, AP_RULE_MARGIN));
}

/* Lists the candidates with one shift that clear the defect and may cost less than `least`. A
 * profile that misses its node or bends too much would do so all the more with a greater shift. */
static size_t list_candidates(shifter_t *shifter, size_t shift, double least, ap_keyed *order) {
  size_t count = 0;
  for (size_t side = 0; side < 2; side++) {
    bool tested = false;
    for (size_t id = side; id < 2 * shifter->profile_count; id += 2) {
      double *penalty = &shifter->profiles[id / 2].penalty[side];
      if (shifts[shift] > *most_of(shifter, id) || shifts[shift] + *penalty >= least) {
        continue;
      }
      if (!tested && keeps_defect_between_ramps(shifter, side ? shifts[shift] : -shifts[shift])) {
        break;
      }
      tested = true;
      double turning = draw(shifter, id, shift)
                           ? ap_added_turning(shifter->judge, shifter->defect->edge, 0,
                                              ap_path_of(&shifter->line))
                           : INFINITY;
      *penalty = TURNING_COST * turning;
      if (turning == INFINITY) {
        *most_of(shifter, id) = 0;
      } else if (!keeps_defect(shifter, AP_RULE_MARGIN)) {
        order[count++] = (ap_keyed){shifts[shift] + *penalty, id};
      }
    }
  }
  ap_sort_keyed(order, count);
  return count;
}

/* Replaces `best` with the cheapest harmless candidate with one shift, if that costs less. */
static void try_shift(shifter_t *shifter, size_t shift, candidate_t *best) {
  ap_keyed order[2 * FADES * FADES];
  size_t count = list_candidates(shifter, shift, best->cost, order);
  for (size_t i = 0; i < count; i++) {
    ap_harm harm = order[i].key < best->cost && draw(shifter, order[i].id, shift) ? judge(shifter)
                                                                                  : AP_HARM_SHAPE;
    if (harm == AP_HARMLESS) {
      *best = (candidate_t){order[i].id, shift, order[i].key};
    }
    if (harm <= AP_HARM_CROSSING) { /* Only a thing that it lies on may be cleared further out. */
      *most_of(shifter, order[i].id) = 0;
    }
  }
}

/* Takes the candidate with a little more shift if that gives it room to spare, or else as it is. */
static bool take(shifter_t *shifter, candidate_t best) {
  for (size_t shift = best.shift; shift < SHIFTS && shift <= best.shift + ROOMIER_SHIFTS;
       shift += 2) {
    if (draw(shifter, best.id, shift) && !keeps_defect(shifter, ROOMY_MARGIN) &&
        judge(shifter) == AP_HARMLESS) {
      return ap_accept(shifter->judge, &shifter->proposal);
    }
  }
  return draw(shifter, best.id, best.shift) && judge(shifter) == AP_HARMLESS &&
         ap_accept(shifter->judge, &shifter->proposal);
}

/* The shift is square to the edge at its defect. If that is nearly along a rank, it is made exactly
 * so, and a label that follows then stays in its row. */
static void list_profiles(shifter_t *shifter, ap_interval stretch) {
  ap_point course;
  ap_path_at(shifter->was, (stretch.from + stretch.to) / 2, &course);
  ap_point flow = shifter->judge->drawing->flow;
  shifter->direction = ap_left_of(fabs(ap_dot(course, flow)) > sqrt(0.5) ? flow : course);
  double least = ap_min(LEAST_RAMP, shifter->length / 2);
  shifter->tops[AP_TAIL] = ap_clamp(stretch.from, least, shifter->length - least);
  shifter->tops[AP_HEAD] = ap_clamp(shifter->length - stretch.to, least, shifter->length - least);
  for (int pair = 0; shifter->length > 0 && pair < FADES * FADES; pair++) {
    const fade_t fades[AP_ENDS] = {(fade_t)(pair / FADES), (fade_t)(pair % FADES)};
    shifter->profile_count +=
        make_profile(shifter, fades, &shifter->profiles[shifter->profile_count]);
  }
}

bool ap_shift_route(ap_judge *judge, const ap_route_defect *defect, ap_interval stretch,
                    size_t most_work) {
  const ap_drawing *drawing = judge->drawing;
  shifter_t shifter = {judge, defect, .was = drawing->scene.edges[defect->edge].pieces[0]};
  check(&shifter, ap_whole_chain(drawing->edges[defect->edge].curves, &shifter.chain));
  shifter.length = ap_chain_length(ap_path_of(&shifter.chain));
  list_profiles(&shifter, stretch);
  candidate_t best = {.cost = INFINITY};
  size_t stride = defect->kind == AP_ROUTE_ALONG_EDGE ? 2 : 1;
  for (size_t i = 0; i < SHIFTS && shifts[i] + CLOSE_ENOUGH < best.cost && !judge->out_of_memory &&
                     judge->work < most_work;
       i += stride) {
    try_shift(&shifter, i, &best);
  }
  bool shifted = best.cost < INFINITY && take(&shifter, best);
  for (size_t i = 0; i < shifter.profile_count; i++) {
    ap_bend_free(&shifter.profiles[i].bend);
  }
  free(shifter.chain.items);
  free(shifter.controls.items);
  free(shifter.line.items);
  free(shifter.sections.items);
  ap_proposal_free(&shifter.proposal);
  return shifted;
}
