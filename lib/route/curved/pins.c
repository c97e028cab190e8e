#include "route/curved/pins.h"

#include "geometry/sort.h"
#include "route/shared/clip.h"

/* A route runs this far straight out of a port, if it can: enough for an arrowhead. */
#define STUB 16.0

static const ap_edge_end *wish_of(const ap_route_obstacles *obstacles,
                                  const ap_connector *connector, int end) {
  return &obstacles->drawing->edges[connector->edge].ends[end];
}

static bool has_cell(const ap_edge_end *wish) {
  return wish->port && wish->port->has_cell;
}

static const ap_route_obstacle *own_obstacle(const ap_route_obstacles *obstacles,
                                             const ap_terminal *terminal) {
  return &obstacles->items[ap_own_route_obstacle(obstacles, terminal)];
}

/* The centre of the end's cell or node. */
static ap_point aim_of(const ap_route_obstacles *obstacles, const ap_connector *connector,
                       int end) {
  const ap_edge_end *wish = wish_of(obstacles, connector, end);
  ap_point centre = obstacles->drawing->scene.nodes[connector->ends[end].node].centre;
  return has_cell(wish)
             ? ap_box_centre(ap_port_box(obstacles->drawing, connector->ends[end].node, wish->port))
             : centre;
}

/* How far a ray from inside runs to a level of the obstacle. */
static double depth_in(const ap_route_obstacle *obstacle, double level, ap_point from,
                       ap_point direction) {
  double depth = INFINITY;
  for (int face = 0; face < AP_FACES; face++) {
    double rate = ap_dot(obstacle->normals[face], direction);
    double rim = obstacle->offsets[face] + level * obstacle->margins[face];
    if (rate > 0) {
      depth = ap_min(depth, (rim - ap_dot(obstacle->normals[face], from)) / rate);
    }
  }
  return ap_max(depth, 0);
}

/* Whether a point is in the margin of a node that is not the terminal's own. */
static bool is_buried(ap_route_obstacles *obstacles, const ap_terminal *terminal, ap_point point) {
  ap_find_route_obstacles(obstacles, (ap_box){point, point});
  for (size_t i = 0; i < obstacles->found.count; i++) {
    size_t id = obstacles->found.items[i];
    const ap_route_obstacle *obstacle = &obstacles->items[id];
    ap_point centre = obstacles->drawing->scene.nodes[terminal->node].centre;
    if (id < obstacles->first_label && ap_route_obstacle_level(obstacle, point) < 1 &&
        ap_route_obstacle_level(obstacle, centre) > 0) {
      return true;
    }
  }
  return false;
}

static ap_pin directed_pin(ap_route_obstacles *obstacles, const ap_terminal *terminal, ap_point tip,
                           ap_point direction) {
  const ap_route_obstacle *own = own_obstacle(obstacles, terminal);
  double least = depth_in(own, 1, tip, direction);
  ap_pin pin = {.tip = tip, .direction = direction};
  pin.gate = ap_add(tip, ap_scale(direction, ap_max(least, STUB)));
  if (is_buried(obstacles, terminal, pin.gate)) {
    pin.gate = ap_add(tip, ap_scale(direction, least));
  }
  return pin;
}

/* A pin on the border of the end's node or cell, where the ray from the centre leaves it. */
static ap_pin pin_toward(ap_route_obstacles *obstacles, const ap_connector *connector, int end,
                         ap_point direction) {
  const ap_terminal *terminal = &connector->ends[end];
  ap_point tip = ap_border_point(obstacles->drawing, terminal->node,
                                 wish_of(obstacles, connector, end)->port, direction);
  return directed_pin(obstacles, terminal, tip, direction);
}

/* A pin on each side of the cell that lies on the node's border. */
static void add_cell_pins(ap_route_obstacles *obstacles, ap_connector *connector, int end) {
  ap_terminal *terminal = &connector->ends[end];
  const ap_route_obstacle *own = own_obstacle(obstacles, terminal);
  for (int side = AP_E; side < AP_COMPASS_POINTS; side += 2) {
    ap_pin pin = pin_toward(obstacles, connector, end, ap_compass_step((ap_compass)side));
    pin.cost = depth_in(own, 0, pin.tip, pin.direction);
    if (pin.cost <= AP_CELL_PADDING) {
      terminal->pins[terminal->pin_count++] = pin;
    }
  }
}

/* Drops the pins that other nodes cover, unless that is all of them, and puts the best first. */
static void rank_pins(ap_route_obstacles *obstacles, ap_terminal *terminal, ap_point target) {
  ap_pin pins[AP_MAX_PINS];
  ap_keyed order[AP_MAX_PINS];
  size_t open = 0;
  for (size_t i = 0; i < terminal->pin_count; i++) {
    pins[i] = terminal->pins[i];
    bool buried = is_buried(obstacles, terminal, pins[i].gate);
    order[i] = (ap_keyed){buried ? INFINITY : pins[i].cost + ap_distance(pins[i].gate, target), i};
    open += !buried;
  }
  ap_sort_keyed(order, terminal->pin_count);
  terminal->pin_count = open > 0 ? open : 1;
  for (size_t i = 0; i < terminal->pin_count; i++) {
    terminal->pins[i] = pins[order[i].id];
  }
}

static void choose_for_end(ap_route_obstacles *obstacles, ap_connector *connector, int end) {
  const ap_edge_end *wish = wish_of(obstacles, connector, end);
  ap_terminal *terminal = &connector->ends[end];
  bool at_node = terminal->cluster == AP_NONE;
  if (at_node && wish->port && wish->port->has_compass) {
    terminal->pins[terminal->pin_count++] = directed_pin(
        obstacles, terminal, ap_compass_point(obstacles->drawing, terminal->node, wish->port),
        ap_unit(ap_compass_step(wish->port->compass)));
    return;
  }
  if (at_node && wish->clipped && has_cell(wish)) {
    add_cell_pins(obstacles, connector, end);
  }
  if (terminal->pin_count == 0 || terminal->pin_count == AP_MAX_PINS) {
    ap_point aim = aim_of(obstacles, connector, end);
    terminal->inside = wish->clipped || !at_node;
    terminal->pins[0] = (ap_pin){.tip = aim, .gate = aim};
    terminal->pin_count = 1;
    return;
  }
  rank_pins(obstacles, terminal, aim_of(obstacles, connector, !end));
}

void ap_choose_pins(ap_route_obstacles *obstacles, ap_connector *connector) {
  const ap_edge *edge = &obstacles->drawing->scene.edges[connector->edge];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    connector->ends[end] = (ap_terminal){.node = ap_node_at(edge, end),
                                         .cluster = wish_of(obstacles, connector, end)->cluster};
  }
  choose_for_end(obstacles, connector, AP_TAIL);
  choose_for_end(obstacles, connector, AP_HEAD);
}

/* Gives the ends of one group a common pin. If one of the edges keeps its route, the pin is where
 * that ends. Otherwise it faces the mean direction of their other nodes. A member's id is twice its
 * edge, plus its end. */
static void join_group(ap_route_obstacles *obstacles, ap_connector *const *connectors,
                       const ap_keyed *members, size_t count) {
  const ap_drawing *drawing = obstacles->drawing;
  ap_point sum = {0, 0};
  for (size_t i = 0; i < count; i++) {
    size_t edge = members[i].id / 2;
    int end = (int)(members[i].id % 2);
    const ap_edge *line = &drawing->scene.edges[edge];
    const ap_edge_detail *detail = &drawing->edges[edge];
    ap_point centre = drawing->scene.nodes[ap_node_at(line, end)].centre;
    if (!connectors[edge] && detail->curve_count > 0) {
      sum = ap_sub(detail->curves[end ? detail->curve_count - 1 : 0].tips[end], centre);
      break;
    }
    ap_point other = drawing->scene.nodes[ap_node_at(line, !end)].centre;
    sum = ap_add(sum, ap_unit(ap_sub(other, centre)));
  }
  for (size_t i = 0; i < count; i++) {
    ap_connector *connector = connectors[members[i].id / 2];
    int end = (int)(members[i].id % 2);
    if (connector) {
      connector->ends[end].pins[0] = pin_toward(obstacles, connector, end, ap_unit(sum));
      connector->ends[end].pin_count = 1;
      connector->ends[end].inside = false;
    }
  }
}

bool ap_join_groups(ap_route_obstacles *obstacles, ap_connector *const *connectors) {
  const ap_drawing *drawing = obstacles->drawing;
  AP_LIST(ap_keyed) members = {0};
  bool ok = true;
  for (size_t id = 0; ok && id < 2 * drawing->scene.edge_count; id++) {
    const ap_edge *edge = &drawing->scene.edges[id / 2];
    const ap_edge_end *wish = &drawing->edges[id / 2].ends[id % 2];
    if (wish->group > 0 && !wish->port && wish->cluster == AP_NONE && edge->tail != edge->head) {
      double node = (double)ap_node_at(edge, (int)(id % 2));
      ok = AP_PUSH(&members, (ap_keyed){node * 0x1p32 + wish->group, id});
    }
  }
  ap_sort_keyed(members.items, members.count);
  for (size_t first = 0, length = 0; ok && first < members.count; first += length) {
    length = ap_run_length(members.items + first, members.count - first);
    if (length > 1) {
      join_group(obstacles, connectors, members.items + first, length);
    }
  }
  free(members.items);
  return ok;
}
