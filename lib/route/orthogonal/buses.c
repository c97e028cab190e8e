#include "route/orthogonal/buses.h"

#include "geometry/sort.h"
#include "route/orthogonal/sides.h"

/* Ends that are closer than this have arrowheads that touch. */
#define ARROW_WIDTH 8.0

/* An end is numbered twice its route, plus 1 for the head. */
static ap_ortho_route *route_of(const ap_ortho_router *router, size_t id) {
  return &router->routes.items[id / AP_ENDS];
}

static ap_ortho_end *end_of(const ap_ortho_router *router, size_t id) {
  return &route_of(router, id)->ends[id % AP_ENDS];
}

static const ap_edge_end *wish_of(const ap_ortho_router *router, size_t id) {
  return ap_ortho_wish(router, route_of(router, id), (int)(id % AP_ENDS));
}

static const ap_port *port_of(const ap_ortho_router *router, size_t id) {
  return wish_of(router, id)->cluster == AP_NONE ? wish_of(router, id)->port : NULL;
}

static uint64_t hash_point(uint64_t hash, ap_point point) {
  return ap_ortho_hash(ap_ortho_hash(hash, point.x), point.y);
}

/* Tells apart the ports of all nodes. The ends with no port at one node have one key too. */
static double port_key(const ap_ortho_router *router, size_t id) {
  const ap_port *port = port_of(router, id);
  uint64_t hash = ap_ortho_hash(0, end_of(router, id)->obstacle);
  hash = ap_ortho_hash(hash, port && port->has_compass ? (int)port->compass : -1);
  return ap_ortho_key(
      port && port->has_cell ? hash_point(hash_point(hash, port->cell.min), port->cell.max) : hash);
}

/* What ends at one port must have in common to be joined, from the most to the least. */
typedef enum { BY_GROUP, BY_LOOK, BY_ARROWHEAD } joining_t;

/* 0 for an end that stays alone. */
static double bus_key(const ap_ortho_router *router, size_t id, joining_t joining) {
  const ap_ortho_route *route = route_of(router, id);
  const ap_edge_end *wish = wish_of(router, id);
  uint64_t hash = ap_ortho_hash(0, (double)(id % AP_ENDS));
  if (!route->visible ||
      (ap_ortho_is_loop(route) && port_key(router, id) == port_key(router, id ^ 1))) {
    return 0;
  }
  if (end_of(router, id)->group > 0) {
    return ap_ortho_key(ap_ortho_hash(hash, end_of(router, id)->group));
  }
  /* Where nobody asked for a bus, its arrowhead shows that two branches are not one edge. */
  if (joining == BY_GROUP || (wish->glyph.count == 0 && !port_of(router, id))) {
    return 0;
  }
  for (size_t i = 0; i < wish->glyph.count; i++) {
    hash = hash_point(hash, wish->glyph.points[i]);
  }
  return ap_ortho_key(ap_ortho_hash(hash, joining == BY_LOOK ? -1.0 - wish->look : 0));
}

/* Sorts the ends into buses, and returns how many lines then meet the port. */
static size_t sort_into_buses(const ap_ortho_router *router, ap_keyed *ends, size_t count,
                              joining_t joining) {
  for (size_t i = 0; i < count; i++) {
    ends[i].key = bus_key(router, ends[i].id, joining);
  }
  ap_sort_keyed(ends, count);
  size_t lines = 0;
  for (size_t i = 0; i < count; i++) {
    lines += route_of(router, ends[i].id)->visible &&
             (i == 0 || ends[i].key == 0 || ends[i].key != ends[i - 1].key);
  }
  return lines;
}

/* How many arrowheads fit side by side at the port: all round a node, or on one side of a cell. */
static size_t capacity_of(const ap_ortho_router *router, size_t id) {
  const ap_ortho_side *sides = end_of(router, id)->sides;
  size_t all = 0;
  size_t fewest = SIZE_MAX;
  for (int i = 0; i < AP_ORTHO_SIDES; i++) {
    size_t fit = 1 + (size_t)(ap_span_length(sides[i].range) / ARROW_WIDTH);
    all += fit;
    fewest = !isinf(sides[i].cost) && fit < fewest ? fit : fewest;
  }
  return port_of(router, id) ? fewest : all;
}

/* The side for the ends of a group: that of one that keeps its route, or else
 * the one that faces most of their other ends, along the flow if they lie in other ranks. */
static int side_of_group(const ap_ortho_router *router, const ap_keyed *members, size_t count) {
  ap_point sum = {0, 0};
  double ranks = 0;
  for (size_t i = 0; i < count; i++) {
    size_t id = members[i].id;
    if (route_of(router, id)->fixed) {
      return end_of(router, id)->side;
    }
    ranks += ap_ortho_way_along_flow(router, route_of(router, id), (int)(id % AP_ENDS));
    sum = ap_add(sum, ap_unit(ap_sub(ap_box_centre(end_of(router, id ^ 1)->box),
                                     ap_box_centre(end_of(router, id)->box))));
  }
  sum = ranks != 0 ? ap_scale(router->drawing->flow, ranks) : sum;
  int axis = fabs(sum.y) >= fabs(sum.x);
  return 2 * axis + (ap_coordinate(sum, axis) > 0);
}

/* Several buses of lanes may share a side, so nudging spaces those. */
static void join_bus(const ap_ortho_router *router, const ap_keyed *members, size_t count) {
  size_t first = members[0].id;
  bool one_side = end_of(router, first)->group > 0 && !port_of(router, first);
  int side = one_side ? side_of_group(router, members, count) : 0;
  for (size_t i = 0; i < count; i++) {
    ap_ortho_end *end = end_of(router, members[i].id);
    end->bus = (uint32_t)first;
    for (int k = 0; one_side && k < AP_ORTHO_SIDES; k++) {
      if (!router->drawing->edges[route_of(router, first)->edge].in_lane) {
        ap_ortho_narrow_side(&end->sides[k]);
      }
      end->sides[k].cost = k == side ? 0 : INFINITY;
      /* A branch meets the side that faces the bus, though another might spare it a bend, and
       * meets the middle of it, unless that takes a tiny jog. */
      ap_ortho_side *far = &end_of(router, members[i].id ^ 1)->sides[k];
      far->cost += k == (side ^ 1) ? 0 : AP_ORTHO_BEND_COST;
      far->range = ap_span_common(
          far->range,
          ap_span_around(ap_span_clamp(far->range, ap_span_middle(far->home)), AP_ORTHO_LANE));
    }
  }
}

/* Ends at a named port are joined if they look alike. Those at a node are joined only on request.
 * Where the lines would then not fit, more are joined. */
static void join_at_port(const ap_ortho_router *router, ap_keyed *ends, size_t count) {
  size_t first = ends[0].id;
  const ap_port *port = port_of(router, first);
  size_t lines = sort_into_buses(router, ends, count, port ? BY_LOOK : BY_GROUP);
  if (lines > capacity_of(router, first)) {
    sort_into_buses(router, ends, count, port ? BY_ARROWHEAD : BY_LOOK);
  }
  for (size_t i = 0; i < count; i++) {
    end_of(router, ends[i].id)->port = (uint32_t)first;
  }
  for (size_t members = 0; count > 0; ends += members, count -= members) {
    members = ap_run_length(ends, count);
    if (members > 1 && ends[0].key != 0) {
      join_bus(router, ends, members);
    }
  }
}

/* Equal for the ends that `concentrate` may join: they look alike, and their edges come to one node
 * from one side. It is 0 for an end that has a place or a label of its own. */
static double fan_key(const ap_ortho_router *router, size_t id) {
  const ap_ortho_route *route = route_of(router, id);
  const ap_ortho_end *end = end_of(router, id);
  if (!router->drawing->edges[route->edge].concentrated || !route->visible || route->fixed ||
      ap_ortho_is_loop(route) || end->group > 0 || port_of(router, id) || end->label_size.x > 0) {
    return 0;
  }
  uint64_t hash = ap_ortho_hash(ap_ortho_hash(0, end->obstacle), wish_of(router, id)->look);
  return ap_ortho_key(ap_ortho_hash(hash, side_of_group(router, &(ap_keyed){0, id}, 1)));
}

/* Each concentrated edge joins the larger of the fans at its two ends. If it joined both, a reader
 * could follow it from one bus into the other, between nodes that have no edge. */
static bool group_fans(const ap_ortho_router *router, ap_keyed *ends, size_t count) {
  ap_keyed *fans = ap_new(count, sizeof *fans); /* for each end, its fan's size and first member */
  for (size_t id = 0; id < count; id++) {
    ends[id] = (ap_keyed){fan_key(router, id), id};
  }
  ap_sort_keyed(ends, count);
  for (size_t first = 0, length = 0; fans && first < count; first += length) {
    length = ap_run_length(ends + first, count - first);
    for (size_t i = first; ends[first].key != 0 && i < first + length; i++) {
      fans[ends[i].id] = (ap_keyed){(double)length, ends[first].id};
    }
  }
  for (size_t tail = 0; fans && tail < count; tail += AP_ENDS) {
    size_t id = tail + (fans[tail + AP_HEAD].key >= fans[tail].key);
    if (fans[id].key > 1 && end_of(router, id ^ 1)->group == 0) {
      end_of(router, id)->group = UINT32_MAX - (uint32_t)fans[id].id;
    }
  }
  free(fans);
  return fans != NULL;
}

bool ap_ortho_join_ends(ap_ortho_router *router) {
  size_t count = AP_ENDS * router->routes.count;
  ap_keyed *ends = ap_new(count, sizeof *ends);
  if (!ends || !group_fans(router, ends, count)) {
    free(ends);
    return false;
  }
  for (size_t id = 0; id < count; id++) {
    ends[id] = (ap_keyed){port_key(router, id), id};
  }
  ap_sort_keyed(ends, count);
  for (size_t first = 0, length = 0; first < count; first += length) {
    length = ap_run_length(ends + first, count - first);
    join_at_port(router, ends + first, length);
  }
  free(ends);
  return true;
}
