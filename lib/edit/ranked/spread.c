#include "edit/ranked/spread.h"

#include "solve/best_point.h"

/* Costs for each point, where a point of slant in a new edge of weight 1 costs 1. */
/* An old node gives way to four edges that pull one way. */
#define MOVING 3.2
/* It gives way to two if it has lost an edge or its rank. */
#define MOVING_REWIRED 1.6
/* A long edge would rather bend at its ends than in its middle. */
#define BETWEEN_LANES 2.0
/* An old route bends more easily than a node moves. */
#define BENDING_OLD 0.5
/* A loose drawing draws its parts together, but bends no edge for that. */
#define NARROWING 0.3
/* Of positions that cost the same, a new node takes the one nearest to its ideal one. */
#define OFF_IDEAL 0.1

double ap_ideal_position(ap_hierarchy *hierarchy, uint32_t node, double otherwise) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  double y = ap_height_of(hierarchy, vertices[node].tier)->y;
  double slope = 1 / hierarchy->sketch->pitch;
  ap_anchors anchors = {0};
  for (size_t i = hierarchy->edges.first[node];
       i < hierarchy->edges.first[node + 1] && anchors.count < AP_MAX_NODE_ANCHORS; i++) {
    const ap_chain *chain = &hierarchy->now.chains[hierarchy->edges.springs[i]];
    int side = chain->nodes[AP_UPPER] == node ? AP_LOWER : AP_UPPER;
    const ap_tier_vertex *other = &vertices[chain->nodes[side]];
    ap_point point = {other->x + chain->ports[side] - chain->ports[!side],
                      ap_height_of(hierarchy, other->tier)->y};
    if (other->index != AP_ABSENT && !ap_is_flat(hierarchy, chain)) {
      ap_add_anchor(&anchors, point, fabs(point.y - y), slope);
    }
  }
  if (anchors.count == 0) {
    return otherwise;
  }
  ap_add_rank_anchor(&anchors, (ap_point){0, 1}, y, slope);
  ap_point ideal;
  double error = 0;
  ap_status status = ap_best_point(anchors.items, anchors.count, &ideal, &error);
  hierarchy->status = status == AP_NO_MEMORY ? status : hierarchy->status;
  return status == AP_OK ? round(ideal.x / AP_SIMPLEX_STEP) * AP_SIMPLEX_STEP : otherwise;
}

/* All the left borders of a cluster are one variable, and so are the right ones. */
static size_t variable_of(const ap_hierarchy *hierarchy, uint32_t number) {
  const ap_tier_vertex *vertex = &hierarchy->now.vertices[number];
  return ap_is_border(vertex)
             ? ap_first_border(hierarchy, vertex->owner) + (vertex->kind == AP_RIGHT_BORDER)
             : number;
}

static double moving_cost(const ap_hierarchy *hierarchy, size_t node) {
  const ap_edits *edits = hierarchy->sketch->edits;
  if (edits->nodes[node].fixed) {
    return AP_PINNED;
  }
  if (hierarchy->loose) {
    return OFF_IDEAL;
  }
  bool rewired = hierarchy->ranking->nodes[node].strayed || edits->nodes[node].lost_edge;
  return rewired ? MOVING_REWIRED : MOVING;
}

static void add_variables(ap_hierarchy *hierarchy, ap_simplex *problem) {
  for (uint32_t i = 0; i < hierarchy->vertex_count; i++) {
    const ap_tier_vertex *vertex = &hierarchy->now.vertices[i];
    bool is_old = !isnan(vertex->old.x);
    double start = is_old ? vertex->old.x : vertex->x;
    double weight = 0;
    if (vertex->kind == AP_NODE_VERTEX && vertex->index != AP_ABSENT) {
      weight = is_old ? moving_cost(hierarchy, i) : OFF_IDEAL;
      start = is_old ? start : ap_ideal_position(hierarchy, i, start);
    } else if (vertex->kind == AP_LANE && hierarchy->now.chains[vertex->owner].kept) {
      weight = hierarchy->sketch->has_pins ? MOVING : 0;
    }
    ap_simplex_add(problem, start, weight);
  }
}

/* Old neighbours that were closer than they want may stay so. */
static double needed_gap(const ap_hierarchy *hierarchy, const ap_tier_vertex *left,
                         const ap_tier_vertex *right) {
  double wanted = ap_wanted_gap(hierarchy, left, right);
  double had = right->old.x + right->extent.min.x - left->old.x - left->extent.max.x;
  bool neighbours = fabs(left->old.y - right->old.y) < hierarchy->sketch->pitch / 4 &&
                    left->old.x <= right->old.x && !hierarchy->loose;
  if (!neighbours || had >= wanted) {
    return wanted;
  }
  if (left->changed || right->changed) {
    return had >= wanted - AP_ROUNDING ? had : wanted;
  }
  return ap_max(had, 0);
}

static void keep_apart(const ap_hierarchy *hierarchy, ap_simplex *problem, size_t tier) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const uint32_t *order = ap_order_of(hierarchy, tier);
  uint32_t last = AP_ABSENT;
  for (size_t i = 0; i < hierarchy->now.tiers[tier].count; i++) {
    const ap_tier_vertex *right = &vertices[order[i]];
    if (right->kind == AP_LANE && !right->labelled &&
        !hierarchy->now.chains[right->owner].takes_room) {
      continue;
    }
    if (last != AP_ABSENT) {
      const ap_tier_vertex *left = &vertices[last];
      ap_simplex_at_least(problem, variable_of(hierarchy, last), variable_of(hierarchy, order[i]),
                          left->extent.max.x + needed_gap(hierarchy, left, right) -
                              right->extent.min.x);
    }
    last = order[i];
  }
}

static void shape_clusters(const ap_hierarchy *hierarchy, ap_simplex *problem) {
  const ap_sketch *sketch = hierarchy->sketch;
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    uint32_t left = ap_first_border(hierarchy, i);
    const ap_tier_vertex *borders = &hierarchy->now.vertices[left];
    double least = ap_margins_of(sketch, i)->least_size.x;
    double had = borders[1].old.x - borders[0].old.x;
    if (ap_is_present(hierarchy, left)) {
      bool stays = had >= least - AP_ROUNDING && !hierarchy->loose;
      ap_simplex_at_least(problem, left, left + 1, stays ? ap_min(had, least) : least);
      ap_simplex_cost(problem, left, left + 1, stays ? had : 0, AP_WIDENING, 0);
    }
  }
}

/* A new edge within a rank needs length for its arrowhead and its label. */
static void shape_flat_edge(const ap_hierarchy *hierarchy, ap_simplex *problem, size_t edge) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_sketch_edge *own = &hierarchy->sketch->edges[edge];
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  bool backward = vertices[chain->nodes[0]].index > vertices[chain->nodes[1]].index;
  const ap_tier_vertex *left = &vertices[chain->nodes[backward]];
  const ap_tier_vertex *right = &vertices[chain->nodes[!backward]];
  double length = left->extent.max.x + ap_flat_edge_length(own) - right->extent.min.x;
  bool as_before = chain->old_way && !own->changed && !left->changed && !right->changed;
  double had = right->old.x - left->old.x;
  ap_simplex_cost(problem, left->owner, right->owner, as_before && had < length ? had : length,
                  chain->kept ? 0 : hierarchy->sketch->edits->edges[edge].weight, AP_CONSTRAINT);
}

static void shape_edge(const ap_hierarchy *hierarchy, ap_simplex *problem, size_t edge) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  double weight = hierarchy->sketch->edits->edges[edge].weight;
  for (size_t step = 0; step <= chain->lane_count; step++) {
    ap_tier_segment segment = ap_chain_segment(hierarchy, edge, step);
    uint32_t upper = segment.vertices[AP_UPPER];
    uint32_t lower = segment.vertices[AP_LOWER];
    double stiffness = step > 0 && step < chain->lane_count ? BETWEEN_LANES : 1;
    if (chain->kept) {
      ap_simplex_near(problem, upper, lower, vertices[lower].old.x - vertices[upper].old.x,
                      BENDING_OLD);
    } else {
      ap_simplex_near(problem, upper, lower, segment.ports[AP_UPPER] - segment.ports[AP_LOWER],
                      weight * stiffness);
    }
  }
}

/* Two more variables bound the drawing, and draw its parts together. */
static void narrow_drawing(const ap_hierarchy *hierarchy, ap_simplex *problem) {
  size_t left = hierarchy->vertex_count;
  ap_box extent = ap_extent_of_tiers(hierarchy, 0, hierarchy->tier_count - 1);
  ap_simplex_add(problem, extent.min.x, 0);
  ap_simplex_add(problem, extent.max.x, 0);
  ap_simplex_cost(problem, left, left + 1, 0, NARROWING, 0);
  for (size_t i = 0; i < hierarchy->tier_count; i++) {
    if (hierarchy->now.tiers[i].count == 0) {
      continue;
    }
    uint32_t first = ap_order_of(hierarchy, i)[0];
    uint32_t last = ap_order_of(hierarchy, i)[hierarchy->now.tiers[i].count - 1];
    ap_simplex_at_least(problem, left, variable_of(hierarchy, first),
                        -hierarchy->now.vertices[first].extent.min.x);
    ap_simplex_at_least(problem, variable_of(hierarchy, last), left + 1,
                        hierarchy->now.vertices[last].extent.max.x);
  }
}

void ap_spread(ap_hierarchy *hierarchy, size_t work_limit) {
  ap_simplex *problem = hierarchy->sketch->problem;
  ap_simplex_clear(problem);
  add_variables(hierarchy, problem);
  if (hierarchy->status != AP_OK) {
    return;
  }
  for (size_t i = 0; i < hierarchy->tier_count; i++) {
    keep_apart(hierarchy, problem, i);
  }
  shape_clusters(hierarchy, problem);
  if (hierarchy->loose) {
    narrow_drawing(hierarchy, problem);
  }
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    if (chain->present && chain->nodes[AP_UPPER] != chain->nodes[AP_LOWER]) {
      (ap_is_flat(hierarchy, chain) ? shape_flat_edge : shape_edge)(hierarchy, problem, i);
    }
  }
  size_t before = problem->work;
  hierarchy->status = ap_simplex_solve(problem, work_limit);
  hierarchy->work += problem->work - before;
  for (uint32_t i = 0; hierarchy->status == AP_OK && i < hierarchy->vertex_count; i++) {
    hierarchy->now.vertices[i].x = ap_simplex_value(problem, variable_of(hierarchy, i));
  }
}
