#include "route/curved/lanes.h"

#include "geometry/sort.h"

/* The innermost lane, too, lies a little outside the margin. */
#define FIRST_LANE 2.0
/* Lanes that do not fit are narrowed to this share, up to SHRINKS times. */
#define SHRINK 0.7
enum { SHRINKS = 8, FOLLOWED_TURNS = 4 };

typedef struct {
  ap_connector *connector;
  size_t index; /* in its path */
  double sharpness;
} bend_t;

static double left_turn(const ap_point *path, size_t index) {
  ap_point in = ap_sub(path[index], path[index - 1]);
  ap_point out = ap_sub(path[index + 1], path[index]);
  return atan2(ap_cross(in, out), ap_dot(in, out));
}

/* The path that turns more sharply round a corner takes the inner lane, so the two do not cross.
 * Ties are broken by the next FOLLOWED_TURNS turns, and then by the edges' numbers. */
static double sharpness_of(const ap_connector *connector, size_t index) {
  const ap_points *path = &connector->path;
  bool leftward = left_turn(path->items, index) >= 0;
  double weight = leftward ? 1 : -1;
  double sum = 0;
  for (int i = 0; i < FOLLOWED_TURNS; i++, weight /= 500) {
    if (index > 0 && index + 1 < path->count) {
      sum += weight * left_turn(path->items, index);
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

/* The lanes take at most half of the way to whatever lies opposite, which may have lanes too. */
static bool has_room(ap_route_obstacles *obstacles, ap_traffic *traffic, bend_t bend, ap_point by) {
  ap_point corner = bend.connector->path.items[bend.index];
  return ap_is_clear(obstacles, bend.connector, corner, ap_add(corner, ap_scale(by, 2))) &&
         !ap_crosses_fixed(traffic, corner, ap_add(corner, ap_scale(by, 1.3))) &&
         can_move(obstacles, bend, by);
}

/* `order` lists the bends at one corner, outermost first. */
static void spread(ap_route_obstacles *obstacles, ap_traffic *traffic, const bend_t *bends,
                   const ap_keyed *order, size_t count) {
  bend_t outermost = bends[order[0].id];
  ap_point outward = outward_at(obstacles, outermost.connector->corners.items[outermost.index]);
  /* The point at which a path passes its label stays, so moving its corners would make it wobble.
   */
  double first = outermost.connector->passes_label ? 0 : FIRST_LANE;
  double width = first + AP_LANE_WIDTH * (double)(count - 1);
  double scale = 1;
  for (int i = 0;
       i < SHRINKS && !has_room(obstacles, traffic, outermost, ap_scale(outward, scale * width));
       i++) {
    scale *= SHRINK;
  }
  for (size_t lane = 0; lane < count; lane++) {
    bend_t bend = bends[order[lane].id];
    for (int i = 0; i < SHRINKS; i++, scale *= SHRINK) {
      ap_point by = ap_scale(outward, scale * (width - AP_LANE_WIDTH * (double)lane));
      if (can_move(obstacles, bend, by)) {
        ap_point *point = &bend.connector->path.items[bend.index];
        *point = ap_add(*point, by);
        break;
      }
    }
  }
}

bool ap_nudge_lanes(ap_route_obstacles *obstacles, ap_traffic *traffic, ap_connector *connectors,
                    size_t count) {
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
  if (ok && bends.count > 0) {
    ap_sort_keyed(order.items, order.count);
    for (size_t first = 0, last = 0; first < order.count; first = last) {
      double corner = order.items[first].key;
      for (; last < order.count && order.items[last].key == corner; last++) {
        order.items[last].key = bends.items[order.items[last].id].sharpness;
      }
      ap_sort_keyed(order.items + first, last - first);
      spread(obstacles, traffic, bends.items, order.items + first, last - first);
    }
  }
  free(bends.items);
  free(order.items);
  return ok;
}
