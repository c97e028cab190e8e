#include "route/channels.h"

#include "core/sort.h"

#define SPACING 10.0
/* How far a segment may move, and how far it stands off an obstacle that it goes round. */
#define REACH 90.0
#define STAND_OFF 10.0
/* The share of a margin that a segment leaves free, and the gap to a border that it crosses. */
#define KEPT_MARGIN 0.7
#define BORDER_GAP 4.0
/* The room for an arrowhead between a bend and a node. */
#define ARROW_ROOM 13.0
/* Segments whose wanted places are closer than this are ordered by where they turn. */
#define ORDER_BIAS 12.0
#define TINY 1e-3
enum { SQUEEZES = 9, MOST_NEIGHBOURS = 96 };

/* All in a frame in which the segment runs along y and moves along x. */
typedef struct {
  ap_point *points; /* its two, in the path; NULL if it is another route's and stays */
  ap_box room;      /* where it may lie */
  double wanted;
  double gap;       /* that it keeps to its neighbours */
  double bounds[2]; /* its lowest and highest place that leaves room for them */
  double places[2];
} segment_t;

typedef struct {
  uint32_t ranks[2]; /* the lower first */
} pair_t;

typedef struct {
  ap_route_obstacles *obstacles;
  bool transposed;
  AP_LIST(segment_t) segments;
  AP_LIST(ap_keyed) order;
  AP_LIST(pair_t) pairs; /* of neighbours, by the lower's rank in the order */
  ap_index index;
  ap_ids found;
} nudger_t;

static ap_point framed(const nudger_t *nudger, ap_point point) {
  return nudger->transposed ? (ap_point){point.y, point.x} : point;
}

static ap_box framed_box(const nudger_t *nudger, ap_box box) {
  return (ap_box){framed(nudger, box.min), framed(nudger, box.max)};
}

static ap_box own_box(const nudger_t *nudger, const ap_terminal *terminal) {
  return framed_box(
      nudger, nudger->obstacles->items[ap_own_route_obstacle(nudger->obstacles, terminal)].box);
}

static bool in_line(ap_point a, ap_point b, ap_point c) {
  return (fabs(a.x - b.x) < TINY && fabs(b.x - c.x) < TINY) ||
         (fabs(a.y - b.y) < TINY && fabs(b.y - c.y) < TINY);
}

static void drop_straight_points(ap_connector *connector) {
  ap_point *points = connector->path.items;
  size_t kept = 0;
  for (size_t i = 0; i < connector->path.count; i++) {
    while (kept >= 2 && in_line(points[kept - 2], points[kept - 1], points[i])) {
      kept--;
    }
    points[kept++] = points[i];
  }
  connector->path.count = connector->corners.count = kept;
}

/* Keeps a segment at `x` from coming within `gap` of `wall`, unless it is nearer already. */
static void stop_at(ap_box *room, double x, double wall, double gap) {
  if (wall < x) {
    room->min.x = ap_max(room->min.x, ap_min(x, wall + gap));
  } else {
    room->max.x = ap_min(room->max.x, ap_max(x, wall - gap));
  }
}

static void stop_at_obstacles(const nudger_t *nudger, const ap_connector *connector, double x,
                              ap_box *room) {
  ap_route_obstacles *obstacles = nudger->obstacles;
  ap_find_route_obstacles(obstacles, framed_box(nudger, *room));
  for (size_t i = 0; i < obstacles->found.count; i++) {
    size_t id = obstacles->found.items[i];
    const ap_route_obstacle *obstacle = &obstacles->items[id];
    ap_box box = framed_box(nudger, obstacle->box);
    const double *margins = obstacle->margins;
    ap_box kept = framed_box(
        nudger, (ap_box){ap_sub(obstacle->box.min,
                                ap_scale((ap_point){margins[AP_W], margins[AP_S]}, KEPT_MARGIN)),
                         ap_add(obstacle->box.max,
                                ap_scale((ap_point){margins[AP_E], margins[AP_N]}, KEPT_MARGIN))});
    if (ap_box_overlap(kept, *room).y <= 0) {
      continue;
    }
    bool own = id == connector->ends[AP_TAIL].node || id == connector->ends[AP_HEAD].node;
    if (x <= box.min.x || x >= box.max.x) {
      double margin = x < box.max.x ? box.min.x - kept.min.x : kept.max.x - box.max.x;
      stop_at(room, x, x < box.max.x ? box.min.x : box.max.x, margin);
    } else if (!own) {
      stop_at(room, x, box.min.x, BORDER_GAP);
      stop_at(room, x, box.max.x, BORDER_GAP);
    }
  }
}

/* Leaves the last segment long enough for an arrowhead, if that takes no more than half the room.
 */
static void spare_arrow(const nudger_t *nudger, const ap_terminal *terminal, ap_box *room) {
  const ap_pin *pin = &terminal->pins[0];
  ap_box box = own_box(nudger, terminal);
  double middle = ap_box_centre(*room).x;
  if (framed(nudger, pin->direction).x > 0) {
    room->min.x = ap_clamp(box.max.x + ARROW_ROOM, room->min.x, middle);
  } else {
    room->max.x = ap_clamp(box.min.x - ARROW_ROOM, middle, room->max.x);
  }
}

/* What lies inside its own node is cut off later, and is in no other segment's way. */
static void start_at_rim(const nudger_t *nudger, const ap_terminal *terminal, ap_box *room) {
  ap_box box = own_box(nudger, terminal);
  if (framed(nudger, terminal->pins[0].direction).y > 0) {
    room->min.y = ap_clamp(box.max.y, room->min.y, room->max.y);
  } else {
    room->max.y = ap_clamp(box.min.y, room->min.y, room->max.y);
  }
}

static bool add_segment(nudger_t *nudger, segment_t segment, double bias) {
  double key = ap_clamp(segment.wanted + bias, segment.room.min.x + TINY * (bias / ORDER_BIAS + 1),
                        segment.room.max.x + TINY * (bias / ORDER_BIAS - 1));
  segment.gap = SPACING;
  return AP_PUSH(&nudger->order, (ap_keyed){key, nudger->segments.count}) &&
         AP_PUSH(&nudger->segments, segment);
}

/* To cross less, a segment lies toward the side that its ends turn to, the shorter the more so.
 * Those that turn both ways are ordered as the steps of a stair. */
static double order_bias(const double turns[AP_ENDS], double from, double to) {
  double side = turns[AP_TAIL] + turns[AP_HEAD];
  if (side != 0) {
    return copysign(ORDER_BIAS * (1 - 0.1 * atan(fabs(to - from) / 1e3)), side);
  }
  return -turns[to > from ? AP_HEAD : AP_TAIL] * atan((from + to) / 1e4);
}

static bool add_movable(nudger_t *nudger, const ap_connector *connector, size_t index) {
  ap_point *points = connector->path.items + index;
  ap_point from = framed(nudger, points[0]);
  ap_point to = framed(nudger, points[1]);
  double x = from.x;
  ap_box room = {{x - REACH, ap_min(from.y, to.y)}, {x + REACH, ap_max(from.y, to.y)}};
  /* How many segments lie beyond this one toward each end, and which way the next one turns. */
  const size_t beyond[AP_ENDS] = {index, connector->path.count - 2 - index};
  double turns[AP_ENDS] = {0, 0};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_pin *pin = &connector->ends[end].pins[0];
    if (beyond[end] == 0) {
      room.min.x = ap_max(room.min.x, x - pin->slack[0]);
      room.max.x = ap_min(room.max.x, x + pin->slack[1]);
      start_at_rim(nudger, &connector->ends[end], &room);
    } else {
      double next = framed(nudger, end == AP_HEAD ? points[2] : points[-1]).x;
      turns[end] = copysign(1, next - x);
      stop_at(&room, x, next, 0);
    }
  }
  stop_at_obstacles(nudger, connector, x, &room);
  double wanted = x;
  if (beyond[AP_TAIL] > 0 && beyond[AP_HEAD] > 0) {
    double middle = ap_box_centre(room).x;
    double off = x - turns[AP_TAIL] * STAND_OFF;
    wanted = turns[AP_TAIL] != turns[AP_HEAD] ? middle
                                              : ap_clamp(middle, ap_min(x, off), ap_max(x, off));
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      if (beyond[end] == 1 &&
          nudger->obstacles->drawing->edges[connector->edge].ends[end].glyph.count > 0) {
        spare_arrow(nudger, &connector->ends[end], &room);
      }
    }
  }
  segment_t segment = {
      .points = points, .room = room, .wanted = ap_clamp(wanted, room.min.x, room.max.x)};
  return add_segment(nudger, segment, order_bias(turns, from.y, to.y));
}

static bool runs_along(const nudger_t *nudger, const ap_point ends[2]) {
  ap_point step = framed(nudger, ap_sub(ends[1], ends[0]));
  return fabs(step.x) < TINY && fabs(step.y) >= TINY;
}

static bool list_segments(nudger_t *nudger, const ap_traffic *traffic, ap_connector *connectors,
                          size_t count) {
  bool ok = true;
  nudger->segments.count = nudger->order.count = 0;
  for (size_t i = 0; i < count; i++) {
    const ap_connector *connector = &connectors[i];
    bool moves = !connector->drawn && nudger->obstacles->drawing->edges[connector->edge].visible;
    for (size_t k = 0; ok && moves && k + 1 < connector->path.count; k++) {
      ok = !runs_along(nudger, connector->path.items + k) || add_movable(nudger, connector, k);
    }
  }
  for (size_t i = 0; ok && i < traffic->segments.count; i++) {
    const ap_traffic_segment *kept = &traffic->segments.items[i];
    if (kept->fixed && runs_along(nudger, kept->ends)) {
      ap_box room = framed_box(nudger, ap_segment_box(kept->ends[0], kept->ends[1]));
      room.max.x = room.min.x;
      ok = add_segment(nudger, (segment_t){.room = room, .wanted = room.min.x}, 0);
    }
  }
  return ok;
}

static segment_t *ranked(const nudger_t *nudger, size_t rank) {
  return &nudger->segments.items[nudger->order.items[rank].id];
}

static bool can_move(const segment_t *segment) {
  return ap_box_size(segment->room).x > TINY;
}

static bool list_pairs(nudger_t *nudger) {
  ap_index_clear(&nudger->index);
  nudger->pairs.count = 0;
  bool ok = true;
  for (uint32_t rank = 0; ok && rank < nudger->order.count; rank++) {
    ok = ap_index_add(&nudger->index, ranked(nudger, rank)->room, rank);
  }
  ok = ok && ap_index_pack(&nudger->index);
  for (uint32_t rank = 0; ok && rank < nudger->order.count; rank++) {
    const segment_t *segment = ranked(nudger, rank);
    ap_box near = ap_box_grown(segment->room, SPACING / 4);
    near.max.x += SPACING;
    ok = ap_index_find_some(&nudger->index, near, MOST_NEIGHBOURS, &nudger->found);
    for (size_t i = 0; ok && i < nudger->found.count; i++) {
      uint32_t other = nudger->found.items[i];
      ok = other <= rank || (!can_move(segment) && !can_move(ranked(nudger, other))) ||
           AP_PUSH(&nudger->pairs, (pair_t){{rank, other}});
    }
  }
  return ok;
}

/* Pushes values[0] up and values[1] down until neighbours keep their gaps. */
static void push_apart(const nudger_t *nudger, bool places) {
  size_t count = nudger->pairs.count;
  for (size_t i = 0; i < 2 * count; i++) {
    int down = i >= count;
    pair_t pair = nudger->pairs.items[down ? 2 * count - 1 - i : i];
    segment_t *low = ranked(nudger, pair.ranks[0]);
    segment_t *high = ranked(nudger, pair.ranks[1]);
    double *lower = places ? low->places : low->bounds;
    double *upper = places ? high->places : high->bounds;
    double gap = ap_min(low->gap, high->gap);
    if (down) {
      lower[1] = ap_min(lower[1], upper[1] - gap);
    } else {
      upper[0] = ap_max(upper[0], lower[0] + gap);
    }
  }
}

/* Narrows the gaps in channels that are too full, then takes the mean of two solutions: one that
 * pushes segments up from their wanted places, and one that pushes them down. */
static void place_segments(const nudger_t *nudger) {
  segment_t *first = nudger->segments.items;
  segment_t *last = first + nudger->segments.count;
  bool overfull = true;
  for (int round = 0; overfull && round < SQUEEZES; round++) {
    overfull = false;
    for (segment_t *segment = first; segment < last; segment++) {
      segment->bounds[0] = segment->room.min.x;
      segment->bounds[1] = segment->room.max.x;
    }
    push_apart(nudger, false);
    for (segment_t *segment = first; segment < last; segment++) {
      if (segment->bounds[0] > segment->bounds[1] + TINY && can_move(segment)) {
        segment->gap *= 0.75;
        overfull = true;
      }
    }
  }
  for (segment_t *segment = first; segment < last; segment++) {
    segment->places[0] = segment->places[1] =
        ap_clamp(segment->wanted, segment->bounds[0], segment->bounds[1]);
  }
  push_apart(nudger, true);
  for (segment_t *segment = first; segment < last; segment++) {
    double x = ap_clamp((segment->places[0] + segment->places[1]) / 2, segment->room.min.x,
                        segment->room.max.x);
    for (int end = 0; segment->points && end < 2; end++) {
      *(nudger->transposed ? &segment->points[end].y : &segment->points[end].x) = x;
    }
  }
}

bool ap_nudge_channels(ap_route_obstacles *obstacles, const ap_traffic *traffic,
                       ap_connector *connectors, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (!connectors[i].drawn) {
      drop_straight_points(&connectors[i]);
    }
  }
  /* The segments across the flow go first: their order settles that of the ends. */
  nudger_t nudger = {.obstacles = obstacles, .transposed = obstacles->drawing->flow.x == 0};
  bool ok = true;
  for (int pass = 0; ok && pass < 2; pass++, nudger.transposed = !nudger.transposed) {
    ok = list_segments(&nudger, traffic, connectors, count);
    if (ok && nudger.order.count > 0) {
      ap_sort_keyed(nudger.order.items, nudger.order.count);
      ok = list_pairs(&nudger);
      place_segments(&nudger);
    }
  }
  free(nudger.segments.items);
  free(nudger.order.items);
  free(nudger.pairs.items);
  free(nudger.found.items);
  ap_index_free(&nudger.index);
  return ok;
}
