#include "edit/free/anchors.h"

#include "geometry/sort.h"

/* The edge of a drawing that has none, in points: Graphviz's default `len`. */
#define DEFAULT_EDGE 72.0
/* Bodies two edges away together weigh this share of one neighbour: they choose among positions
 * that suit the neighbours equally, and cannot pull the body off those. */
#define SECOND_SHARE 0.15
/* Two edges in a row are seldom in line. */
#define SECOND_STRETCH 0.9

/* Writes the placed edges' lengths, or if `advancing` their progress along the flow if any. */
static size_t measure_edges(const ap_insertion *insertion, bool advancing, double *values) {
  const ap_layout *layout = &insertion->layout;
  size_t count = 0;
  for (size_t i = 0; i < layout->spring_count; i++) {
    const ap_body *tail = &layout->bodies[layout->springs[i].tail];
    const ap_body *head = &layout->bodies[layout->springs[i].head];
    ap_point span = ap_sub(head->centre, tail->centre);
    values[count] = advancing ? ap_dot(span, insertion->flow) : ap_length(span);
    count += tail->fixed && head->fixed && values[count] > 1;
  }
  return count;
}

/* Whether most placed bodies are level with another. */
static bool has_levels(const ap_insertion *insertion, double *values) {
  size_t count = 0;
  for (size_t i = 0; i < insertion->layout.body_count; i++) {
    values[count] = round(ap_dot(insertion->layout.bodies[i].centre, insertion->flow) * 4);
    count += insertion->layout.bodies[i].fixed;
  }
  return 4 * ap_sort_distinct(values, count) <= 3 * count;
}

bool ap_measure_layout(ap_insertion *insertion) {
  size_t count = insertion->layout.body_count + insertion->layout.spring_count;
  double *values = ap_arena_new(&insertion->arena, count, sizeof *values);
  if (insertion->arena.failed) {
    return false;
  }
  size_t edges = measure_edges(insertion, false, values);
  insertion->typical = edges > 0 ? ap_quantile(values, edges, 0.5) : DEFAULT_EDGE;
  bool levels = has_levels(insertion, values);
  size_t advancing = measure_edges(insertion, true, values);
  if (advancing > 0 && (double)advancing >= (levels ? 0.55 : 0.95) * (double)edges) {
    insertion->rank_gap = ap_quantile(values, advancing, 0.25);
  }
  return true;
}

static double level_of(const ap_insertion *insertion, size_t body) {
  return ap_dot(insertion->layout.bodies[body].centre, insertion->flow);
}

/* The level after all the body's placed tails and before all its placed heads, or between them. */
static double wanted_level(const ap_insertion *insertion, size_t body) {
  double after = -INFINITY;
  double before = INFINITY;
  for (size_t i = insertion->edges.first[body]; i < insertion->edges.first[body + 1]; i++) {
    size_t other = ap_other_end(&insertion->edges, body, i);
    if (insertion->layout.bodies[other].fixed && ap_spring_at(&insertion->edges, i)->head == body) {
      after = ap_max(after, level_of(insertion, other));
    } else if (insertion->layout.bodies[other].fixed) {
      before = ap_min(before, level_of(insertion, other));
    }
  }
  if (before - after > 0 && before - after < 1.5 * insertion->rank_gap) {
    return (before + after) / 2;
  }
  double level = after > -INFINITY ? after + insertion->rank_gap : before - insertion->rank_gap;
  double nearest = level;
  double least = insertion->rank_gap / 3;
  for (size_t i = 0; i < insertion->layout.body_count; i++) { /* ranks differ in height: join one */
    if (insertion->layout.bodies[i].fixed && fabs(level_of(insertion, i) - level) < least) {
      nearest = level_of(insertion, i);
      least = fabs(nearest - level);
    }
  }
  return nearest;
}

/* True the first time that a placed body is met on behalf of `body`. */
static bool first_visit(ap_insertion *insertion, size_t body, size_t met) {
  bool first = insertion->layout.bodies[met].fixed && insertion->visited[met] != body + 1;
  insertion->visited[met] = (uint32_t)body + 1;
  return first;
}

static double length_of(const ap_insertion *insertion, size_t index) {
  double given = ap_spring_at(&insertion->edges, index)->length;
  return given > 0 ? given : insertion->typical;
}

static void add_second_neighbours(ap_insertion *insertion, size_t body, ap_anchors *anchors) {
  for (size_t i = insertion->edges.first[body]; i < insertion->edges.first[body + 1]; i++) {
    size_t near = ap_other_end(&insertion->edges, body, i);
    for (size_t k = insertion->edges.first[near];
         k < insertion->edges.first[near + 1] && anchors->count < AP_MAX_NODE_ANCHORS; k++) {
      size_t far = ap_other_end(&insertion->edges, near, k);
      if (first_visit(insertion, body, far)) {
        ap_add_anchor(anchors, insertion->layout.bodies[far].centre,
                      SECOND_STRETCH * (length_of(insertion, i) + length_of(insertion, k)),
                      SECOND_SHARE / insertion->typical);
      }
    }
  }
  for (size_t i = anchors->neighbour_count; i < anchors->count; i++) {
    anchors->items[i].weight /= (double)(anchors->count - anchors->neighbour_count);
  }
}

void ap_find_anchors(ap_insertion *insertion, size_t body, ap_anchors *anchors) {
  const ap_body *bodies = insertion->layout.bodies;
  size_t first = insertion->edges.first[body];
  size_t end = insertion->edges.first[body + 1];
  bool joined = false;
  *anchors = (ap_anchors){0};
  for (size_t i = first; i < end; i++) {
    bool placed = bodies[ap_other_end(&insertion->edges, body, i)].fixed;
    joined |= placed;
    anchors->measured |= placed && ap_spring_at(&insertion->edges, i)->length > 0;
  }
  anchors->ranked = joined && insertion->rank_gap > 0 && !anchors->measured;
  double level = anchors->ranked ? wanted_level(insertion, body) : 0;
  for (size_t i = first; i < end && anchors->count < AP_MAX_NODE_ANCHORS; i++) {
    size_t other = ap_other_end(&insertion->edges, body, i);
    if (first_visit(insertion, body, other)) {
      double distance = anchors->ranked ? ap_max(fabs(level_of(insertion, other) - level),
                                                 insertion->rank_gap / 2)
                                        : length_of(insertion, i);
      ap_add_anchor(anchors, bodies[other].centre, distance, 1 / insertion->typical);
    }
  }
  anchors->neighbour_count = anchors->count;
  if (anchors->ranked) {
    ap_add_rank_anchor(anchors, insertion->flow, level, 1 / insertion->typical);
  } else if (joined) {
    add_second_neighbours(insertion, body, anchors);
  }
}
