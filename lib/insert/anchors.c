#include "insert/anchors.h"

#include "core/sort.h"

/* The edge of a drawing that has none, in points: Graphviz's default `len`. */
#define DEFAULT_EDGE 72.0
/* Bodies two edges away together weigh this share of one neighbour: they choose among places that
 * suit the neighbours equally, and cannot pull the body off those. */
#define SECOND_SHARE 0.15
/* Two edges in a row are seldom in line. */
#define SECOND_STRETCH 0.9
/* A rank weighs this much for each neighbour. */
#define RANK_WEIGHT 2.0
/* A circle this large, in points, stands for a straight line. */
#define LINE_RADIUS 1e6

static void list_springs(ap_neighbourhood *hood) {
  const ap_layout *layout = &hood->layout;
  for (size_t i = 0; i < layout->spring_count; i++) {
    hood->first_spring[layout->springs[i].tail]++;
    hood->first_spring[layout->springs[i].head]++;
  }
  for (size_t i = 1; i <= layout->body_count; i++) {
    hood->first_spring[i] += hood->first_spring[i - 1];
  }
  for (size_t i = layout->spring_count; i-- > 0;) {
    hood->springs_at[--hood->first_spring[layout->springs[i].tail]] = i;
    hood->springs_at[--hood->first_spring[layout->springs[i].head]] = i;
  }
}

/* Writes the placed edges' lengths, or if `advancing` their progress along the flow if any. */
static size_t measure_edges(const ap_neighbourhood *hood, bool advancing, double *values) {
  const ap_layout *layout = &hood->layout;
  size_t count = 0;
  for (size_t i = 0; i < layout->spring_count; i++) {
    const ap_body *tail = &layout->bodies[layout->springs[i].tail];
    const ap_body *head = &layout->bodies[layout->springs[i].head];
    ap_point span = ap_sub(head->centre, tail->centre);
    values[count] = advancing ? ap_dot(span, hood->flow) : ap_length(span);
    count += tail->fixed && head->fixed && values[count] > 1;
  }
  return count;
}

/* Whether most placed bodies are level with another. */
static bool has_levels(const ap_neighbourhood *hood, double *values) {
  size_t count = 0;
  for (size_t i = 0; i < hood->layout.body_count; i++) {
    values[count] = round(ap_dot(hood->layout.bodies[i].centre, hood->flow) * 4);
    count += hood->layout.bodies[i].fixed;
  }
  return 4 * ap_sort_distinct(values, count) <= 3 * count;
}

static void measure(ap_neighbourhood *hood, double *values) {
  size_t edges = measure_edges(hood, false, values);
  hood->typical = edges > 0 ? ap_quantile(values, edges, 0.5) : DEFAULT_EDGE;
  bool levels = has_levels(hood, values);
  size_t advancing = measure_edges(hood, true, values);
  if (advancing > 0 && (double)advancing >= (levels ? 0.55 : 0.95) * (double)edges) {
    hood->rank_gap = ap_quantile(values, advancing, 0.25);
  }
}

bool ap_survey_layout(const ap_layout *layout, ap_point flow, ap_neighbourhood *hood) {
  *hood = (ap_neighbourhood){.layout = *layout,
                             .first_spring = ap_new(layout->body_count + 1, sizeof(size_t)),
                             .springs_at = ap_new(2 * layout->spring_count, sizeof(size_t)),
                             .flow = flow,
                             .visited = ap_new(layout->body_count, sizeof(uint32_t))};
  hood->layout.bodies = ap_copy(layout->bodies, layout->body_count, sizeof(ap_body));
  hood->layout.groups = ap_copy(layout->groups, layout->group_count, sizeof(ap_group));
  double *values = ap_new(layout->body_count + layout->spring_count, sizeof *values);
  bool ok = hood->first_spring && hood->springs_at && hood->visited && hood->layout.bodies &&
            hood->layout.groups && values;
  if (ok) {
    list_springs(hood);
    measure(hood, values);
  }
  free(values);
  return ok;
}

void ap_neighbourhood_free(ap_neighbourhood *hood) {
  free(hood->layout.bodies);
  free(hood->layout.groups);
  free(hood->first_spring);
  free(hood->springs_at);
  free(hood->visited);
}

static double level_of(const ap_neighbourhood *hood, size_t body) {
  return ap_dot(hood->layout.bodies[body].centre, hood->flow);
}

/* The level after all the body's placed tails and before all its placed heads, or between them. */
static double wanted_level(const ap_neighbourhood *hood, size_t body) {
  double after = -INFINITY;
  double before = INFINITY;
  for (size_t i = hood->first_spring[body]; i < hood->first_spring[body + 1]; i++) {
    size_t other = ap_other_end(hood, body, i);
    if (hood->layout.bodies[other].fixed &&
        hood->layout.springs[hood->springs_at[i]].head == body) {
      after = ap_max(after, level_of(hood, other));
    } else if (hood->layout.bodies[other].fixed) {
      before = ap_min(before, level_of(hood, other));
    }
  }
  if (before - after > 0 && before - after < 1.5 * hood->rank_gap) {
    return (before + after) / 2;
  }
  double level = after > -INFINITY ? after + hood->rank_gap : before - hood->rank_gap;
  double nearest = level;
  double least = hood->rank_gap / 3;
  for (size_t i = 0; i < hood->layout.body_count; i++) { /* ranks differ in height: join one */
    if (hood->layout.bodies[i].fixed && fabs(level_of(hood, i) - level) < least) {
      nearest = level_of(hood, i);
      least = fabs(nearest - level);
    }
  }
  return nearest;
}

static void add_anchor(const ap_neighbourhood *hood, ap_anchors *anchors, ap_point point,
                       double distance, double share) {
  /* Near its circle, an anchor's term grows by 2 * distance for each point. */
  double weight = share / (2 * ap_max(distance, 1) * hood->typical);
  anchors->items[anchors->count++] = (ap_anchor){point, distance, weight};
}

/* True the first time that a placed body is met on behalf of `body`. */
static bool first_visit(ap_neighbourhood *hood, size_t body, size_t met) {
  bool first = hood->layout.bodies[met].fixed && hood->visited[met] != body + 1;
  hood->visited[met] = (uint32_t)body + 1;
  return first;
}

static double length_of(const ap_neighbourhood *hood, size_t index) {
  double given = hood->layout.springs[hood->springs_at[index]].length;
  return given > 0 ? given : hood->typical;
}

static void add_second_neighbours(ap_neighbourhood *hood, size_t body, ap_anchors *anchors) {
  for (size_t i = hood->first_spring[body]; i < hood->first_spring[body + 1]; i++) {
    size_t near = ap_other_end(hood, body, i);
    for (size_t k = hood->first_spring[near];
         k < hood->first_spring[near + 1] && anchors->count < AP_MAX_ANCHORS; k++) {
      size_t far = ap_other_end(hood, near, k);
      if (first_visit(hood, body, far)) {
        add_anchor(hood, anchors, hood->layout.bodies[far].centre,
                   SECOND_STRETCH * (length_of(hood, i) + length_of(hood, k)), SECOND_SHARE);
      }
    }
  }
  for (size_t i = anchors->neighbour_count; i < anchors->count; i++) {
    anchors->items[i].weight /= (double)(anchors->count - anchors->neighbour_count);
  }
}

void ap_find_anchors(ap_neighbourhood *hood, size_t body, ap_anchors *anchors) {
  const ap_body *bodies = hood->layout.bodies;
  size_t first = hood->first_spring[body];
  size_t end = hood->first_spring[body + 1];
  bool joined = false;
  *anchors = (ap_anchors){0};
  for (size_t i = first; i < end; i++) {
    bool placed = bodies[ap_other_end(hood, body, i)].fixed;
    joined |= placed;
    anchors->measured |= placed && hood->layout.springs[hood->springs_at[i]].length > 0;
  }
  anchors->ranked = joined && hood->rank_gap > 0 && !anchors->measured;
  double level = anchors->ranked ? wanted_level(hood, body) : 0;
  for (size_t i = first; i < end && anchors->count < AP_MAX_ANCHORS; i++) {
    size_t other = ap_other_end(hood, body, i);
    if (first_visit(hood, body, other)) {
      double distance = anchors->ranked
                            ? ap_max(fabs(level_of(hood, other) - level), hood->rank_gap / 2)
                            : length_of(hood, i);
      add_anchor(hood, anchors, bodies[other].centre, distance, 1);
    }
  }
  anchors->neighbour_count = anchors->count;
  if (anchors->ranked) {
    ap_point near = anchors->items[0].point;
    double back = LINE_RADIUS - (level - ap_dot(near, hood->flow));
    add_anchor(hood, anchors, ap_sub(near, ap_scale(hood->flow, back)), LINE_RADIUS,
               RANK_WEIGHT * (double)anchors->count);
  } else if (joined) {
    add_second_neighbours(hood, body, anchors);
  }
}
