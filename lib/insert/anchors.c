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

/* Writes the placed edges' lengths, or if `advancing` their progress along the flow if any. */
static size_t measure_edges(const ap_survey *survey, bool advancing, double *values) {
  const ap_layout *layout = &survey->layout;
  size_t count = 0;
  for (size_t i = 0; i < layout->spring_count; i++) {
    const ap_body *tail = &layout->bodies[layout->springs[i].tail];
    const ap_body *head = &layout->bodies[layout->springs[i].head];
    ap_point span = ap_sub(head->centre, tail->centre);
    values[count] = advancing ? ap_dot(span, survey->flow) : ap_length(span);
    count += tail->fixed && head->fixed && values[count] > 1;
  }
  return count;
}

/* Whether most placed bodies are level with another. */
static bool has_levels(const ap_survey *survey, double *values) {
  size_t count = 0;
  for (size_t i = 0; i < survey->layout.body_count; i++) {
    values[count] = round(ap_dot(survey->layout.bodies[i].centre, survey->flow) * 4);
    count += survey->layout.bodies[i].fixed;
  }
  return 4 * ap_sort_distinct(values, count) <= 3 * count;
}

static void measure(ap_survey *survey, double *values) {
  size_t edges = measure_edges(survey, false, values);
  survey->typical = edges > 0 ? ap_quantile(values, edges, 0.5) : DEFAULT_EDGE;
  bool levels = has_levels(survey, values);
  size_t advancing = measure_edges(survey, true, values);
  if (advancing > 0 && (double)advancing >= (levels ? 0.55 : 0.95) * (double)edges) {
    survey->rank_gap = ap_quantile(values, advancing, 0.25);
  }
}

bool ap_survey_layout(const ap_layout *layout, ap_point flow, ap_survey *survey) {
  *survey = (ap_survey){
      .layout = *layout, .flow = flow, .visited = ap_new(layout->body_count, sizeof(uint32_t))};
  survey->layout.bodies = ap_copy(layout->bodies, layout->body_count, sizeof(ap_body));
  survey->layout.groups = ap_copy(layout->groups, layout->group_count, sizeof(ap_group));
  double *values = ap_new(layout->body_count + layout->spring_count, sizeof *values);
  bool ok = ap_incidence_init(&survey->edges, layout) && survey->visited && survey->layout.bodies &&
            survey->layout.groups && values;
  if (ok) {
    measure(survey, values);
  }
  free(values);
  return ok;
}

void ap_survey_free(ap_survey *survey) {
  free(survey->layout.bodies);
  free(survey->layout.groups);
  ap_incidence_free(&survey->edges);
  free(survey->visited);
}

static double level_of(const ap_survey *survey, size_t body) {
  return ap_dot(survey->layout.bodies[body].centre, survey->flow);
}

/* The level after all the body's placed tails and before all its placed heads, or between them. */
static double wanted_level(const ap_survey *survey, size_t body) {
  double after = -INFINITY;
  double before = INFINITY;
  for (size_t i = survey->edges.first[body]; i < survey->edges.first[body + 1]; i++) {
    size_t other = ap_other_end(&survey->edges, body, i);
    if (survey->layout.bodies[other].fixed && ap_spring_at(&survey->edges, i)->head == body) {
      after = ap_max(after, level_of(survey, other));
    } else if (survey->layout.bodies[other].fixed) {
      before = ap_min(before, level_of(survey, other));
    }
  }
  if (before - after > 0 && before - after < 1.5 * survey->rank_gap) {
    return (before + after) / 2;
  }
  double level = after > -INFINITY ? after + survey->rank_gap : before - survey->rank_gap;
  double nearest = level;
  double least = survey->rank_gap / 3;
  for (size_t i = 0; i < survey->layout.body_count; i++) { /* ranks differ in height: join one */
    if (survey->layout.bodies[i].fixed && fabs(level_of(survey, i) - level) < least) {
      nearest = level_of(survey, i);
      least = fabs(nearest - level);
    }
  }
  return nearest;
}

void ap_add_anchor(ap_anchors *anchors, ap_point point, double distance, double slope) {
  /* Near its circle, an anchor's term grows by 2 * distance for each point. */
  anchors->items[anchors->count++] =
      (ap_anchor){point, distance, slope / (2 * ap_max(distance, 1))};
}

void ap_add_rank_anchor(ap_anchors *anchors, ap_point flow, double level, double slope) {
  ap_point near = anchors->items[0].point;
  double back = LINE_RADIUS - (level - ap_dot(near, flow));
  ap_add_anchor(anchors, ap_sub(near, ap_scale(flow, back)), LINE_RADIUS,
                RANK_WEIGHT * (double)anchors->count * slope);
}

/* True the first time that a placed body is met on behalf of `body`. */
static bool first_visit(ap_survey *survey, size_t body, size_t met) {
  bool first = survey->layout.bodies[met].fixed && survey->visited[met] != body + 1;
  survey->visited[met] = (uint32_t)body + 1;
  return first;
}

static double length_of(const ap_survey *survey, size_t index) {
  double given = ap_spring_at(&survey->edges, index)->length;
  return given > 0 ? given : survey->typical;
}

static void add_second_neighbours(ap_survey *survey, size_t body, ap_anchors *anchors) {
  for (size_t i = survey->edges.first[body]; i < survey->edges.first[body + 1]; i++) {
    size_t near = ap_other_end(&survey->edges, body, i);
    for (size_t k = survey->edges.first[near];
         k < survey->edges.first[near + 1] && anchors->count < AP_MAX_ANCHORS; k++) {
      size_t far = ap_other_end(&survey->edges, near, k);
      if (first_visit(survey, body, far)) {
        ap_add_anchor(anchors, survey->layout.bodies[far].centre,
                      SECOND_STRETCH * (length_of(survey, i) + length_of(survey, k)),
                      SECOND_SHARE / survey->typical);
      }
    }
  }
  for (size_t i = anchors->neighbour_count; i < anchors->count; i++) {
    anchors->items[i].weight /= (double)(anchors->count - anchors->neighbour_count);
  }
}

void ap_find_anchors(ap_survey *survey, size_t body, ap_anchors *anchors) {
  const ap_body *bodies = survey->layout.bodies;
  size_t first = survey->edges.first[body];
  size_t end = survey->edges.first[body + 1];
  bool joined = false;
  *anchors = (ap_anchors){0};
  for (size_t i = first; i < end; i++) {
    bool placed = bodies[ap_other_end(&survey->edges, body, i)].fixed;
    joined |= placed;
    anchors->measured |= placed && ap_spring_at(&survey->edges, i)->length > 0;
  }
  anchors->ranked = joined && survey->rank_gap > 0 && !anchors->measured;
  double level = anchors->ranked ? wanted_level(survey, body) : 0;
  for (size_t i = first; i < end && anchors->count < AP_MAX_ANCHORS; i++) {
    size_t other = ap_other_end(&survey->edges, body, i);
    if (first_visit(survey, body, other)) {
      double distance = anchors->ranked
                            ? ap_max(fabs(level_of(survey, other) - level), survey->rank_gap / 2)
                            : length_of(survey, i);
      ap_add_anchor(anchors, bodies[other].centre, distance, 1 / survey->typical);
    }
  }
  anchors->neighbour_count = anchors->count;
  if (anchors->ranked) {
    ap_add_rank_anchor(anchors, survey->flow, level, 1 / survey->typical);
  } else if (joined) {
    add_second_neighbours(survey, body, anchors);
  }
}
