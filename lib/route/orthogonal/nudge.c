#include "route/orthogonal/nudge.h"

#include "route/orthogonal/gaps.h"
#include "route/orthogonal/order.h"

/* A detour passes this many points from what it goes round. */
#define DETOUR 16.0

/* An end, among those that share a port and a side. */
typedef struct {
  ap_axis_item *item; /* of its bar */
  ap_ortho_span home;
  double *room; /* NULL unless the bar is a whole edge: see wish_straight */
} placed_end_t;

static bool is_settled(const ap_axis_item *item) {
  return item->range.low == item->range.high;
}

/* A straight edge has two ends to suit. It suits the one with less room for each end on its side,
 * where being off centre shows more, if it can. `room` holds that of the end that it suits. */
static void wish_straight(const placed_end_t *ends, size_t count) {
  ap_ortho_span home = ends->home;
  for (size_t i = 0; i < count; i++) {
    ap_axis_item *item = ends[i].item;
    double *room = ends[i].room;
    double even = home.low + ap_span_length(home) * (double)(i + 1) / (double)(count + 1);
    ap_ortho_span range = {item->range.low, item->range.high};
    bool possible = ap_span_holds(range, even);
    double own_room = possible ? ap_span_length(home) * (double)count : INFINITY;
    if (room && (isnan(item->wish) || own_room < *room)) {
      item->wish = possible ? even : ap_span_middle(range);
      *room = own_room;
    } else if (room && possible && own_room == *room && count > 1) {
      item->wish = (item->wish + even) / 2;
    }
  }
}

/* Spaces the other ends evenly between those that are settled. */
static void wish_even(const placed_end_t *ends, size_t count) {
  double low = ends->home.low;
  for (size_t first = 0, end = 0; first < count; first = ++end) {
    while (end < count && !is_settled(ends[end].item)) {
      end++;
    }
    double high = end < count ? ends[end].item->range.low : ends->home.high;
    for (size_t i = first; i < end; i++) {
      ends[i].item->wish = low + (high - low) * (double)(i - first + 1) / (double)(end - first + 1);
    }
    low = high;
  }
}

static bool settle_ends(const ap_ortho_bars *set, ap_axis *spacing) {
  ap_arena arena = {0};
  /* By port and side. An id is twice the bar's rank, plus the end. */
  ap_keyed *keys = ap_arena_new(&arena, AP_ENDS * set->bars.count, sizeof *keys);
  placed_end_t *ends = ap_arena_new(&arena, AP_ENDS * set->bars.count, sizeof *ends);
  double *rooms = ap_arena_new(&arena, set->bars.count, sizeof *rooms);
  bool ok = keys && ends && rooms;
  size_t count = 0;
  for (size_t id = 0; ok && id < AP_ENDS * set->bars.count; id++) {
    const ap_ortho_end *end = set->bars.items[set->order.items[id / AP_ENDS].id].ends[id % AP_ENDS];
    if (end) {
      keys[count++] = (ap_keyed){(double)end->port * AP_ORTHO_SIDES + end->side, id};
    }
  }
  ap_sort_keyed(keys, count);
  for (size_t i = 0; i < count; i++) {
    size_t bar = set->order.items[keys[i].id / AP_ENDS].id;
    const ap_ortho_end *const *both = set->bars.items[bar].ends;
    const ap_ortho_end *end = both[keys[i].id % AP_ENDS];
    ends[i] = (placed_end_t){&spacing->items.items[bar], end->sides[end->side].home,
                             both[AP_TAIL] && both[AP_HEAD] ? &rooms[bar] : NULL};
  }
  for (int straight = 1; straight >= 0; straight--) {
    for (size_t first = 0, length = 0; first < count; first += length) {
      length = ap_run_length(keys + first, count - first);
      (straight ? wish_straight : wish_even)(ends + first, length);
    }
    ap_grant_wishes(spacing);
  }
  ap_arena_free(&arena);
  return ok;
}

/* A step between two arms lies in the middle of its channel, and a detour close to its obstacle. */
static double wish_between(const ap_ortho_bars *set, const ap_ortho_bar *bar,
                           const ap_axis_item *items) {
  ap_ortho_span channel = {bar->walls[0].at, bar->walls[1].at};
  bool leads[2] = {false, false};
  for (uint32_t i = 0; i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &set->arms.items[bar->first_arm + i];
    leads[arm->rising] = true;
    if (arm->bar != AP_ORTHO_NONE) {
      double far = items[arm->bar].at;
      channel = ap_span_common(channel, arm->rising ? (ap_ortho_span){-INFINITY, far}
                                                    : (ap_ortho_span){far, INFINITY});
    }
  }
  if (leads[0] == leads[1]) {
    return leads[0] ? ap_span_middle(channel) : bar->at;
  }
  double distance = ap_min(DETOUR, ap_span_length(channel) / 2);
  return leads[0] ? channel.low + distance : channel.high - distance;
}

static void move_bar(const ap_ortho_bars *set, const ap_ortho_bar *bar, double at) {
  for (const ap_ortho_segment *segment = bar->segments; segment; segment = segment->next) {
    ap_ortho_route *route = ap_route_of(set->router, segment);
    route->at.items[segment->number] = at;
    if (route->label.segment == segment->number) {
      route->label.box = ap_box_moved(route->label.box, ap_point_on(set->axis, 0, at - bar->at));
    }
  }
}

static void mark_cramped(const ap_ortho_bars *set, uint32_t bar) {
  for (const ap_ortho_segment *own = set->bars.items[bar].segments; own; own = own->next) {
    ap_route_of(set->router, own)->cramped |= 1U << own->number % 32;
  }
}

static void settle_rest(const ap_ortho_bars *set, ap_axis *spacing) {
  ap_axis_item *items = spacing->items.items;
  for (size_t i = 0; i < set->bars.count; i++) {
    items[i].wish =
        is_settled(&items[i]) ? items[i].range.low : wish_between(set, &set->bars.items[i], items);
  }
  ap_grant_wishes(spacing);
  for (size_t i = 0; i < set->bars.count; i++) {
    move_bar(set, &set->bars.items[i], items[i].at);
  }
  for (size_t i = 0; i < spacing->gaps.count; i++) {
    const ap_axis_gap *gap = &spacing->gaps.items[i];
    if (gap->low != AP_WALL && gap->high != AP_WALL &&
        items[gap->high].at - items[gap->low].at < AP_ORTHO_LEAST_LANE - 0.01) {
      mark_cramped(set, gap->low);
      mark_cramped(set, gap->high);
    }
  }
}

static bool nudge_axis(ap_ortho_router *router, int axis) {
  ap_ortho_bars set = {.router = router, .axis = axis};
  ap_axis spacing = {0};
  bool ok = ap_ortho_list_bars(&set);
  if (ok) {
    ap_ortho_order(&set);
    ok = ap_ortho_list_gaps(&spacing, &set);
  }
  if (ok) {
    ap_fit_gaps(&spacing);
    ok = settle_ends(&set, &spacing);
    settle_rest(&set, &spacing);
  }
  free(set.bars.items);
  free(set.arms.items);
  free(set.order.items);
  ap_axis_free(&spacing);
  return ok;
}

/* Other routes keep clear of the arrowheads on a side. */
static void measure_stubs(ap_ortho_router *router) {
  for (size_t i = 0; i < router->obstacles.count; i++) {
    for (int side = 0; side < AP_ORTHO_SIDES; side++) {
      router->obstacles.items[i].stubs[side] = 0;
    }
  }
  for (size_t id = 0; id < AP_ENDS * router->routes.count; id++) {
    const ap_ortho_route *route = &router->routes.items[id / AP_ENDS];
    const ap_ortho_end *end = &route->ends[id % AP_ENDS];
    double *stub = &router->obstacles.items[end->obstacle].stubs[end->side];
    *stub = route->visible ? ap_max(*stub, end->stub) : *stub;
  }
}

bool ap_ortho_nudge(ap_ortho_router *router) {
  measure_stubs(router);
  for (size_t i = 0; i < router->routes.count; i++) {
    router->routes.items[i].cramped = 0;
  }
  /* Most ends run along the flow, and where they settle decides which other segments overlap. */
  int first = router->drawing->flow.x == 0;
  return nudge_axis(router, first) && nudge_axis(router, !first) && ap_ortho_lay_all(router);
}
