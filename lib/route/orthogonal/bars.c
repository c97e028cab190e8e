#include "route/orthogonal/bars.h"

#include "geometry/sets.h"

/* However full a channel is, its bars come no nearer than this many points to an obstacle. */
#define CONTACT 3.2
/* A bar stays within this many points of the box round its routes. */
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

bool ap_ortho_find_walls(const ap_ortho_bars *set, ap_ortho_span span, double at,
                         ap_ortho_span reach, ap_ortho_wall walls[2]) {
  ap_ortho_router *router = set->router;
  int axis = set->axis;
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

/* Joins the segments of a bus that lie on each other all the way from its end. */
static bool join_buses(const ap_ortho_router *router, uint32_t *sets) {
  AP_LIST(ap_keyed) ways = {0};
  bool ok = true;
  for (size_t id = 0; ok && id < AP_ENDS * router->segments.count; id++) {
    const ap_ortho_segment *segment = &router->segments.items[id / AP_ENDS];
    const ap_ortho_route *route = ap_route_of(router, segment);
    int end = (int)(id % AP_ENDS);
    if (route->ends[end].bus == AP_ORTHO_NONE || segment->number != 1) {
      continue;
    }
    uint64_t hash = ap_ortho_hash(ap_ortho_hash(0, route->ends[end].bus), route->ends[end].side);
    for (size_t steps = 1; ok && steps <= ap_segment_count(route); steps++) {
      size_t k = ap_segment_from(route, end, steps);
      hash = ap_ortho_hash(hash, route->at.items[k]);
      ok = AP_PUSH(&ways, (ap_keyed){ap_ortho_key(hash), id / AP_ENDS + k - 1});
    }
  }
  ap_sort_keyed(ways.items, ways.count);
  for (size_t i = 1; i < ways.count; i++) {
    if (ways.items[i].key == ways.items[i - 1].key) {
      ap_join_sets(sets, (uint32_t)ways.items[i].id, (uint32_t)ways.items[i - 1].id);
    }
  }
  free(ways.items);
  return ok;
}

/* Makes a bar of each set of joined segments. */
static bool gather_segments(ap_ortho_bars *set) {
  ap_ortho_segment *segments = set->router->segments.items;
  size_t count = set->router->segments.count;
  uint32_t *sets = ap_new(count, sizeof *sets);
  for (uint32_t i = 0; sets && i < count; i++) {
    sets[i] = i;
  }
  bool ok = sets && join_buses(set->router, sets);
  for (uint32_t i = 0; ok && i < count; i++) {
    ap_ortho_segment *own = &segments[i];
    ap_ortho_segment *first = &segments[ap_set_of(sets, i)];
    if (own != first) {
      own->bar = first->bar;
      own->next = first->next;
      first->next = own;
    } else if (own->axis == set->axis) {
      own->bar = (uint32_t)set->bars.count;
      ok = AP_PUSH(&set->order, (ap_keyed){own->at, own->bar}) &&
           AP_PUSH(&set->bars, (ap_ortho_bar){.span = own->span, .at = own->at, .segments = own});
    }
  }
  free(sets);
  return ok;
}

/* Takes in what one end of a segment means for its bar: a side to stay on, or an arm. */
static bool add_segment_end(ap_ortho_bars *set, const ap_ortho_segment *segment, int end) {
  const ap_ortho_route *route = ap_route_of(set->router, segment);
  const ap_ortho_end *own = &route->ends[end];
  ap_ortho_bar *bar = &set->bars.items[segment->bar];
  if (segment->number == ap_segment_from(route, end, 1)) {
    bar->range = ap_span_common(bar->range, own->sides[own->side].range);
    bar->ends[end] = bar->ends[end] ? bar->ends[end] : own;
    return true;
  }
  ptrdiff_t onward = end == AP_HEAD ? 1 : -1;
  const ap_ortho_segment *next = segment + onward;
  double far = (route->at.items + next->number)[onward];
  ap_ortho_arm arm = {next->at, AP_ORTHO_NONE, own->side % 2 == 0};
  if (next->number == ap_segment_from(route, end, 1)) {
    double wanted =
        ap_max(own->stub, ap_coordinate(own->label_size, !set->axis) + AP_ORTHO_LEAST_LANE);
    raise_wall(bar->walls, arm.rising,
               (ap_ortho_wall){far, wanted + AP_ORTHO_LEAST_LANE, own->stub});
  } else {
    arm.bar = next[onward].bar;
    arm.rising = far > bar->at || (far == bar->at && arm.bar > segment->bar);
  }
  bar->arm_count++;
  return AP_PUSH(&set->arms, arm);
}

/* How far across the axis a segment's arms reach at one end, or the side on which it ends there. */
static ap_ortho_span reach_of(const ap_ortho_route *route, size_t segment, int end) {
  const ap_ortho_end *own = &route->ends[end];
  return segment == ap_segment_from(route, end, 1)
             ? own->sides[own->side].range
             : ap_segment_span(route, end == AP_HEAD ? segment + 1 : segment - 1);
}

static bool measure_bar(ap_ortho_bars *set, ap_ortho_bar *bar) {
  const ap_ortho_span here = bar->range = ap_span_around(bar->at, 0);
  bool fixed = false;
  for (const ap_ortho_segment *segment = bar->segments; segment; segment = segment->next) {
    const ap_ortho_route *route = ap_route_of(set->router, segment);
    fixed |= route->fixed;
    bar->span = ap_span_union(bar->span, segment->span);
    bar->range = ap_span_union(bar->range, reach_of(route, segment->number, AP_TAIL));
    bar->range = ap_span_union(bar->range, reach_of(route, segment->number, AP_HEAD));
  }
  bar->range = ap_span_grown(bar->range, LEEWAY);
  bar->first_arm = (uint32_t)set->arms.count;
  bool ok = ap_ortho_find_walls(set, bar->span, bar->at,
                                ap_span_grown(bar->range, 2 * AP_ORTHO_LANE), bar->walls);
  for (const ap_ortho_segment *segment = bar->segments; ok && segment; segment = segment->next) {
    ok = add_segment_end(set, segment, AP_TAIL) && add_segment_end(set, segment, AP_HEAD);
  }
  ap_ortho_span room = ap_span_common(
      bar->range, (ap_ortho_span){bar->walls[0].at + CONTACT, bar->walls[1].at - CONTACT});
  bar->range = fixed || ap_span_length(room) < 0 ? here : ap_span_union(room, here);
  return ok;
}

bool ap_ortho_list_bars(ap_ortho_bars *set) {
  bool ok = ap_ortho_lay_all(set->router) && gather_segments(set);
  for (size_t i = 0; ok && i < set->bars.count; i++) {
    ok = measure_bar(set, &set->bars.items[i]);
  }
  ap_sort_keyed(set->order.items, set->order.count);
  return ok;
}
