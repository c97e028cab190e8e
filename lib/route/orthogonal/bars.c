#include "route/orthogonal/bars.h"

#include "geometry/sets.h"
#include "geometry/sort.h"

/* However full a channel is, its bars come no nearer than this to an obstacle. */
#define CONTACT 3.2
/* A bar stays within this distance of the box round its routes. */
#define LEEWAY 60.0

static void raise_wall(ap_ortho_wall walls[2], int above, ap_ortho_wall wall) {
  ap_ortho_wall *known = &walls[above];
  double inward = above ? -1 : 1;
  double apart = inward * (wall.at - known->at);
  ap_ortho_wall nearer = apart > 0 ? wall : *known;
  const ap_ortho_wall *further = apart > 0 ? known : &wall;
  nearer.wanted = ap_max(nearer.wanted, further->wanted - fabs(apart));
  nearer.least = ap_max(nearer.least, further->least - fabs(apart));
  *known = nearer;
}

bool ap_ortho_find_walls(ap_ortho_router *router, int axis, ap_ortho_span span, double at,
                         ap_ortho_span reach, ap_ortho_wall walls[2]) {
  walls[0] = (ap_ortho_wall){-INFINITY, 0, 0};
  walls[1] = (ap_ortho_wall){INFINITY, 0, 0};
  span = ap_span_grown(span, CONTACT - 0.1);
  if (!ap_ortho_find_obstacles(router, ap_box_on(axis, span, reach))) {
    return false;
  }
  for (size_t i = 0; i < router->near_obstacles.count; i++) {
    const ap_ortho_obstacle *obstacle = &router->obstacles.items[router->near_obstacles.items[i]];
    ap_ortho_span across = ap_span_of(obstacle->box, !axis);
    double least = ap_obstacle_margin(obstacle) + 0.5;
    for (int high = 0; high < 2; high++) {
      double border = ap_span_end(across, high);
      bool faces = high ? border <= at : border >= at;
      if (faces || (obstacle->kind == AP_ORTHO_CLUSTER && ap_span_holds(across, at))) {
        double stub = faces ? obstacle->stubs[2 * !axis + high] : 0;
        raise_wall(walls, faces ? !high : high,
                   (ap_ortho_wall){border, ap_max(2 * least, stub + 1), least});
      }
    }
  }
  return true;
}

static bool number_segments(ap_ortho_bars *set, const ap_ortho_router *router) {
  set->first_segment.count = set->bar_of_segment.count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < router->routes.count; i++) {
    ok = AP_PUSH(&set->first_segment, (uint32_t)set->bar_of_segment.count);
    for (size_t k = 0; ok && k < router->routes.items[i].at.count; k++) {
      ok = AP_PUSH(&set->bar_of_segment, (uint32_t)set->bar_of_segment.count);
    }
  }
  return ok;
}

/* Joins the segments of a bus that lie on each other all the way from its end. */
static bool join_buses(ap_ortho_bars *set, const ap_ortho_router *router) {
  AP_LIST(ap_keyed) ways = {0};
  bool ok = true;
  for (size_t id = 0; ok && id < AP_ENDS * router->routes.count; id++) {
    const ap_ortho_route *route = &router->routes.items[id / AP_ENDS];
    int end = (int)(id % AP_ENDS);
    uint64_t hash = ap_ortho_hash(ap_ortho_hash(0, route->ends[end].bus), route->ends[end].side);
    size_t count = route->ends[end].bus == AP_ORTHO_NONE ? 0 : ap_segment_count(route);
    for (size_t steps = 1; ok && steps <= count; steps++) {
      size_t k = ap_segment_from(route, end, steps);
      hash = ap_ortho_hash(hash, route->at.items[k]);
      ok = AP_PUSH(&ways,
                   (ap_keyed){ap_ortho_key(hash), set->first_segment.items[id / AP_ENDS] + k});
    }
  }
  ap_sort_keyed(ways.items, ways.count);
  for (size_t i = 1; ok && i < ways.count; i++) {
    if (ways.items[i].key == ways.items[i - 1].key) {
      ap_join_sets(set->bar_of_segment.items, (uint32_t)ways.items[i].id,
                   (uint32_t)ways.items[i - 1].id);
    }
  }
  free(ways.items);
  return ok;
}

static bool is_bar(const ap_ortho_bars *set, const ap_ortho_route *route, size_t segment) {
  return route->visible && ap_segment_axis(route, segment) == set->axis;
}

static bool add_bar(ap_ortho_bars *set, double at, ap_ortho_span span, uint32_t label) {
  return AP_PUSH(&set->bars, (ap_ortho_bar){.span = span, .at = at}) &&
         AP_PUSH(&set->details, (ap_ortho_bar_detail){.label = label});
}

/* Turns the sets of segments into bars, and lists the members of each. */
static bool gather_members(ap_ortho_bars *set, const ap_ortho_router *router) {
  uint32_t *bar_of = set->bar_of_segment.items;
  for (uint32_t id = 0; id < set->bar_of_segment.count; id++) {
    bar_of[id] = ap_set_of(bar_of, id);
  }
  size_t members = 0;
  for (uint32_t i = 0; i < router->routes.count; i++) {
    const ap_ortho_route *route = &router->routes.items[i];
    for (uint32_t k = 1; k <= ap_segment_count(route); k++) {
      uint32_t id = set->first_segment.items[i] + k;
      if (!is_bar(set, route, k)) {
        continue;
      }
      bool first = bar_of[id] == id;
      bar_of[id] = first ? (uint32_t)set->bars.count : bar_of[bar_of[id]];
      if (first && !add_bar(set, route->at.items[k], ap_segment_span(route, k), AP_ORTHO_NONE)) {
        return false;
      }
      set->details.items[bar_of[id]].first_member++;
      members++;
    }
  }
  if (!AP_RESERVE(&set->members, members)) {
    return false;
  }
  for (size_t i = 0; i < set->bars.count; i++) {
    uint32_t count = set->details.items[i].first_member;
    set->details.items[i].first_member = (uint32_t)set->members.count;
    set->members.count += count;
  }
  for (uint32_t i = 0; i < router->routes.count; i++) {
    for (uint32_t k = 1; k <= ap_segment_count(&router->routes.items[i]); k++) {
      if (is_bar(set, &router->routes.items[i], k)) {
        ap_ortho_bar_detail *detail = &set->details.items[bar_of[set->first_segment.items[i] + k]];
        set->members.items[detail->first_member + detail->member_count++] = (ap_ortho_member){i, k};
      }
    }
  }
  return true;
}

/* Takes in what one member means for its bar at one of its ends: a side to stay on, or an arm. */
static bool add_member_end(ap_ortho_bars *set, const ap_ortho_router *router, uint32_t number,
                           ap_ortho_member member, int end) {
  const ap_ortho_route *route = &router->routes.items[member.route];
  const ap_ortho_end *own = &route->ends[end];
  ap_ortho_bar *bar = &set->bars.items[number];
  if (member.number == ap_segment_from(route, end, 1)) {
    bar->range = ap_span_common(bar->range, own->sides[own->side].range);
    return true;
  }
  size_t next = end == AP_HEAD ? member.number + 1 : member.number - 1;
  size_t beyond = end == AP_HEAD ? next + 1 : next - 1;
  double far = route->at.items[beyond];
  ap_ortho_arm arm = {route->at.items[next], AP_ORTHO_NONE, own->side % 2 == 0,
                      ap_ortho_is_rigid(route, next)};
  if (next == ap_segment_from(route, end, 1)) {
    double wanted =
        ap_max(own->stub, ap_coordinate(own->label_size, !set->axis) + AP_ORTHO_LEAST_LANE);
    raise_wall(set->details.items[number].walls, arm.rising,
               (ap_ortho_wall){far, wanted + AP_ORTHO_LEAST_LANE, own->stub});
  } else {
    arm.bar = set->bar_of_segment.items[set->first_segment.items[member.route] + beyond];
    arm.rising = far > bar->at || (far == bar->at && arm.bar > number);
  }
  bar->arm_count++;
  return AP_PUSH(&set->arms, arm);
}

static void keep_within_walls(ap_ortho_bar *bar, const ap_ortho_wall walls[2]) {
  bar->range =
      ap_span_common(bar->range, (ap_ortho_span){walls[0].at + CONTACT, walls[1].at - CONTACT});
  bar->range =
      ap_span_union(ap_span_length(bar->range) < 0 ? ap_span_around(bar->at, 0) : bar->range,
                    ap_span_around(bar->at, 0));
}

/* How far across the axis the arms of a segment reach. */
static ap_ortho_span reach_of(const ap_ortho_route *route, size_t segment) {
  const double *at = route->at.items;
  return ap_span_union(
      ap_span_between(at[segment], at[segment > 1 ? segment - 2 : segment]),
      ap_span_between(at[segment], at[segment < ap_segment_count(route) ? segment + 2 : segment]));
}

static bool measure_bar(ap_ortho_bars *set, ap_ortho_router *router, uint32_t number) {
  ap_ortho_bar *bar = &set->bars.items[number];
  ap_ortho_bar_detail *detail = &set->details.items[number];
  const ap_ortho_member *members = &set->members.items[detail->first_member];
  bool fixed = false;
  bar->range = ap_span_around(bar->at, 0);
  for (uint32_t i = 0; i < detail->member_count; i++) {
    const ap_ortho_route *route = &router->routes.items[members[i].route];
    fixed |= route->fixed;
    bar->span = ap_span_union(bar->span, ap_segment_span(route, members[i].number));
    bar->range = ap_span_union(bar->range, reach_of(route, members[i].number));
    if (ap_segment_count(route) == 1 || members[i].number == 1 ||
        members[i].number == ap_segment_count(route)) {
      const ap_ortho_end *end = &route->ends[members[i].number != 1];
      bar->range = ap_span_union(bar->range, end->sides[end->side].range);
    }
  }
  bar->range = ap_span_grown(bar->range, LEEWAY);
  bar->first_arm = (uint32_t)set->arms.count;
  bool ok = ap_ortho_find_walls(router, set->axis, bar->span, bar->at,
                                ap_span_grown(bar->range, 2 * AP_ORTHO_LANE), detail->walls);
  for (uint32_t i = 0; ok && i < AP_ENDS * detail->member_count; i++) {
    ok = add_member_end(set, router, number, members[i / AP_ENDS], (int)(i % AP_ENDS));
  }
  keep_within_walls(bar, detail->walls);
  bar->range = fixed ? ap_span_around(bar->at, 0) : bar->range;
  return ok;
}

static bool add_label_bar(ap_ortho_bars *set, ap_ortho_router *router, uint32_t number) {
  const ap_ortho_route *route = &router->routes.items[number];
  ap_ortho_span across = ap_span_of(route->label.box, !set->axis);
  if (!add_bar(set, ap_span_middle(across), ap_span_of(route->label.box, set->axis), number)) {
    return false;
  }
  ap_ortho_bar *bar = &set->bars.items[set->bars.count - 1];
  ap_ortho_wall *walls = set->details.items[set->bars.count - 1].walls;
  bar->range = ap_segment_span(route, route->label.segment);
  if (!ap_ortho_find_walls(router, set->axis, bar->span, bar->at,
                           ap_span_grown(bar->range, ap_span_length(across)), walls)) {
    return false;
  }
  keep_within_walls(bar, walls);
  return true;
}

bool ap_ortho_list_bars(ap_ortho_bars *set, ap_ortho_router *router, int axis) {
  set->axis = axis;
  set->bars.count = set->details.count = set->arms.count = set->members.count = 0;
  bool ok = number_segments(set, router) && join_buses(set, router) && gather_members(set, router);
  for (uint32_t i = 0; ok && i < set->bars.count; i++) {
    ok = measure_bar(set, router, i);
  }
  for (uint32_t i = 0; ok && i < router->routes.count; i++) {
    const ap_ortho_route *route = &router->routes.items[i];
    ok = route->label.segment == 0 || ap_segment_axis(route, route->label.segment) == axis ||
         add_label_bar(set, router, i);
  }
  return ok;
}

/* Two bars are in one channel if they lie beside each other and could change places. */
static bool find_channels(const ap_ortho_bars *set, uint32_t *channel_of) {
  ap_index index = {0};
  ap_ids near = {0};
  bool ok = true;
  for (uint32_t i = 0; ok && i < set->bars.count; i++) {
    channel_of[i] = i;
    ok = ap_index_add(&index, ap_box_on(0, set->bars.items[i].span, set->bars.items[i].range), i);
  }
  ok = ok && ap_index_seal(&index);
  for (uint32_t i = 0; ok && i < set->bars.count; i++) {
    const ap_ortho_bar *bar = &set->bars.items[i];
    ok = ap_index_find(&index, ap_box_on(0, ap_span_grown(bar->span, AP_ORTHO_LANE), bar->range),
                       &near);
    for (size_t k = 0; ok && k < near.count; k++) {
      ap_join_sets(channel_of, i, near.items[k]);
    }
  }
  ap_index_free(&index);
  free(near.items);
  return ok;
}

/* Gives each bar the lowest position that its range and the new order allow, as its key. Sorting
 * all bars by those keeps the order of every channel, and that of bars whose ranges are apart. */
static void order_channel(const ap_ortho_bars *set, uint32_t *bars, size_t count, ap_keyed *keys) {
  ap_ortho_channel channel = {set->bars.items, set->arms.items, AP_ORTHO_LEAST_LANE};
  ap_ortho_order(&channel, bars, count);
  double floor = -INFINITY;
  for (size_t i = 0; i < count; i++) {
    floor = ap_max(floor, set->bars.items[bars[i]].range.low);
    keys[i].key = floor;
  }
}

bool ap_ortho_order_bars(ap_ortho_bars *set) {
  size_t count = set->bars.count;
  uint32_t *channel_of = ap_new(count, sizeof *channel_of);
  uint32_t *bars = ap_new(count, sizeof *bars);
  ap_keyed *keys = ap_new(count, sizeof *keys);
  set->order.count = 0;
  bool ok = channel_of && bars && keys && AP_RESERVE(&set->order, count) &&
            find_channels(set, channel_of);
  if (ok) {
    for (size_t i = 0; i < count; i++) {
      keys[i] = (ap_keyed){set->bars.items[i].at, i};
    }
    ap_sort_keyed(keys, count);
    for (size_t i = 0; i < count; i++) {
      set->order.items[i] = (uint32_t)keys[i].id;
      keys[i] = (ap_keyed){ap_set_of(channel_of, set->order.items[i]), i};
    }
    ap_sort_keyed(keys, count);
    for (size_t i = 0; i < count; i++) {
      bars[i] = set->order.items[keys[i].id];
      keys[i].id = i;
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
      while (end < count && keys[end].key == keys[first].key) {
        end++;
      }
      order_channel(set, bars + first, end - first, keys + first);
    }
    ap_sort_keyed(keys, count);
    for (size_t i = 0; i < count; i++) {
      set->order.items[set->order.count++] = bars[keys[i].id];
    }
  }
  free(channel_of);
  free(bars);
  free(keys);
  return ok;
}

void ap_ortho_free_bars(ap_ortho_bars *set) {
  free(set->bars.items);
  free(set->details.items);
  free(set->arms.items);
  free(set->members.items);
  free(set->first_segment.items);
  free(set->bar_of_segment.items);
  free(set->order.items);
}
