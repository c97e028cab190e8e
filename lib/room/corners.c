#include "room/corners.h"

#include "geometry/curve.h"

/* A cubic is nearest to a quarter circle if its handles are this share of the radius. */
#define KAPPA 0.5523
/* An arc takes at most this share of a segment, which leaves a straight piece between two. */
#define MOST_SHARE 0.49

static bool is_square(ap_point from, ap_point to) {
  return ap_min(fabs(to.x - from.x), fabs(to.y - from.y)) < AP_FLATNESS;
}

/* A point that is in line with the last two replaces the last. */
static bool add_corner(ap_points *corners, ap_point next) {
  const ap_point *end = corners->items + corners->count;
  corners->count -= corners->count > 1 && is_square(end[-2], next) &&
                    ap_dot(ap_sub(end[-1], end[-2]), ap_sub(next, end[-1])) >= 0;
  return AP_PUSH(corners, next);
}

/* Lists the ends of an orthogonal chain and its corners, round or square. Any other gives none. */
static bool list_corners(ap_path controls, ap_points *corners) {
  corners->count = 0;
  bool ok = AP_PUSH(corners, controls.points[0]);
  for (const ap_point *at = controls.points; ok && at + 3 < controls.points + controls.count;
       at += 3) {
    if (!is_square(at[0], at[1]) || !is_square(at[2], at[3])) {
      corners->count = 0;
      return true;
    }
    bool leaves_level = fabs(at[1].x - at[0].x) > fabs(at[1].y - at[0].y);
    ap_point corner = leaves_level ? (ap_point){at[3].x, at[0].y} : (ap_point){at[0].x, at[3].y};
    ok = (is_square(at[0], at[3]) || add_corner(corners, corner)) && add_corner(corners, at[3]);
  }
  return ok;
}

static bool make_chain(const ap_points *corners, double most_radius, ap_points *chain) {
  const ap_point *at = corners->items;
  size_t last = corners->count - 1;
  chain->count = 0;
  bool ok = ap_chain_line_to(chain, at[0]);
  for (size_t i = 1; ok && i < last; i++) {
    double before = ap_distance(at[i - 1], at[i]) * (i == 1 ? 2 : 1);
    double after = ap_distance(at[i], at[i + 1]) * (i + 1 == last ? 2 : 1);
    double radius = ap_min(most_radius, MOST_SHARE * ap_min(before, after));
    ap_point from = ap_add(at[i], ap_scale(ap_unit(ap_sub(at[i - 1], at[i])), radius));
    ap_point to = ap_add(at[i], ap_scale(ap_unit(ap_sub(at[i + 1], at[i])), radius));
    ok = ap_chain_line_to(chain, from) &&
         (radius == 0 || (AP_PUSH(chain, ap_lerp(from, at[i], KAPPA)) &&
                          AP_PUSH(chain, ap_lerp(to, at[i], KAPPA)) && AP_PUSH(chain, to)));
  }
  return ok && ap_chain_line_to(chain, at[last]);
}

/* The radius is shared between the curve, which gets `drawn` of it, and the edge's details. */
static bool redraw_corners(ap_drawing *drawing, double drawn) {
  ap_points corners = {0};
  ap_points chain = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < drawing->scene.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    if (!edge->in_lane || edge->corner_radius != AP_LANE_RADIUS) {
      continue;
    }
    edge->corner_radius -= drawn;
    corners.count = 0;
    ok = edge->curve_count != 1 || edge->needs_route ||
         list_corners(edge->curves[0].controls, &corners);
    if (ok && corners.count > 2) {
      ap_curve curve = edge->curves[0];
      ok = make_chain(&corners, drawn, &chain);
      curve.controls = ap_path_of(&chain);
      ok = ok && ap_set_curves(drawing, i, &curve, 1);
    }
  }
  free(corners.items);
  free(chain.items);
  return ok;
}

bool ap_round_lanes(ap_drawing *drawing) {
  return redraw_corners(drawing, AP_LANE_RADIUS);
}

bool ap_square_lanes(ap_drawing *drawing) {
  return redraw_corners(drawing, 0) && ap_seat_arrows(drawing);
}
