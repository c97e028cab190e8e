/* A curve is bent by adding an offset that fades along it. Neighbours whose offsets are in order
 * then stay in order, and whatever the curve went round, it still goes round. */
#include "ends/bend.h"

#include "ends/rim.h"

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
/* Handles shorter than this share of their cubic would hide the bend in a kink. */
#define LEAST_HANDLE 0.25

/* An offset along a stretch, as a cubic polynomial in u, which runs from 0 to 1. */
typedef struct {
  ap_point terms[4];
  double length;
} offset_t;

static ap_point offset_at(const offset_t *offset, double u) {
  const ap_point *c = offset->terms;
  return ap_add(c[0], ap_scale(ap_add(c[1], ap_scale(ap_add(c[2], ap_scale(c[3], u)), u)), u));
}

static ap_point slope_at(const offset_t *offset, double u) {
  const ap_point *c = offset->terms;
  ap_point rate = ap_add(c[1], ap_scale(ap_add(ap_scale(c[2], 2), ap_scale(c[3], 3 * u)), u));
  return ap_scale(rate, 1 / offset->length);
}

static ap_point mix(ap_point a, double of_a, ap_point b, double of_b) {
  return ap_add(ap_scale(a, of_a), ap_scale(b, of_b));
}

/* The offsets of the two parts of a stretch. Like an edge of dot's, it turns in an elbow next to
 * the arrowhead, and from there runs nearly straight to meet the old route. */
typedef struct {
  offset_t elbow, fade;
} bend_profile_t;

/* How the base of the arrowhead moves. */
static ap_point move_of(const ap_end *end, ap_end_move to) {
  return ap_add(ap_sub(to.tip, end->tip), ap_scale(ap_sub(to.outward, end->outward), end->reach));
}

static bend_profile_t profile_of(const ap_end *end, ap_point move, ap_point turn,
                                 ap_bend_length kind) {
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
  ap_point slope = ap_scale(knee, -steepness / rest);
  return (bend_profile_t){
      {{move, ap_scale(turn, elbow), mix(slope, elbow / 2, turn, -elbow / 2), {0, 0}}, elbow},
      {{knee, ap_scale(knee, -steepness), {0, 0}, ap_scale(knee, steepness - 1)}, rest}};
}

double ap_bend_deviation(const ap_end *end, ap_end_move to) {
  ap_point move = move_of(end, to);
  bend_profile_t profile = profile_of(end, move, ap_sub(to.outward, end->outward), to.length);
  return ap_max(fabs(ap_cross(end->outward, move)),
                fabs(ap_cross(end->outward, offset_at(&profile.elbow, 0.8))));
}

/* The unit vector along which a cubic leaves `cubic[0]`, reading it by `step`. */
static ap_point leaving(const ap_point *cubic, ptrdiff_t step) {
  ptrdiff_t k = 1;
  while (k < 3 && ap_distance(cubic[k * step], cubic[0]) < 0.05) {
    k++;
  }
  return ap_unit(ap_sub(cubic[k * step], cubic[0]));
}

static void add_offset(ap_points *chain, const offset_t *offset) {
  double start = 0;
  ap_point from = chain->items[0];
  for (size_t i = 0; i + 3 < chain->count; i += 3) {
    ap_point *cubic = chain->items + i;
    const ap_point old[4] = {from, cubic[1], cubic[2], cubic[3]};
    double length = ap_chain_length((ap_path){old, 4});
    double first = start / offset->length;
    double last = i + 4 == chain->count ? 1 : (start + length) / offset->length;
    double out = ap_clamp(ap_distance(old[0], old[1]), LEAST_HANDLE * length, INFINITY);
    double in = ap_clamp(ap_distance(old[3], old[2]), LEAST_HANDLE * length, INFINITY);
    if (ap_bezier_steps(old) == 1) {
      out = in = length / 3;
    }
    cubic[0] = ap_add(old[0], offset_at(offset, first));
    cubic[3] = ap_add(old[3], offset_at(offset, last));
    cubic[1] = ap_add(cubic[0], ap_scale(ap_add(leaving(old, 1), slope_at(offset, first)), out));
    cubic[2] = ap_add(cubic[3], ap_scale(ap_sub(leaving(old + 3, -1), slope_at(offset, last)), in));
    from = old[3];
    start += length;
  }
}

static bool append(ap_points *list, ap_path path, size_t skipped) {
  bool ok = AP_RESERVE(list, path.count);
  for (size_t i = skipped; ok && i < path.count; i++) {
    list->items[list->count++] = path.points[i];
  }
  return ok;
}

static bool trace(ap_point tip, const ap_points *chain, ap_points *line) {
  ap_curve curve = {.controls = ap_path_of(chain), .tips = {tip, chain->items[chain->count - 1]}};
  return ap_flatten_curve(&curve, line);
}

/* Appends the stretch of `old` that starts so far along it, with the offset added. */
static bool add_stretch(ap_bend *bend, ap_path old, double from, const offset_t *offset) {
  if (!ap_chain_part(old, from, from + offset->length, &bend->part)) {
    return false;
  }
  add_offset(&bend->part, offset);
  return append(&bend->chain, ap_path_of(&bend->part), bend->chain.count > 0);
}

/* Copies the curve's chain to `bend->old`, from the end's side on, and empties `bend->chain`. */
static bool start_chain(ap_bend *bend, const ap_end *end) {
  bend->chain.count = bend->old.count = 0;
  if (!append(&bend->old, bend->curve.controls, 0)) {
    return false;
  }
  if (end->side == AP_HEAD) {
    ap_reverse_points(bend->old.items, bend->old.count);
  }
  return true;
}

/* Leaves the new chain in `bend->chain`, from the end's side on. */
static bool bend_curve(ap_bend *bend, const ap_end *end, ap_end_move to) {
  if (!start_chain(bend, end)) {
    return false;
  }
  ap_path old = ap_path_of(&bend->old);
  bend_profile_t profile =
      profile_of(end, move_of(end, to), ap_sub(to.outward, leaving(old.points, 1)), to.length);
  double length = profile.elbow.length + profile.fade.length;
  if (!add_stretch(bend, old, 0, &profile.elbow) ||
      !add_stretch(bend, old, profile.elbow.length, &profile.fade) ||
      !trace(to.tip, &bend->chain, &bend->after) || !ap_chain_part(old, 0, length, &bend->part) ||
      !trace(end->tip, &bend->part, &bend->before) ||
      !ap_chain_part(old, length, INFINITY, &bend->part)) {
    return false;
  }
  bool whole = bend->part.count == 4 && ap_distance(bend->part.items[0], bend->part.items[3]) < 0.3;
  if (whole) {
    bend->chain.items[bend->chain.count - 1] = bend->part.items[3];
  }
  return whole || append(&bend->chain, ap_path_of(&bend->part), 1);
}

/* The point at the base of an arrowhead on the way from `tip` to `next`. */
static ap_point base_of(ap_point tip, ap_point next, double reach) {
  return ap_lerp(tip, next, ap_min(reach / ap_max(ap_distance(tip, next), 1e-9), 0.95));
}

static bool move_corners(ap_bend *bend, const ap_drawing *drawing, const ap_end *end,
                         ap_point tip) {
  ap_points *corners = &bend->part;
  if (!ap_curve_corners(&bend->curve, end->side, corners)) {
    return false;
  }
  size_t last = corners->count - 1;
  ap_path stretch = {corners->items, end->motion == AP_END_SHIFTS && last > 1 ? 3 : 2};
  bend->before.count = bend->after.count = bend->chain.count = 0;
  if (!append(&bend->before, stretch, 0)) {
    return false;
  }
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
  bool ok = append(&bend->after, stretch, 0) &&
            ap_chain_line_to(&bend->chain, base_of(tip, corners->items[1], end->reach));
  for (size_t i = 1; ok && i < last; i++) {
    ok = ap_chain_line_to(&bend->chain, corners->items[i]);
  }
  return ok &&
         ap_chain_line_to(&bend->chain, base_of(*far_tip, corners->items[last - 1], far_reach));
}

/* Makes `bend->chain`, which runs from the end's side on, the chain of `bend->curve`. */
static bool finish_curve(ap_bend *bend, const ap_end *end, ap_point tip) {
  if (end->side == AP_HEAD) {
    ap_reverse_points(bend->chain.items, bend->chain.count);
  }
  bend->curve.controls = ap_path_of(&bend->chain);
  bend->curve.tips[end->side] = end->reach > 0 ? tip : ap_path_end(bend->curve.controls, end->side);
  if (!bend->curve.arrowed[!end->side]) {
    bend->curve.tips[!end->side] = ap_path_end(bend->curve.controls, !end->side);
  }
  return ap_flatten_curve(&bend->curve, &bend->line);
}

bool ap_bend_end(ap_bend *bend, const ap_drawing *drawing, const ap_curve *curve, const ap_end *end,
                 ap_end_move to) {
  bend->curve = *curve;
  return (end->motion == AP_END_BENDS ? bend_curve(bend, end, to)
                                      : move_corners(bend, drawing, end, to.tip)) &&
         finish_curve(bend, end, to.tip);
}

bool ap_tighten_end(ap_bend *bend, const ap_curve *curve, const ap_end *end, ap_end_move to,
                    double share) {
  bend->curve = *curve;
  bend->part.count = 0;
  if (!start_chain(bend, end) || !append(&bend->part, (ap_path){bend->old.items, 4}, 0) ||
      !trace(end->tip, &bend->part, &bend->before)) {
    return false;
  }
  const ap_point *old = bend->old.items;
  ap_point *cubic = bend->part.items;
  cubic[0] = ap_add(to.tip, ap_scale(to.outward, end->reach));
  cubic[1] = ap_add(cubic[0], ap_scale(to.outward, share * ap_distance(old[0], old[1])));
  cubic[2] = ap_lerp(old[3], old[2], share);
  return trace(to.tip, &bend->part, &bend->after) &&
         append(&bend->chain, ap_path_of(&bend->part), 0) &&
         append(&bend->chain, ap_path_of(&bend->old), 4) && finish_curve(bend, end, to.tip);
}

bool ap_bow_curve(ap_bend *bend, const ap_curve *curve, double height) {
  ap_points *chain = &bend->chain;
  ap_path controls = curve->controls;
  chain->count = 0;
  bool ok = AP_PUSH(chain, curve->tips[AP_TAIL]) &&
            (!curve->arrowed[AP_TAIL] || ap_chain_line_to(chain, controls.points[0])) &&
            append(chain, controls, 1) &&
            (!curve->arrowed[AP_HEAD] || ap_chain_line_to(chain, curve->tips[AP_HEAD])) &&
            ap_flatten_chain(ap_path_of(chain), &bend->before);
  if (!ok) {
    return false;
  }
  ap_point along = ap_unit(ap_sub(curve->tips[AP_HEAD], curve->tips[AP_TAIL]));
  ap_point left = ap_scale((ap_point){-along.y, along.x}, 4 * height);
  offset_t parabola = {{{0, 0}, left, ap_scale(left, -1), {0, 0}},
                       ap_max(ap_path_length(ap_path_of(&bend->before)), 0.01)};
  add_offset(chain, &parabola);
  bend->curve = *curve;
  bend->curve.controls = ap_path_of(chain);
  bend->curve.tips[AP_HEAD] = chain->items[chain->count - 1];
  return ap_flatten_chain(ap_path_of(chain), &bend->after) &&
         ap_flatten_curve(&bend->curve, &bend->line);
}

void ap_bend_free(ap_bend *bend) {
  free(bend->line.items);
  free(bend->before.items);
  free(bend->after.items);
  free(bend->chain.items);
  free(bend->part.items);
  free(bend->old.items);
}
