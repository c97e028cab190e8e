#include "geometry/bend.h"

#include "geometry/curve.h"

/* A handle shorter than this share of its cubic would hide the bend in a kink. */
#define LEAST_HANDLE 0.25
/* A handle shorter than this many points has no direction. */
#define NO_HANDLE 0.05

ap_bend_knot ap_bend_at(const ap_bend_knot *knots, size_t count, double along) {
  const ap_bend_knot *last = knots + count - 1;
  if (along < knots->along || along > last->along) {
    return (ap_bend_knot){along, along < knots->along ? knots->offset : last->offset, {0, 0}};
  }
  const ap_bend_knot *from = knots;
  while (from + 1 < last && from[1].along < along) {
    from++;
  }
  double span = ap_max(from[1].along - from->along, 1e-9);
  const ap_point cubic[4] = {from->offset, ap_add(from->offset, ap_scale(from->slope, span / 3)),
                             ap_sub(from[1].offset, ap_scale(from[1].slope, span / 3)),
                             from[1].offset};
  double t = (along - from->along) / span;
  ap_point rate = ap_lerp(ap_lerp(ap_sub(cubic[1], cubic[0]), ap_sub(cubic[2], cubic[1]), t),
                          ap_lerp(ap_sub(cubic[2], cubic[1]), ap_sub(cubic[3], cubic[2]), t), t);
  return (ap_bend_knot){along, ap_bezier_at(cubic, t), ap_scale(rate, 3 / span)};
}

ap_point ap_leaving(const ap_point *cubic, ptrdiff_t step) {
  ptrdiff_t k = 1;
  while (k < 3 && ap_distance(cubic[k * step], cubic[0]) < NO_HANDLE) {
    k++;
  }
  return ap_unit(ap_sub(cubic[k * step], cubic[0]));
}

static bool is_level(ap_bend_knot knot) {
  return knot.offset.x == 0 && knot.offset.y == 0 && knot.slope.x == 0 && knot.slope.y == 0;
}

/* Appends a cubic, whose ends have these offsets. Both handles of a joint follow the same slope, so
 * the curve stays smooth there. */
static bool add_cubic(ap_bend *bend, const ap_point cubic[4], ap_bend_knot from, ap_bend_knot to) {
  ap_point points[4] = {cubic[0], cubic[1], cubic[2], cubic[3]};
  double length = to.along - from.along;
  double out = ap_max(ap_distance(cubic[0], cubic[1]), LEAST_HANDLE * length);
  double in = ap_max(ap_distance(cubic[3], cubic[2]), LEAST_HANDLE * length);
  if (!is_level(from) || !is_level(to)) {
    if (ap_bezier_steps(cubic) == 1) {
      out = in = length / 3;
    }
    points[1] = ap_add(cubic[0], ap_scale(ap_leaving(cubic, 1), out));
    points[2] = ap_add(cubic[3], ap_scale(ap_leaving(cubic + 3, -1), in));
  }
  const ap_point moves[4] = {from.offset, ap_add(from.offset, ap_scale(from.slope, out)),
                             ap_sub(to.offset, ap_scale(to.slope, in)), to.offset};
  bool ok = AP_RESERVE(&bend->chain, 4) && AP_RESERVE(&bend->moves, 4);
  for (size_t i = bend->chain.count > 0; ok && i < 4; i++) {
    bend->chain.items[bend->chain.count++] = points[i];
    bend->moves.items[bend->moves.count++] = moves[i];
  }
  return ok;
}

bool ap_prepare_bend(ap_bend *bend, ap_path chain, const ap_bend_knot *knots, size_t count,
                     double slack) {
  const ap_bend_knot *last = knots + count - 1;
  const ap_bend_knot *next = knots;
  ap_bend_knot from = ap_bend_at(knots, count, 0);
  bend->chain.count = bend->moves.count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i + 3 < chain.count; i += 3) {
    const ap_point *cubic = chain.points + i;
    if (next > last && is_level(from)) { /* The rest stays, and need not be measured. */
      ok = add_cubic(bend, cubic, from, from);
      continue;
    }
    double start = from.along;
    double stop = start + ap_chain_length((ap_path){cubic, 4});
    double cut = 0;
    ap_point part[4];
    for (; ok && next <= last && next->along < stop - slack; next++) {
      if (next->along > from.along + slack) {
        double t = ap_bezier_parameter(cubic, next->along - start);
        ap_bezier_part(cubic, cut, t, part);
        ok = add_cubic(bend, part, from, *next);
        from = *next;
        cut = t;
      }
    }
    ap_bend_knot to = ap_bend_at(knots, count, stop);
    if (fabs(last->along - stop) <= slack) {
      to = (ap_bend_knot){stop, last->offset, last->slope};
      next = last + 1;
    }
    ap_bezier_part(cubic, cut, 1, part);
    part[3] = cubic[3];
    ok = ok && add_cubic(bend, cut > 0 ? part : cubic, from, to);
    from = to;
  }
  return ok;
}

bool ap_make_bend(const ap_bend *bend, double strength, ap_points *bent) {
  bent->count = 0;
  if (!AP_RESERVE(bent, bend->chain.count)) {
    return false;
  }
  for (; bent->count < bend->chain.count; bent->count++) {
    bent->items[bent->count] =
        ap_add(bend->chain.items[bent->count], ap_scale(bend->moves.items[bent->count], strength));
  }
  return true;
}

void ap_bend_free(ap_bend *bend) {
  free(bend->chain.items);
  free(bend->moves.items);
}
