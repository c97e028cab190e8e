#include "route/curved/visibility.h"

#define NO_PARENT UINT32_MAX
#define TINY 1e-6

static double estimate_rest(const ap_astar *search, ap_point from) {
  const ap_terminal *head = &search->connector->ends[AP_HEAD];
  double least = INFINITY;
  for (size_t i = 0; i < head->pin_count; i++) {
    least = ap_min(least, ap_distance(from, head->pins[i].gate) + head->pins[i].cost);
  }
  return search->options.weight * least;
}

static double turn_cost(const ap_astar *search, ap_point heading, ap_point onward) {
  if (ap_is_zero(heading) || ap_is_zero(onward)) {
    return 0;
  }
  double turn = 1 - ap_dot(heading, onward);
  return turn > 2 - TINY ? INFINITY : search->options.bend_cost * turn;
}

/* The cost of a straight leg, to which `heading` is turned. */
static double leg_cost(const ap_astar *search, ap_point *heading, ap_point from, ap_point to) {
  ap_point leg = ap_sub(to, from);
  double length = ap_length(leg);
  if (length < TINY) {
    return 0;
  }
  ap_point onward = ap_scale(leg, 1 / length);
  double cost = length + turn_cost(search, *heading, onward);
  *heading = onward;
  return cost;
}

static void step_points(const ap_astar *search, ap_path_step step, ap_point points[2]) {
  points[0] = search->vertices.items[search->states.items[step.state].vertex].point;
  points[1] = search->vertices.items[step.vertex].point;
}

static void offer(ap_astar *search, ap_path_step step) {
  const ap_astar_state *state = &search->states.items[step.state];
  const ap_terminal *head = &search->connector->ends[AP_HEAD];
  ap_point points[2];
  step_points(search, step, points);
  ap_point heading = state->heading;
  step.cost = state->cost + leg_cost(search, &heading, points[0], points[1]);
  if (step.vertex < head->pin_count) {
    const ap_pin *pin = &head->pins[step.vertex];
    step.cost += pin->cost + turn_cost(search, heading, ap_scale(pin->direction, -1));
    step.estimate = step.cost;
  } else {
    step.estimate = step.cost + estimate_rest(search, points[1]);
  }
  search->failed |= step.cost < INFINITY && !ap_frontier_push(&search->frontier, step);
}

/* A taut path turns only toward the obstacle that it rounds. */
static void offer_steps(ap_astar *search, uint32_t state, uint32_t vertex) {
  const ap_astar_state *from = &search->states.items[state];
  ap_point leg =
      ap_sub(search->vertices.items[vertex].point, search->vertices.items[from->vertex].point);
  search->work++;
  if (vertex != from->vertex && from->winding * ap_cross(from->heading, leg) > -TINY) {
    offer(search, (ap_path_step){.state = state, .vertex = vertex});
  }
}

/* Offers the corners at which a line from the state touches the obstacle without entering it. */
static void try_corners(ap_astar *search, uint32_t state, const ap_known_obstacle *known) {
  const ap_vertex *corners = search->vertices.items + known->first_vertex;
  ap_point from = search->vertices.items[search->states.items[state].vertex].point;
  uint32_t count = known->vertex_count;
  double before = ap_cross(ap_sub(corners[count - 1].point, from), ap_sub(corners[0].point, from));
  for (uint32_t i = 0; i < count; i++) {
    ap_point next = corners[i + 1 < count ? i + 1 : 0].point;
    double after = ap_cross(ap_sub(corners[i].point, from), ap_sub(next, from));
    if ((before > TINY) != (after > TINY)) {
      offer_steps(search, state, known->first_vertex + i);
    }
    before = after;
  }
}

/* Adds the obstacle's corners to the graph, unless they are there, and offers them to every state.
 */
static void go_round(ap_astar *search, size_t obstacle) {
  for (size_t i = search->known.count; i-- > 0;) {
    if (search->known.items[i].obstacle == obstacle) {
      return;
    }
  }
  ap_point corners[AP_FACES];
  uint32_t faces[AP_FACES];
  double level = ap_level_for(search->obstacles, search->connector, obstacle);
  size_t count = level > 0 ? ap_route_obstacle_corners(&search->obstacles->items[obstacle], level,
                                                       corners, faces)
                           : 0;
  const ap_known_obstacle known = {(uint32_t)obstacle, (uint32_t)search->vertices.count,
                                   (uint32_t)count};
  search->failed |= count > 0 && !AP_PUSH(&search->known, known);
  for (size_t i = 0; i < count; i++) {
    search->failed |=
        !AP_PUSH(&search->vertices,
                 (ap_vertex){.point = corners[i], .corner = known.obstacle * AP_FACES + faces[i]});
  }
  for (uint32_t state = 0; count > 0 && !search->failed && state < search->states.count; state++) {
    try_corners(search, state, &known);
  }
}

static void add_state(ap_astar *search, ap_astar_state added) {
  uint32_t state = (uint32_t)search->states.count;
  if (!AP_PUSH(&search->states, added)) {
    search->failed = true;
    return;
  }
  for (uint32_t pin = 0; pin < search->connector->ends[AP_HEAD].pin_count; pin++) {
    offer_steps(search, state, pin);
  }
  for (size_t i = 0; !search->failed && i < search->known.count; i++) {
    try_corners(search, state, &search->known.items[i]);
  }
  /* A step that would turn back on itself is not offered, so it cannot reveal these. */
  for (int end = AP_TAIL; added.parent == NO_PARENT && end < AP_ENDS; end++) {
    go_round(search, ap_own_route_obstacle(search->obstacles, &search->connector->ends[end]));
  }
}

/* The state that a step leads to, and the bit for its way of arriving. */
static ap_astar_state arrival(const ap_astar *search, ap_path_step step, uint8_t *way) {
  ap_point points[2];
  step_points(search, step, points);
  ap_astar_state state = {.vertex = step.vertex,
                          .parent = step.state,
                          .cost = step.cost,
                          .heading = ap_distance(points[0], points[1]) > TINY
                                         ? ap_unit(ap_sub(points[1], points[0]))
                                         : search->states.items[step.state].heading};
  uint32_t corner = search->vertices.items[step.vertex].corner;
  if (corner != AP_NO_CORNER) {
    ap_point inside = search->obstacles->items[corner / AP_FACES].inside;
    state.winding = copysign(1, ap_cross(state.heading, ap_sub(inside, points[1])));
  }
  *way = state.winding > 0 ? 1 : 2;
  return state;
}

/* Puts the step back with its true cost if it is clear. */
static void check(ap_astar *search, ap_path_step step) {
  ap_traffic *traffic = search->options.traffic;
  ap_point points[2];
  step_points(search, step, points);
  size_t obstacle =
      ap_first_route_obstacle(search->obstacles, search->connector, points[0], points[1]);
  if (obstacle != AP_NONE) {
    go_round(search, obstacle);
    return;
  }
  double extra = traffic ? ap_traffic_cost(traffic, points[0], points[1]) : 0;
  step.cost += extra;
  step.estimate += extra;
  step.checked = true;
  search->failed |= !ap_frontier_push(&search->frontier, step);
}

/* Appends the path that leads to a state. */
static void trace(ap_astar *search, ap_astar_state state, ap_connector *connector) {
  if (state.parent != NO_PARENT) {
    trace(search, search->states.items[state.parent], connector);
  } else {
    ap_terminal *tail = &connector->ends[AP_TAIL];
    ap_take_pin(tail, state.vertex - connector->ends[AP_HEAD].pin_count);
    search->failed |=
        ap_is_directed(tail) && !ap_extend_path(connector, tail->pins[0].tip, AP_NO_CORNER);
  }
  const ap_vertex *vertex = &search->vertices.items[state.vertex];
  search->failed |= !ap_extend_path(connector, vertex->point, vertex->corner);
}

static void start(ap_astar *search) {
  const ap_terminal *tail = &search->connector->ends[AP_TAIL];
  const ap_terminal *head = &search->connector->ends[AP_HEAD];
  search->vertices.count = search->known.count = search->states.count = search->frontier.count = 0;
  search->work = 0;
  for (int end = AP_HEAD; end >= AP_TAIL; end--) {
    const ap_terminal *terminal = &search->connector->ends[end];
    for (size_t i = 0; i < terminal->pin_count; i++) {
      search->failed |= !AP_PUSH(
          &search->vertices, (ap_vertex){.point = terminal->pins[i].gate, .corner = AP_NO_CORNER});
    }
  }
  for (size_t i = 0; !search->failed && i < tail->pin_count; i++) {
    add_state(search, (ap_astar_state){.vertex = (uint32_t)(head->pin_count + i),
                                       .parent = NO_PARENT,
                                       .cost = tail->pins[i].cost,
                                       .heading = tail->pins[i].direction});
  }
}

static size_t work_done(const ap_astar *search) {
  const ap_traffic *traffic = search->options.traffic;
  return search->work + search->obstacles->work + (traffic ? traffic->work : 0);
}

bool ap_find_path(ap_astar *search, ap_connector *connector, ap_astar_options options) {
  search->connector = connector;
  search->options = options;
  start(search);
  size_t before = work_done(search);
  while (!search->failed && search->frontier.count > 0 &&
         work_done(search) - before < options.budget) {
    ap_path_step step = ap_frontier_pop(&search->frontier);
    uint8_t way = 0;
    ap_astar_state state = arrival(search, step, &way);
    if (search->vertices.items[step.vertex].reached & way) {
      continue;
    }
    if (!step.checked) {
      check(search, step);
    } else if (step.vertex < connector->ends[AP_HEAD].pin_count) {
      ap_terminal *head = &connector->ends[AP_HEAD];
      trace(search, state, connector);
      ap_take_pin(head, state.vertex);
      search->failed |=
          ap_is_directed(head) && !ap_extend_path(connector, head->pins[0].tip, AP_NO_CORNER);
      return !search->failed;
    } else {
      search->vertices.items[step.vertex].reached |= way;
      add_state(search, state);
    }
  }
  return false;
}

void ap_astar_free(ap_astar *search) {
  free(search->vertices.items);
  free(search->known.items);
  free(search->states.items);
  free(search->frontier.items);
}
