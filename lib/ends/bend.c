#include "ends/bend.h"

#include "ends/rim.h"
#include "route/shared/clip.h"

/* The stretch that changes is nine times as long as the move is wide, within these limits in
 * points, so that it leaves the old route at a slope which is hard to see. */
#define LEAST_STRETCH 50.0
#define STRETCH_PER_POINT 9.0
#define MOST_STRETCH 240.0
/* The edge turns in an elbow next to the arrowhead. A larger turn gets a longer elbow. */
#define LEAST_ELBOW 24.0
#define ELBOW_PER_RADIAN 24.0
/* A loose edge no longer than this turns whole, which shows less than a bend does. */
#define SHORT_EDGE 160.0
/* A joint of the curve this near, in points, will do for the end of the elbow or of the bend. */
#define KNOT_SLACK 0.3

static ap_point mix(ap_point a, double of_a, ap_point b, double of_b) {
  return ap_add(ap_scale(a, of_a), ap_scale(b, of_b));
}

/* How the base of the arrowhead moves. */
static ap_point move_of(const ap_end *end, ap_end_move to) {
  return ap_add(ap_sub(to.tip, end->tip), ap_scale(ap_sub(to.outward, end->outward), end->reach));
}

/* Like an edge of dot's, the bend turns in an elbow next to the arrowhead, and from there fades
 * nearly straight into the old route. */
static void find_knots(const ap_end *end, ap_point move, ap_point turn, ap_bend_length kind,
                       ap_bend_knot knots[3]) {
  static const double factors[AP_BEND_LENGTHS] = {
      [AP_BEND_USUAL] = 1, [AP_BEND_LONG] = 2.5, [AP_BEND_SHORT] = 0.45, [AP_BEND_SHORTEST] = 0.2};
  double elbow = LEAST_ELBOW + ELBOW_PER_RADIAN * ap_length(turn);
  double offset = fabs(ap_cross(end->outward, mix(move, 1, turn, elbow / 2)));
  double length = ap_min(LEAST_STRETCH + STRETCH_PER_POINT * offset, MOST_STRETCH);
  length = ap_max(length, end->loose && end->room < SHORT_EDGE ? end->room : 0);
  length *= factors[kind];
  length = ap_max(end->room < 1.2 * length ? end->room : length, 0.1);
  elbow = ap_min(elbow, length / 2);
  /* The fade ends level; but where the whole of a loose edge turns, it is straight. */
  double rest = length - elbow;
  double steepness = end->loose && length == end->room ? 1 : 1.5;
  ap_point knee = ap_scale(mix(move, 1, turn, elbow / 2), 1 / (1 + steepness * elbow / (2 * rest)));
  knots[0] = (ap_bend_knot){0, move, turn};
  knots[1] = (ap_bend_knot){elbow, knee, ap_scale(knee, -steepness / rest)};
  knots[2] = (ap_bend_knot){length, {0, 0}, ap_scale(knee, (2 * steepness - 3) / rest)};
}

double ap_bend_deviation(const ap_end *end, ap_end_move to) {
  ap_bend_knot knots[3];
  find_knots(end, move_of(end, to), ap_sub(to.outward, end->outward), to.length, knots);
  return ap_max(fabs(ap_cross(end->outward, knots[0].offset)),
                fabs(ap_cross(end->outward, ap_bend_at(knots, 2, 0.8 * knots[1].along).offset)));
}

/* Copies the curve's chain to `bend->chain`, from the end's side on. */
static bool start_chain(ap_end_bend *bend, const ap_end *end) {
  ap_path controls = bend->curve.controls;
  bend->chain.count = 0;
  if (!AP_RESERVE(&bend->chain, controls.count)) {
    return false;
  }
  for (size_t i = 0; i < controls.count; i++) {
    bend->chain.items[bend->chain.count++] =
        controls.points[end->side == AP_HEAD ? controls.count - 1 - i : i];
  }
  return true;
}

static bool add_offsets(ap_end_bend *bend, const ap_bend_knot *knots, size_t count) {
  return ap_prepare_bend(&bend->bend, ap_path_of(&bend->chain), knots, count, KNOT_SLACK) &&
         ap_make_bend(&bend->bend, 1, &bend->chain);
}

/* Leaves the new chain in `bend->chain`, from the end's side on. */
static bool bend_curve(ap_end_bend *bend, const ap_end *end, ap_end_move to) {
  if (!start_chain(bend, end)) {
    return false;
  }
  ap_bend_knot knots[3];
  find_knots(end, move_of(end, to), ap_sub(to.outward, ap_leaving(bend->chain.items, 1)), to.length,
             knots);
  return add_offsets(bend, knots, 3);
}

/* The point at the base of an arrowhead on the way from `tip` to `next`. */
static ap_point base_of(ap_point tip, ap_point next, double reach) {
  return ap_lerp(tip, next, ap_min(reach / ap_max(ap_distance(tip, next), 1e-9), 0.95));
}

static bool move_corners(ap_end_bend *bend, const ap_drawing *drawing, const ap_end *end,
                         ap_point tip) {
  ap_points *corners = &bend->part;
  if (!ap_curve_corners(&bend->curve, end->side, corners)) {
    return false;
  }
  size_t last = corners->count - 1;
  bend->chain.count = 0;
  corners->items[0] = tip;
  if (end->motion == AP_END_SHIFTS) {
    ap_point *corner = &corners->items[1];
    bool level = fabs(end->outward.x) > fabs(end->outward.y);
    *corner = level ? (ap_point){corner->x, tip.y} : (ap_point){tip.x, corner->y};
    if (last == 1) {
      size_t far = ap_node_at(&drawing->scene.edges[end->edge], !end->side);
      ap_meet_border(drawing->nodes[far].border, *corner, (ap_point){level, !level}, corner);
    }
  }
  ap_point *far_tip = &bend->curve.tips[!end->side];
  double far_reach = ap_distance(*far_tip, ap_path_end(bend->curve.controls, !end->side));
  *far_tip = corners->items[last];
  bool ok = ap_chain_line_to(&bend->chain, base_of(tip, corners->items[1], end->reach));
  for (size_t i = 1; ok && i < last; i++) {
    ok = ap_chain_line_to(&bend->chain, corners->items[i]);
  }
  return ok &&
         ap_chain_line_to(&bend->chain, base_of(*far_tip, corners->items[last - 1], far_reach));
}

/* Makes `bend->chain`, which runs from the end's side on, the chain of `bend->curve`. */
static void finish_curve(ap_end_bend *bend, const ap_end *end, ap_point tip) {
  if (end->side == AP_HEAD) {
    ap_reverse_points(bend->chain.items, bend->chain.count);
  }
  bend->curve.controls = ap_path_of(&bend->chain);
  bend->curve.tips[end->side] = end->reach > 0 ? tip : ap_path_end(bend->curve.controls, end->side);
  if (!bend->curve.arrowed[!end->side]) {
    bend->curve.tips[!end->side] = ap_path_end(bend->curve.controls, !end->side);
  }
}

bool ap_bend_end(ap_end_bend *bend, const ap_drawing *drawing, const ap_curve *curve,
                 const ap_end *end, ap_end_move to) {
  bend->curve = *curve;
  bool ok = end->motion == AP_END_BENDS ? bend_curve(bend, end, to)
                                        : move_corners(bend, drawing, end, to.tip);
  if (ok) {
    finish_curve(bend, end, to.tip);
  }
  return ok;
}

bool ap_tighten_end(ap_end_bend *bend, const ap_curve *curve, const ap_end *end, ap_end_move to,
                    double share) {
  bend->curve = *curve;
  if (!start_chain(bend, end)) {
    return false;
  }
  ap_point *cubic = bend->chain.items;
  double handle = share * ap_distance(cubic[0], cubic[1]);
  cubic[0] = ap_add(to.tip, ap_scale(to.outward, end->reach));
  cubic[1] = ap_add(cubic[0], ap_scale(to.outward, handle));
  cubic[2] = ap_lerp(cubic[3], cubic[2], share);
  finish_curve(bend, end, to.tip);
  return true;
}

bool ap_bow_curve(ap_end_bend *bend, const ap_curve *curve, double height) {
  if (!ap_whole_chain(curve, &bend->chain)) {
    return false;
  }
  double length = ap_max(ap_chain_length(ap_path_of(&bend->chain)), 0.01);
  ap_point along = ap_unit(ap_sub(curve->tips[AP_HEAD], curve->tips[AP_TAIL]));
  ap_point slope = ap_scale(ap_left_of(along), 4 * height / length);
  const ap_bend_knot parabola[2] = {{0, {0, 0}, slope}, {length, {0, 0}, ap_scale(slope, -1)}};
  bool ok = add_offsets(bend, parabola, 2);
  bend->curve = *curve;
  bend->curve.controls = ap_path_of(&bend->chain);
  return ok;
}

void ap_end_bend_free(ap_end_bend *bend) {
  free(bend->chain.items);
  free(bend->part.items);
  ap_bend_free(&bend->bend);
}
