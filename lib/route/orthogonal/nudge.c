#include "route/orthogonal/nudge.h"

#include "geometry/sort.h"
#include "route/orthogonal/gaps.h"

/* A detour passes this far from what it goes round. */
#define DETOUR 16.0

typedef struct {
  ap_ortho_router *router;
  ap_ortho_bars set;
  ap_axis spacing;        /* an item for each bar */
  AP_LIST(ap_keyed) ends; /* by port and side; the id is twice the bar's rank, plus the end */
} nudger_t;

static const ap_ortho_member *members_of(const nudger_t *nudger, uint32_t bar, size_t *count) {
  const ap_ortho_bar_detail *detail = &nudger->set.details.items[bar];
  *count = detail->member_count;
  return &nudger->set.members.items[detail->first_member];
}

/* The end of a member that lies on the bar, or NULL. */
static ap_ortho_end *end_on(const nudger_t *nudger, uint32_t bar, int end) {
  size_t count;
  const ap_ortho_member *members = members_of(nudger, bar, &count);
  for (size_t i = 0; i < count; i++) {
    ap_ortho_route *route = &nudger->router->routes.items[members[i].route];
    if (members[i].number == ap_segment_from(route, end, 1)) {
      return &route->ends[end];
    }
  }
  return NULL;
}

static bool list_ends(nudger_t *nudger) {
  nudger->ends.count = 0;
  bool ok = true;
  for (size_t id = 0; ok && id < AP_ENDS * nudger->set.order.count; id++) {
    const ap_ortho_end *end =
        end_on(nudger, nudger->set.order.items[id / AP_ENDS], (int)(id % AP_ENDS));
    ok = !end ||
         AP_PUSH(&nudger->ends, (ap_keyed){(double)end->port * AP_ORTHO_SIDES + end->side, id});
  }
  ap_sort_keyed(nudger->ends.items, nudger->ends.count);
  return ok;
}

static uint32_t bar_of_end(const nudger_t *nudger, const ap_keyed *end) {
  return nudger->set.order.items[end->id / AP_ENDS];
}

static ap_ortho_span home_of(const nudger_t *nudger, const ap_keyed *listed) {
  const ap_ortho_end *end = end_on(nudger, bar_of_end(nudger, listed), (int)(listed->id % AP_ENDS));
  return end->sides[end->side].home;
}

static bool is_settled(const ap_axis_item *item) {
  return item->range.low == item->range.high;
}

/* A straight edge has two ends to suit. It suits the one with less room for each end on its side,
 * where being off centre shows more, if it can. `room` holds that of the end that it suits. */
static void wish_straight(nudger_t *nudger, const ap_keyed *ends, size_t count, double *room) {
  ap_ortho_span home = home_of(nudger, ends);
  for (size_t i = 0; i < count; i++) {
    uint32_t bar = bar_of_end(nudger, &ends[i]);
    if (!end_on(nudger, bar, !(ends[i].id % AP_ENDS))) {
      continue;
    }
    ap_axis_item *item = &nudger->spacing.items.items[bar];
    double even = home.low + ap_span_length(home) * (double)(i + 1) / (double)(count + 1);
    ap_ortho_span range = {item->range.low, item->range.high};
    bool possible = ap_span_holds(range, even);
    double own_room = possible ? ap_span_length(home) * (double)count : INFINITY;
    if (isnan(item->wish) || own_room < room[bar]) {
      item->wish = possible ? even : ap_span_middle(range);
      room[bar] = own_room;
    } else if (possible && own_room == room[bar]) {
      item->wish = count > 1 ? (item->wish + even) / 2 : item->wish;
    }
  }
}

/* Spaces the other ends evenly between those that are settled. */
static void wish_even(nudger_t *nudger, const ap_keyed *ends, size_t count) {
  ap_axis_item *items = nudger->spacing.items.items;
  ap_ortho_span home = home_of(nudger, ends);
  double low = home.low;
  for (size_t i = 0; i < count; i++) {
    end_on(nudger, bar_of_end(nudger, &ends[i]), (int)(ends[i].id % AP_ENDS))->neighbours =
        count - 1;
  }
  for (size_t first = 0, end = 0; first < count; first = ++end) {
    while (end < count && !is_settled(&items[bar_of_end(nudger, &ends[end])])) {
      end++;
    }
    double high = end < count ? items[bar_of_end(nudger, &ends[end])].range.low : home.high;
    for (size_t i = first; i < end; i++) {
      items[bar_of_end(nudger, &ends[i])].wish =
          low + (high - low) * (double)(i - first + 1) / (double)(end - first + 1);
    }
    low = high;
  }
}

static bool settle_ends(nudger_t *nudger) {
  double *room = ap_new(nudger->set.bars.count, sizeof *room);
  bool ok = room && list_ends(nudger);
  const ap_keyed *ends = nudger->ends.items;
  for (int straight = 1; ok && straight >= 0; straight--) {
    for (size_t first = 0, end = 0; first < nudger->ends.count; first = end) {
      while (end < nudger->ends.count && ends[end].key == ends[first].key) {
        end++;
      }
      if (straight) {
        wish_straight(nudger, ends + first, end - first, room);
      } else {
        wish_even(nudger, ends + first, end - first);
      }
    }
    ap_grant_wishes(&nudger->spacing);
  }
  free(room);
  return ok;
}

/* A step between two arms lies in the middle of its channel, and a detour close to its obstacle. */
static double wish_between(const nudger_t *nudger, uint32_t number) {
  const ap_ortho_bar *bar = &nudger->set.bars.items[number];
  const ap_ortho_wall *walls = nudger->set.details.items[number].walls;
  ap_ortho_span channel = {walls[0].at, walls[1].at};
  bool leads[2] = {false, false};
  for (uint32_t i = 0; i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &nudger->set.arms.items[bar->first_arm + i];
    leads[arm->rising] = true;
    if (arm->bar != AP_ORTHO_NONE) {
      double far = nudger->spacing.items.items[arm->bar].at;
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

static void settle_rest(nudger_t *nudger, bool labels) {
  for (uint32_t i = 0; i < nudger->set.bars.count; i++) {
    ap_axis_item *item = &nudger->spacing.items.items[i];
    if ((nudger->set.details.items[i].member_count == 0) == labels) {
      item->wish = is_settled(item) ? item->range.low : wish_between(nudger, i);
    }
  }
  ap_grant_wishes(&nudger->spacing);
}

static void move_bars(nudger_t *nudger) {
  int across = !nudger->set.axis;
  for (uint32_t i = 0; i < nudger->set.bars.count; i++) {
    double at = nudger->spacing.items.items[i].at;
    ap_point by = ap_point_on(across, at - nudger->set.bars.items[i].at, 0);
    size_t count;
    const ap_ortho_member *members = members_of(nudger, i, &count);
    if (count == 0) {
      ap_ortho_label *label =
          &nudger->router->routes.items[nudger->set.details.items[i].label].label;
      label->box = ap_box_moved(label->box, by);
    }
    for (size_t k = 0; k < count; k++) {
      ap_ortho_route *route = &nudger->router->routes.items[members[k].route];
      route->at.items[members[k].number] = at;
      if (route->label.segment == members[k].number) {
        route->label.box = ap_box_moved(route->label.box, by);
      }
    }
  }
}

static void mark_cramped(nudger_t *nudger, uint32_t bar) {
  size_t count;
  const ap_ortho_member *members = members_of(nudger, bar, &count);
  for (size_t i = 0; i < count; i++) {
    nudger->router->routes.items[members[i].route].cramped |= 1U << members[i].number % 32;
  }
}

static void find_cramped(nudger_t *nudger) {
  const ap_axis_item *items = nudger->spacing.items.items;
  for (size_t i = 0; i < nudger->spacing.gaps.count; i++) {
    const ap_axis_gap *gap = &nudger->spacing.gaps.items[i];
    if (gap->low != AP_WALL && gap->high != AP_WALL &&
        items[gap->high].at - items[gap->low].at < ap_min(gap->least, AP_ORTHO_LEAST_LANE) - 0.01) {
      mark_cramped(nudger, gap->low);
      mark_cramped(nudger, gap->high);
    }
  }
}

static bool nudge_axis(nudger_t *nudger, int axis) {
  if (!ap_ortho_list_bars(&nudger->set, nudger->router, axis) ||
      !ap_ortho_order_bars(&nudger->set) ||
      !ap_ortho_list_gaps(&nudger->spacing, &nudger->set, nudger->router)) {
    return false;
  }
  ap_fit_gaps(&nudger->spacing);
  if (!settle_ends(nudger)) {
    return false;
  }
  settle_rest(nudger, false);
  settle_rest(nudger, true);
  move_bars(nudger);
  find_cramped(nudger);
  return true;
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
  nudger_t nudger = {.router = router};
  measure_stubs(router);
  for (size_t i = 0; i < router->routes.count; i++) {
    router->routes.items[i].cramped = 0;
  }
  /* Most ends run along the flow, and where they settle decides which other segments overlap. */
  int first = router->drawing->flow.x == 0;
  bool ok = nudge_axis(&nudger, first) && nudge_axis(&nudger, !first);
  ap_ortho_free_bars(&nudger.set);
  ap_axis_free(&nudger.spacing);
  free(nudger.ends.items);
  return ok && ap_ortho_lay_all(router);
}
