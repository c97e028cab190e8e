#include "route/curved/lanes.h"

#include "geometry/sort.h"

/* Lanes that do not fit are narrowed to this share. */
#define SHRINK 0.7
/* That happens at most so many times. */
enum { SHRINKS = 8 };
/* Paths that turn alike at a corner are ordered by up to so many turns. */
enum { FOLLOWED_TURNS = 4 };

typedef struct {
  ap_connector *connector;
  size_t index; /* in its path */
  double sharpness;
} bend_t;

/* The path that turns more sharply round a corner takes the inner lane, so the two do not cross.
 * Ties are broken by the next turns, and then by the edges' numbers. */
static double sharpness_of(const ap_connector *connector, size_t index) {
  const ap_points *path = &connector->path;
  bool leftward = ap_left_turn(path->items, index) >= 0;
  double weight = leftward ? 1 : -1;
  double sum = 0;
  for (int i = 0; i < FOLLOWED_TURNS; i++, weight /= 500) {
    if (index > 0 && index + 1 < path->count) {
      sum += weight * ap_left_turn(path->items, index);
      index = leftward ? index + 1 : index - 1;
    }
  }
  bool rising = connector->ends[AP_TAIL].node < connector->ends[AP_HEAD].node;
  return sum + weight * (rising ? 1 : -1) * (double)(connector->edge % 1024) / 256;
}

static ap_point outward_at(const ap_route_obstacles *obstacles, uint32_t corner) {
  const ap_route_obstacle *obstacle = &obstacles->items[corner / AP_FACES];
  uint32_t face = corner % AP_FACES;
  uint32_t next = (face + 1) % AP_FACES;
  next = obstacle->offsets[next] < INFINITY ? next : (next + 1) % AP_FACES;
  return ap_unit(ap_add(obstacle->normals[face], obstacle->normals[next]));
}

static bool can_move(ap_route_obstacles *obstacles, bend_t bend, ap_point by) {
  const ap_point *point = &bend.connector->path.items[bend.index];
  ap_point moved = ap_add(*point, by);
  return ap_is_clear(obstacles, bend.connector, point[-1], moved) &&
         ap_is_clear(obstacles, bend.connector, moved, point[1]);
}

/* `order` lists the bends at one corner, outermost first. */
static void spread(ap_route_obstacles *obstacles, const bend_t *bends, const ap_keyed *order,
                   size_t count) {
  bend_t outermost = bends[order[0].id];
  ap_point outward = outward_at(obstacles, outermost.connector->corners.items[outermost.index]);
  double scale = 1;
  for (size_t lane = 0; lane + 1 < count; lane++) {
    bend_t bend = bends[order[lane].id];
    for (int i = 0; i < SHRINKS; i++, scale *= SHRINK) {
      ap_point by = ap_scale(outward, scale * AP_LANE_WIDTH * (double)(count - 1 - lane));
      if (can_move(obstacles, bend, by)) {
        ap_point *point = &bend.connector->path.items[bend.index];
        *point = ap_add(*point, by);
        break;
      }
    }
  }
}

bool ap_nudge_lanes(ap_route_obstacles *obstacles, ap_connector *connectors, size_t count) {
  AP_LIST(bend_t) bends = {0};
  AP_LIST(ap_keyed) order = {0};
  bool ok = true;
  for (size_t i = 0; i < count; i++) {
    const ap_ids *corners = &connectors[i].corners;
    for (size_t k = 0; ok && k < corners->count; k++) {
      ok = corners->items[k] == AP_NO_CORNER ||
           (AP_PUSH(&order, (ap_keyed){corners->items[k], bends.count}) &&
            AP_PUSH(&bends, (bend_t){&connectors[i], k, sharpness_of(&connectors[i], k)}));
    }
  }
  ap_sort_keyed(order.items, order.count);
  for (size_t first = 0, length = 0; ok && first < order.count; first += length) {
    ap_keyed *lanes = order.items + first;
    length = ap_run_length(lanes, order.count - first);
    for (size_t i = 0; i < length; i++) {
      lanes[i].key = bends.items[lanes[i].id].sharpness;
    }
    ap_sort_keyed(lanes, length);
    spread(obstacles, bends.items, lanes, length);
  }
  free(bends.items);
  free(order.items);
  return ok;
}
