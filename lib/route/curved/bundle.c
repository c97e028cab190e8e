#include "route/curved/bundle.h"

#include <string.h>

/* The middles of two parallel edges should be this many points apart, as in dot. */
#define SPACING 15.0
/* This is the least from an edge that keeps its route, as that one cannot give way. */
#define KEPT_SPACING 10.0
/* How far a lone edge bows under splines=curved, as a share of its length. */
#define ARC_SHARE 0.1
/* Each edge tries so many offsets to each side of the one that it wants. */
enum { TRIES = 24 };
/* To bound the work, it is compared with only so many others on each side. */
enum { NEIGHBOURS = 32 };

/* The segment that is bowed. Its normal does not depend on the edge's direction. */
typedef struct {
  size_t index; /* of its second point in the path */
  ap_point from, to, middle, normal;
} chord_t;

/* Only a straight path is bowed. One that passes a label, or ends in a heap, counts as bent. */
static bool is_bent(const ap_connector *connector) {
  bool bent = connector->passes_label || connector->in_heap;
  for (size_t i = 0; i < connector->corners.count; i++) {
    bent |= connector->corners.items[i] != AP_NO_CORNER;
  }
  return bent;
}

static bool find_chord(const ap_connector *connector, chord_t *chord) {
  if (!connector || is_bent(connector)) {
    return false;
  }
  const ap_points *path = &connector->path;
  size_t index = path->count > 2 && ap_is_directed(&connector->ends[AP_TAIL]) ? 2 : 1;
  *chord = (chord_t){.index = index, .from = path->items[index - 1], .to = path->items[index]};
  chord->middle = ap_lerp(chord->from, chord->to, 0.5);
  chord->normal = ap_left_of(ap_unit(ap_sub(chord->to, chord->from)));
  if (chord->normal.x + chord->normal.y / 2 < 0) {
    chord->normal = ap_scale(chord->normal, -1);
  }
  return true;
}

/* The distance from a point to the other edges whose routes are known, as a share of the distance
 * that is needed. It is at most 1. */
static double room_at(const ap_drawing *drawing, ap_bundle bundle, size_t member, ap_point point) {
  size_t first = member > NEIGHBOURS ? member - NEIGHBOURS : 0;
  double room = 1;
  for (size_t i = first; i < bundle.count && i <= member + NEIGHBOURS; i++) {
    const ap_connector *other = ap_bundle_connector(bundle, i);
    const ap_edge *kept = &drawing->scene.edges[bundle.edges[i].id];
    double along = 0;
    if (other && (other->passes_label ? i != member : i < member && !is_bent(other))) {
      room =
          ap_min(room, ap_path_distance(ap_path_of(&other->path), point, &along) / AP_LANE_WIDTH);
    }
    for (size_t k = 0; !other && k < kept->piece_count; k++) {
      room = ap_min(room, ap_path_distance(kept->pieces[k], point, &along) / KEPT_SPACING);
    }
  }
  return room;
}

/* Chooses how far to bow an edge. Among the offsets that keep clear of obstacles it takes one with
 * the most room, as near to the wanted one as it can. */
static double free_offset(ap_route_obstacles *obstacles, ap_bundle bundle, size_t member,
                          chord_t chord, double wanted) {
  const ap_connector *connector = ap_bundle_connector(bundle, member);
  double step = ap_max(AP_LANE_WIDTH / 2, fabs(wanted) / 8);
  double best = 0;
  double most_room = -1;
  for (int i = 0; i < 2 * TRIES && most_room < 1; i++) {
    int steps = i % 2 ? -(i + 1) / 2 : i / 2;
    double offset = i < TRIES ? wanted + steps * copysign(step, wanted)
                              : wanted * (2 * TRIES - i) / (TRIES + 1);
    ap_point bend = ap_add(chord.middle, ap_scale(chord.normal, offset));
    double room = room_at(obstacles->drawing, bundle, member, bend);
    if (room > most_room && (obstacles->drawing->routing == AP_LINES ||
                             (ap_is_clear(obstacles, connector, chord.from, bend) &&
                              ap_is_clear(obstacles, connector, bend, chord.to)))) {
      best = offset;
      most_room = room;
    }
  }
  return best;
}

static bool bow(ap_connector *connector, chord_t chord, double offset) {
  if (fabs(offset) < 1) {
    return true;
  }
  if (!ap_extend_path(connector, chord.middle, AP_NO_CORNER)) {
    return false;
  }
  ap_point *position = connector->path.items + chord.index;
  memmove(position + 1, position, (connector->path.count - 1 - chord.index) * sizeof *position);
  *position = ap_add(chord.middle, ap_scale(chord.normal, offset));
  connector->label_side = ap_scale(chord.normal, copysign(1, offset));
  return true;
}

static bool shares_chord(ap_bundle bundle, size_t member, chord_t chord) {
  chord_t own;
  return find_chord(ap_bundle_connector(bundle, member), &own) &&
         ap_distance(own.middle, chord.middle) < 1 && ap_dot(own.normal, chord.normal) > 0.99;
}

/* From one member of a fan to the next. Labels lie on the outer side of their edges, so the two
 * outermost need no room for theirs. */
static double gap_before(ap_bundle fan, size_t member, ap_point normal) {
  size_t inner = member - (2 * member > fan.count);
  bool has_label = 2 * member != fan.count && 2 * member + 1 != fan.count;
  double width = has_label ? ap_extent(ap_bundle_connector(fan, inner)->label_size, normal) : 0;
  return ap_max(SPACING, width + 2 * AP_ROUTE_LABEL_GAP);
}

/* Spreads so many members that lie on one chord evenly to both sides of it. */
static bool fan_out(ap_route_obstacles *obstacles, ap_bundle bundle, size_t first, size_t count,
                    chord_t chord) {
  const ap_bundle fan = {bundle.edges + first, count, bundle.connectors};
  double offset = count == 1 && obstacles->drawing->routing == AP_ARCS
                      ? ARC_SHARE * ap_cross(ap_sub(chord.to, chord.from), chord.normal)
                      : 0;
  for (size_t i = 1; i < count; i++) {
    offset -= gap_before(fan, i, chord.normal) / 2;
  }
  bool ok = true;
  chord_t own;
  for (size_t i = 0; ok && i < count && find_chord(ap_bundle_connector(fan, i), &own); i++) {
    offset += i > 0 ? gap_before(fan, i, chord.normal) : 0;
    ok = bow(ap_bundle_connector(fan, i), own,
             free_offset(obstacles, bundle, first + i, own, offset));
  }
  return ok;
}

/* Lanes have parted the bent paths from each other, but not from a route that stays. */
static void widen_bends(ap_route_obstacles *obstacles, ap_bundle bundle, size_t member) {
  ap_connector *connector = ap_bundle_connector(bundle, member);
  for (size_t i = 1; i + 1 < connector->path.count; i++) {
    ap_point *bend = &connector->path.items[i];
    ap_point outward =
        ap_unit(ap_add(ap_unit(ap_sub(*bend, bend[-1])), ap_unit(ap_sub(*bend, bend[1]))));
    ap_point moved = *bend;
    double most_room = room_at(obstacles->drawing, bundle, member, moved);
    for (int step = 0; step < TRIES && most_room < 1 && connector->corners.items[i] != AP_NO_CORNER;
         step++) {
      moved = ap_add(moved, ap_scale(outward, 2));
      if (!ap_is_clear(obstacles, connector, bend[-1], moved) ||
          !ap_is_clear(obstacles, connector, moved, bend[1])) {
        break;
      }
      double room = room_at(obstacles->drawing, bundle, member, moved);
      if (room > most_room) {
        *bend = moved;
        most_room = room;
      }
    }
  }
}

bool ap_bow_bundle(ap_route_obstacles *obstacles, ap_bundle bundle) {
  bool ok = true;
  for (size_t first = 0, last = 1; ok && first < bundle.count; first = last++) {
    chord_t chord;
    if (find_chord(ap_bundle_connector(bundle, first), &chord)) {
      while (last < bundle.count && shares_chord(bundle, last, chord)) {
        last++;
      }
      ok = fan_out(obstacles, bundle, first, last - first, chord);
    } else if (ap_bundle_connector(bundle, first)) {
      widen_bends(obstacles, bundle, first);
    }
  }
  return ok;
}
