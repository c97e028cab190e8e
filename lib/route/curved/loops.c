#include "route/curved/loops.h"

#include "geometry/overlap.h"

/* The first loop stands out this many points from its node. */
#define FIRST_REACH 18.0
/* Each further one stands out this many points from the last. */
#define NEXT_REACH 14.0
/* A loop that is short of room still stands out by an arrowhead's length. */
#define LEAST_REACH 9.0
/* Half the width of the first loop, in points. */
#define FIRST_FLARE 11.0

/* The loops on one side of a node. */
typedef struct {
  double reach; /* from the node's centre to the last loop and its label */
  size_t count;
} nest_t;

static double label_room(const ap_connector *connector, ap_point out) {
  double width = ap_extent(connector->label_size, out);
  return width > 0 ? width + 2 * AP_ROUTE_LABEL_GAP : 0;
}

/* How much of the room that a loop wants on one side is taken by other obstacles. */
static double lack_beside(ap_route_obstacles *obstacles, const ap_connector *loop,
                          ap_direction side, nest_t nest) {
  ap_point out = ap_toward_side(side);
  ap_point centre = obstacles->drawing->scene.nodes[loop->ends[AP_TAIL].node].centre;
  double wanted = nest.reach + FIRST_REACH + label_room(loop, out) + 2 * AP_ROUTE_LABEL_GAP;
  ap_point aside = ap_scale(ap_left_of(out), FIRST_FLARE);
  ap_box strip = ap_box_empty();
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = loop->ends[end].inside ? centre : loop->ends[end].pins[0].tip;
    ap_point far = ap_add(tip, ap_scale(out, wanted - ap_dot(out, ap_sub(tip, centre))));
    strip = ap_box_union(strip, ap_segment_box(ap_sub(tip, aside), ap_add(far, aside)));
  }
  ap_find_route_obstacles(obstacles, strip);
  double lack = 0;
  for (size_t i = 0; i < obstacles->found.count; i++) {
    ap_box box = obstacles->items[obstacles->found.items[i]].box;
    if (obstacles->found.items[i] < obstacles->first_label && ap_boxes_meet(box, strip) &&
        !ap_box_holds(box, (ap_box){centre, centre})) {
      lack = ap_max(lack, wanted - ap_dot(out, ap_sub(ap_box_centre(box), centre)) +
                              ap_extent(ap_box_size(box), out) / 2);
    }
  }
  return lack;
}

/* Finds the side on which the loop lacks the least room. On a tie it takes the side that dot does.
 */
static int freest_side(ap_route_obstacles *obstacles, const ap_connector *loop,
                       const nest_t *nests) {
  static const int across_rows[] = {AP_RIGHT, AP_LEFT, AP_UP, AP_DOWN};
  static const int across_columns[] = {AP_UP, AP_DOWN, AP_RIGHT, AP_LEFT};
  const int *sides = obstacles->drawing->flow.x != 0 ? across_columns : across_rows;
  int best = sides[0];
  double least = INFINITY;
  for (int i = 0; least > 0 && i < AP_DIRECTIONS; i++) {
    double lack = lack_beside(obstacles, loop, (ap_direction)sides[i], nests[sides[i]]);
    if (lack < least) {
      least = lack;
      best = sides[i];
    }
  }
  return best;
}

/* Works in a frame whose origin is the node's centre and whose x axis points out of the side. */
static bool draw_loop(const ap_route_obstacles *obstacles, ap_connector *loop, ap_point out,
                      nest_t nest) {
  size_t node = loop->ends[AP_TAIL].node;
  ap_point centre = obstacles->drawing->scene.nodes[node].centre;
  ap_point tips[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    tips[end] = ap_unrotate(ap_sub(loop->ends[end].pins[0].tip, centre), out);
  }
  double middle = (tips[AP_TAIL].y + tips[AP_HEAD].y) / 2;
  double half = fabs(tips[AP_TAIL].y - middle);
  double flare = ap_max(half, FIRST_FLARE) + AP_LANE_WIDTH * (double)nest.count;
  ap_point points[7];
  const size_t count = sizeof points / sizeof *points;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    double sign = (tips[AP_TAIL].y >= tips[AP_HEAD].y) == (end == AP_TAIL) ? 1 : -1;
    ap_point tip = tips[end];
    bool inside = loop->ends[end].inside;
    double level = middle + sign * flare;
    ap_point own[4] = {tip,
                       {tip.x + 0.6 * (nest.reach - tip.x), inside || half < 1 ? level : tip.y},
                       {nest.reach, level},
                       {nest.reach, middle}};
    for (size_t i = 0; i < 4; i++) {
      points[end == AP_HEAD ? count - 1 - i : i] = ap_add(centre, ap_rotate(own[i], out));
    }
  }
  loop->label_side = out;
  loop->drawn = true;
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ok = ap_extend_path(loop, points[i], AP_NO_CORNER);
  }
  return ok;
}

/* Starts each side's nest beyond the node and the loops that stay. */
static void start_nests(const ap_route_obstacles *obstacles, ap_bundle loops, nest_t *nests) {
  const ap_scene *scene = &obstacles->drawing->scene;
  size_t node = scene->edges[loops.edges[0].id].tail;
  ap_point centre = scene->nodes[node].centre;
  for (int side = 0; side < AP_DIRECTIONS; side++) {
    ap_point out = ap_toward_side((ap_direction)side);
    ap_point corners[4];
    ap_box_corners(obstacles->items[node].box, corners);
    double rim = -ap_lowest(corners, 4, ap_scale(out, -1));
    double reach = rim;
    size_t count = 0;
    for (size_t i = 0; i < loops.count; i++) {
      const ap_edge *kept = &scene->edges[loops.edges[i].id];
      if (!ap_bundle_connector(loops, i) && kept->piece_count > 0) {
        double own = -ap_lowest(kept->pieces[0].points, kept->pieces[0].count, ap_scale(out, -1));
        count += own > rim + LEAST_REACH / 2;
        reach = ap_max(reach, own);
      }
    }
    nests[side] = (nest_t){reach - ap_dot(out, centre), count};
  }
}

static bool has_port(const ap_route_obstacles *obstacles, const ap_connector *loop, int end) {
  return obstacles->drawing->edges[loop->edge].ends[end].port && !loop->ends[end].inside &&
         ap_is_directed(&loop->ends[end]);
}

/* Finds a side on which both of the loop's ports have a pin, and puts those pins first. Returns -1
 * if there is none. */
static int side_of_ports(const ap_route_obstacles *obstacles, ap_connector *loop) {
  static const int sides[] = {AP_RIGHT, AP_LEFT, AP_UP, AP_DOWN};
  for (int i = 0; i < AP_DIRECTIONS; i++) {
    int ends = 0;
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      ap_terminal *terminal = &loop->ends[end];
      bool found = !has_port(obstacles, loop, end);
      for (size_t k = 0; !found && k < terminal->pin_count; k++) {
        ap_pin pin = terminal->pins[k];
        found = ap_dot(pin.direction, ap_toward_side((ap_direction)sides[i])) > 0.5;
        if (found) {
          terminal->pins[k] = terminal->pins[0];
          terminal->pins[0] = pin;
        }
      }
      ends += found;
    }
    if (ends == AP_ENDS) {
      return sides[i];
    }
  }
  return -1;
}

bool ap_nest_loops(ap_route_obstacles *obstacles, ap_bundle loops) {
  nest_t nests[AP_DIRECTIONS];
  start_nests(obstacles, loops, nests);
  bool ok = true;
  for (size_t i = 0; ok && i < loops.count; i++) {
    ap_connector *loop = ap_bundle_connector(loops, i);
    if (!loop) {
      continue;
    }
    int side = has_port(obstacles, loop, AP_TAIL) || has_port(obstacles, loop, AP_HEAD)
                   ? side_of_ports(obstacles, loop)
                   : freest_side(obstacles, loop, nests);
    if (side >= 0) {
      ap_point out = ap_toward_side((ap_direction)side);
      nest_t *nest = &nests[side];
      double lack = ap_max(0, lack_beside(obstacles, loop, (ap_direction)side, *nest) -
                                  label_room(loop, out));
      nest->reach += ap_max(LEAST_REACH, (nest->count > 0 ? NEXT_REACH : FIRST_REACH) - lack);
      ok = draw_loop(obstacles, loop, out, *nest);
      nest->reach += label_room(loop, out);
      nest->count++;
    }
  }
  return ok;
}
