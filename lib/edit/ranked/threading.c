#include "edit/ranked/threading.h"

/* A crossing is worth a detour of this many ranks' pitch. */
#define CROSSING_PITCHES 8.0
/* The cost of each point by which a vertex pushes its neighbours apart. */
#define PUSHING 1.0
/* dot draws an edge within a rank from left to right, and nodes in the order written. Each pair
 * that lies the other way costs so many pitches. */
#define BACKWARD 1.5
/* The cost of each point between a node and where it should be, where a point of edge costs 1. */
#define TOWARD_IDEAL 0.1

/* A position between two vertices of a tier. */
typedef struct {
  double x;
  double own_cost; /* of lying there; infinite in the wrong cluster */
  double cost;     /* of the cheapest path to it */
  uint32_t from;   /* the gap before it on that path */
} tier_gap_t;

struct ap_threading_scratch {
  tier_gap_t *gaps;                       /* parallel to the orders */
  double *sums, *changes, *passes;        /* by gap of one tier */
  uint32_t *first_segment, *next_segment; /* by vertex of one tier, and by segment */
};

bool ap_prepare_threading(ap_hierarchy *hierarchy) {
  ap_arena *arena = hierarchy->sketch->arena;
  size_t count = hierarchy->order_count;
  struct ap_threading_scratch scratch = {
      ap_arena_new(arena, count, sizeof(tier_gap_t)),
      ap_arena_new(arena, count, sizeof(double)),
      ap_arena_new(arena, count, sizeof(double)),
      ap_arena_new(arena, count, sizeof(double)),
      ap_arena_new(arena, count, sizeof(uint32_t)),
      ap_arena_new(arena, count + hierarchy->sketch->edge_count, sizeof(uint32_t))};
  hierarchy->scratch = ap_arena_copy(arena, &scratch, 1, 1, sizeof scratch);
  return !arena->failed;
}

double ap_crossing_worth(const ap_hierarchy *hierarchy) {
  return CROSSING_PITCHES * hierarchy->sketch->pitch;
}

/* How many of the edge's ends lie in a cluster. */
static int ends_within(const ap_hierarchy *hierarchy, size_t edge, size_t cluster) {
  const uint32_t *nodes = hierarchy->now.chains[edge].nodes;
  return ap_is_inside(hierarchy->sketch, nodes[AP_UPPER], cluster) +
         ap_is_inside(hierarchy->sketch, nodes[AP_LOWER], cluster);
}

/* How much it counts if the edge crosses the segment: nothing if that is not there, or is a border
 * that the edge must cross. */
static inline double weight_of(const ap_hierarchy *hierarchy, const ap_tier_segment *segment,
                               size_t edge) {
  if (segment->edge != AP_ABSENT) {
    return hierarchy->now.chains[segment->edge].present;
  }
  const ap_tier_vertex *border = &hierarchy->now.vertices[segment->vertices[AP_UPPER]];
  return border->index != AP_ABSENT && ends_within(hierarchy, edge, border->owner) != 1;
}

/* Whether one segment lies left (-1) or right (1) of another at one side, or starts with it. */
static inline int side_of(const ap_tier_vertex *vertices, const ap_tier_segment *segment,
                          const ap_tier_segment *other, int side) {
  if (segment->vertices[side] == other->vertices[side]) {
    return (segment->ports[side] > other->ports[side]) -
           (segment->ports[side] < other->ports[side]);
  }
  return vertices[segment->vertices[side]].index < vertices[other->vertices[side]].index ? -1 : 1;
}

/* The indices of the nodes of an edge within a tier, the lower first. */
static void flat_span(const ap_hierarchy *hierarchy, size_t edge, uint32_t span[2]) {
  const uint32_t *nodes = hierarchy->now.chains[edge].nodes;
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  bool backward = vertices[nodes[0]].index > vertices[nodes[1]].index;
  span[0] = vertices[nodes[backward]].index;
  span[1] = vertices[nodes[!backward]].index;
}

/* How many edges within its tier pass over a vertex. */
static double passing_over(const ap_hierarchy *hierarchy, uint32_t number) {
  const ap_tier_vertex *vertex = &hierarchy->now.vertices[number];
  const ap_tier *tier = &hierarchy->now.tiers[vertex->tier];
  double count = 0;
  for (size_t i = 0; i < tier->flat_edges.count; i++) {
    uint32_t edge = tier->flat_edges.items[i];
    uint32_t span[2];
    flat_span(hierarchy, edge, span);
    count +=
        hierarchy->now.chains[edge].present && span[0] < vertex->index && vertex->index < span[1];
  }
  return count;
}

static ap_tangle tangle_of_flat_edge(const ap_hierarchy *hierarchy, size_t edge) {
  const uint32_t *nodes = hierarchy->now.chains[edge].nodes;
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const uint32_t *order = ap_order_of(hierarchy, vertices[nodes[0]].tier);
  ap_tangle tangle = {.run = fabs(vertices[nodes[0]].x - vertices[nodes[1]].x)};
  uint32_t span[2];
  flat_span(hierarchy, edge, span);
  for (uint32_t i = span[0] + 1; i < span[1]; i++) {
    tangle.crossings += !ap_is_border(&vertices[order[i]]);
  }
  tangle.run +=
      span[0] == vertices[nodes[AP_UPPER]].index ? 0 : BACKWARD * hierarchy->sketch->pitch;
  return tangle;
}

ap_tangle ap_tangle_of(ap_hierarchy *hierarchy, size_t edge) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  if (ap_is_flat(hierarchy, chain)) {
    return tangle_of_flat_edge(hierarchy, edge);
  }
  ap_tangle tangle = {0};
  for (size_t step = 0; step <= chain->lane_count; step++) {
    ap_tier_segment own = ap_chain_segment(hierarchy, edge, step);
    const ap_tier *tier = &hierarchy->now.tiers[vertices[own.vertices[AP_UPPER]].tier];
    const ap_tier_segment *others = tier->segments.items;
    for (size_t i = 0; i < tier->segments.count; i++) {
      if (side_of(vertices, &others[i], &own, AP_UPPER) *
              side_of(vertices, &others[i], &own, AP_LOWER) <
          0) {
        tangle.crossings += weight_of(hierarchy, &others[i], edge);
      }
    }
    tangle.crossings += step > 0 ? passing_over(hierarchy, own.vertices[AP_UPPER]) : 0;
    tangle.run += fabs(ap_segment_run(hierarchy, &own));
    hierarchy->work += tier->segments.count + tier->flat_edges.count;
  }
  return tangle;
}

/* A crossing of two edges is met from both. */
double ap_count_crossings(ap_hierarchy *hierarchy) {
  double count = 0;
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    count += hierarchy->now.chains[i].present ? ap_tangle_of(hierarchy, i).crossings / 2 : 0;
  }
  return count;
}

static tier_gap_t *gaps_of(const ap_hierarchy *hierarchy, size_t tier) {
  return hierarchy->scratch->gaps + hierarchy->now.tiers[tier].first;
}

/* Where the vertex would lie between two others, either of which may be NULL, and what it costs to
 * push them apart. */
static tier_gap_t gap_between(const ap_hierarchy *hierarchy, const ap_tier_vertex *left,
                              const ap_tier_vertex *right, const ap_tier_vertex *vertex,
                              double ideal) {
  double low = left ? left->x + left->extent.max.x + ap_wanted_gap(hierarchy, left, vertex) -
                          vertex->extent.min.x
                    : -INFINITY;
  double high = right ? right->x + right->extent.min.x - ap_wanted_gap(hierarchy, vertex, right) -
                            vertex->extent.max.x
                      : INFINITY;
  if (low <= high || !left || !right) {
    return (tier_gap_t){.x = ap_clamp(ideal, low, high), .cost = INFINITY};
  }
  return (tier_gap_t){.x = (low + high) / 2, .own_cost = (low - high) * PUSHING, .cost = INFINITY};
}

/* Nothing gives way between the first pinned node of a tier and the last. */
static void mind_pins(ap_hierarchy *hierarchy, size_t tier) {
  const uint32_t *order = ap_order_of(hierarchy, tier);
  for (size_t i = 0, last = AP_NONE; i < hierarchy->now.tiers[tier].count; i++) {
    if (order[i] < hierarchy->sketch->node_count && hierarchy->sketch->items[order[i]].pinned) {
      for (; last < i; last++) {
        gaps_of(hierarchy, tier)[last + 1].own_cost *= AP_PINNED;
      }
      last = i;
    }
  }
}

/* Lists the gaps for a vertex. A node belongs in its own cluster, and a lane in any that holds an
 * end of its edge.  */
static void list_gaps(ap_hierarchy *hierarchy, const ap_tier_vertex *vertex, double ideal) {
  const ap_item *items = hierarchy->sketch->items;
  const ap_tier *tier = &hierarchy->now.tiers[vertex->tier];
  const uint32_t *order = ap_order_of(hierarchy, vertex->tier);
  tier_gap_t *gaps = gaps_of(hierarchy, vertex->tier);
  size_t cluster = AP_NONE;
  const ap_tier_vertex *left = NULL;
  for (size_t i = 0; i <= tier->count; i++) {
    const ap_tier_vertex *right = i < tier->count ? &hierarchy->now.vertices[order[i]] : NULL;
    gaps[i] = gap_between(hierarchy, left, right, vertex, ideal);
    if (vertex->kind == AP_NODE_VERTEX
            ? cluster != items[vertex->owner].parent
            : cluster != AP_NONE && ends_within(hierarchy, vertex->owner, cluster) == 0) {
      gaps[i].own_cost = INFINITY;
    }
    if (right && ap_is_border(right)) {
      cluster = right->kind == AP_LEFT_BORDER ? right->owner : items[right->owner].parent;
    }
    left = right;
  }
  if (hierarchy->sketch->has_pins) {
    mind_pins(hierarchy, vertex->tier);
  }
  for (size_t i = 0; i < tier->flat_edges.count; i++) {
    uint32_t edge = tier->flat_edges.items[i];
    uint32_t span[2];
    flat_span(hierarchy, edge, span);
    for (uint32_t k = span[0]; hierarchy->now.chains[edge].present && k < span[1]; k++) {
      gaps[k + 1].own_cost += ap_crossing_worth(hierarchy);
    }
  }
  hierarchy->work += 4 * tier->count + tier->flat_edges.count;
}

/* Offers each gap a path that starts at `x` and costs `cost` to the first of them. `changes` says
 * what each vertex that the path then passes adds to that. */
static void offer_paths(ap_hierarchy *hierarchy, size_t tier, double x, double cost, size_t from) {
  tier_gap_t *gaps = gaps_of(hierarchy, tier);
  size_t count = hierarchy->now.tiers[tier].count;
  for (size_t i = 0; i <= count; i++) {
    double whole = cost + fabs(gaps[i].x - x);
    if (whole < gaps[i].cost) {
      gaps[i].cost = whole;
      gaps[i].from = (uint32_t)from;
    }
    cost += hierarchy->scratch->changes[i];
  }
  hierarchy->work += count;
}

static const ap_tier *segments_beyond(const ap_hierarchy *hierarchy, size_t tier, int side) {
  return &hierarchy->now.tiers[side == AP_UPPER ? tier : tier - 1];
}

static size_t next_tier(size_t tier, int side) {
  return side == AP_UPPER ? tier + 1 : tier - 1;
}

static void clear_changes(ap_hierarchy *hierarchy, size_t tier) {
  for (size_t i = 0; i <= hierarchy->now.tiers[tier].count; i++) {
    hierarchy->scratch->changes[i] = 0;
  }
}

/* Finds the cost of the edge's first segment from its node at one side to each gap beyond. */
static void step_from_node(ap_hierarchy *hierarchy, size_t edge, int side) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const ap_chain *chain = &hierarchy->now.chains[edge];
  const ap_tier_vertex *node = &vertices[chain->nodes[side]];
  const ap_tier *tier = segments_beyond(hierarchy, node->tier, side);
  const ap_tier_segment *segments = tier->segments.items;
  ap_tier_segment own = ap_chain_segment(hierarchy, edge, side == AP_UPPER ? 0 : chain->lane_count);
  double cost = 0;
  clear_changes(hierarchy, next_tier(node->tier, side));
  for (size_t i = 0; i < tier->segments.count; i++) {
    double weight = weight_of(hierarchy, &segments[i], edge) * ap_crossing_worth(hierarchy);
    if (weight > 0) {
      int lies = side_of(vertices, &segments[i], &own, side);
      cost += lies < 0 ? weight : 0;
      hierarchy->scratch->changes[vertices[segments[i].vertices[!side]].index] += lies * weight;
    }
  }
  offer_paths(hierarchy, next_tier(node->tier, side), node->x + chain->ports[side], cost, 0);
}

/* Files the segments by their vertex in the tier, as seen from a path that lies left of them all.
 */
static void sort_segments(ap_hierarchy *hierarchy, size_t edge, size_t from, int side) {
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const ap_tier *tier = segments_beyond(hierarchy, from, side);
  const ap_tier_segment *segments = tier->segments.items;
  clear_changes(hierarchy, next_tier(from, side));
  for (size_t i = 0; i <= hierarchy->now.tiers[from].count; i++) {
    hierarchy->scratch->first_segment[i] = AP_ABSENT;
    hierarchy->scratch->passes[i] = 0;
  }
  for (uint32_t i = 0; i < tier->segments.count; i++) {
    double weight = weight_of(hierarchy, &segments[i], edge) * ap_crossing_worth(hierarchy);
    if (weight > 0) {
      uint32_t index = vertices[segments[i].vertices[side]].index;
      hierarchy->scratch->next_segment[i] = hierarchy->scratch->first_segment[index];
      hierarchy->scratch->first_segment[index] = i;
      hierarchy->scratch->passes[index] += weight;
      hierarchy->scratch->changes[vertices[segments[i].vertices[!side]].index] += weight;
    }
  }
  hierarchy->work += 4 * tier->segments.count;
}

/* Whether a path through the gap beside this one is as cheap, wherever it goes next. */
static bool is_outdone(const tier_gap_t *gap, const tier_gap_t *beside, double passing) {
  return beside->cost + beside->own_cost + passing + fabs(beside->x - gap->x) <=
         gap->cost + gap->own_cost + 1e-6;
}

/* Extends the paths from the gaps of one tier to those of the next. */
static void step_from_gaps(ap_hierarchy *hierarchy, size_t edge, size_t from, int side) {
  const ap_tier_segment *segments = segments_beyond(hierarchy, from, side)->segments.items;
  const tier_gap_t *gaps = gaps_of(hierarchy, from);
  const double *passes = hierarchy->scratch->passes;
  size_t count = hierarchy->now.tiers[from].count;
  double crossed = 0;
  sort_segments(hierarchy, edge, from, side);
  for (size_t i = 0; i <= count; i++) {
    double cost = gaps[i].cost + gaps[i].own_cost;
    if (isfinite(cost) && !(i > 0 && is_outdone(&gaps[i], &gaps[i - 1], passes[i - 1])) &&
        !(i < count && passes[i] > 0 && is_outdone(&gaps[i], &gaps[i + 1], passes[i]))) {
      offer_paths(hierarchy, next_tier(from, side), gaps[i].x, cost + crossed, i);
    }
    crossed += passes[i];
    for (uint32_t k = hierarchy->scratch->first_segment[i]; k != AP_ABSENT;
         k = hierarchy->scratch->next_segment[k]) {
      hierarchy->scratch->changes[hierarchy->now.vertices[segments[k].vertices[!side]].index] -=
          2 * weight_of(hierarchy, &segments[k], edge) * ap_crossing_worth(hierarchy);
    }
  }
}

/* Finds the cheapest paths from the edge's node at one side to each gap of its last lane. */
static void find_paths(ap_hierarchy *hierarchy, size_t edge, int side, double far_x) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  double near_x = hierarchy->now.vertices[chain->nodes[side]].x + chain->ports[side];
  for (uint32_t i = 0; i < chain->lane_count; i++) {
    uint32_t number = chain->first_lane + (side == AP_UPPER ? i : chain->lane_count - 1 - i);
    const ap_tier_vertex *lane = &hierarchy->now.vertices[number];
    list_gaps(hierarchy, lane, near_x + (far_x - near_x) * (i + 1) / (chain->lane_count + 1));
    if (i == 0) {
      step_from_node(hierarchy, edge, side);
    } else {
      step_from_gaps(hierarchy, edge, next_tier(lane->tier, !side), side);
    }
  }
}

/* Moves the costs of a tier's paths into the sums. */
static void add_to_sums(ap_hierarchy *hierarchy, size_t tier) {
  tier_gap_t *gaps = gaps_of(hierarchy, tier);
  for (size_t i = 0; i <= hierarchy->now.tiers[tier].count; i++) {
    hierarchy->scratch->sums[i] += gaps[i].cost;
    gaps[i].cost = INFINITY;
  }
}

static size_t cheapest_gap(const ap_hierarchy *hierarchy, size_t tier) {
  size_t best = 0;
  for (size_t i = 1; i <= hierarchy->now.tiers[tier].count; i++) {
    best = hierarchy->scratch->sums[i] <= hierarchy->scratch->sums[best] + 1e-6 ? i : best;
  }
  return best;
}

static void put_lanes(ap_hierarchy *hierarchy, size_t edge) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  ap_tier_vertex *lanes = hierarchy->now.vertices + chain->first_lane;
  size_t last = lanes[chain->lane_count - 1].tier;
  tier_gap_t *gaps = gaps_of(hierarchy, last);
  find_paths(hierarchy, edge, AP_UPPER,
             hierarchy->now.vertices[chain->nodes[AP_LOWER]].x + chain->ports[AP_LOWER]);
  for (size_t i = 0; i <= hierarchy->now.tiers[last].count; i++) {
    hierarchy->scratch->sums[i] = gaps[i].cost + gaps[i].own_cost;
    hierarchy->scratch->first_segment[i] = gaps[i].from;
    gaps[i].cost = INFINITY;
  }
  step_from_node(hierarchy, edge, AP_LOWER);
  add_to_sums(hierarchy, last);
  size_t index = cheapest_gap(hierarchy, last);
  gaps[index].from = hierarchy->scratch->first_segment[index];
  for (uint32_t i = chain->lane_count; i-- > 0;) {
    const tier_gap_t *gap = &gaps_of(hierarchy, lanes[i].tier)[index];
    lanes[i].x = gap->x;
    lanes[i].old = (ap_point){NAN, NAN};
    ap_put_vertex(hierarchy, chain->first_lane + i, index);
    index = gap->from;
  }
}

ap_tangle ap_thread_edge(ap_hierarchy *hierarchy, size_t edge) {
  ap_chain *chain = &hierarchy->now.chains[edge];
  ap_release_chain(hierarchy, edge);
  if (chain->lane_count > 0) {
    put_lanes(hierarchy, edge);
  }
  chain->present = true;
  chain->old_way = false;
  return ap_tangle_of(hierarchy, edge);
}

ap_tangle ap_unthread_edge(ap_hierarchy *hierarchy, size_t edge) {
  ap_chain *chain = &hierarchy->now.chains[edge];
  ap_tangle tangle = ap_tangle_of(hierarchy, edge);
  for (uint32_t i = 0; i < chain->lane_count; i++) {
    ap_take_vertex(hierarchy, chain->first_lane + i);
  }
  chain->present = false;
  return tangle;
}

/* Adds to each gap the cost of an edge within the tier from a node that is present. */
static void sum_flat_edge(ap_hierarchy *hierarchy, const ap_tier_vertex *other,
                          bool other_is_tail) {
  const tier_gap_t *gaps = gaps_of(hierarchy, other->tier);
  for (size_t i = 0; i <= hierarchy->now.tiers[other->tier].count; i++) {
    bool right = i > other->index;
    hierarchy->scratch->sums[i] +=
        ap_crossing_worth(hierarchy) * (double)(right ? i - other->index - 1 : other->index - i) +
        fabs(gaps[i].x - other->x) +
        (right == other_is_tail ? 0 : BACKWARD * hierarchy->sketch->pitch);
  }
}

static void sum_edge(ap_hierarchy *hierarchy, size_t edge, uint32_t node, double ideal) {
  const ap_chain *chain = &hierarchy->now.chains[edge];
  int side = chain->nodes[AP_UPPER] == node ? AP_LOWER : AP_UPPER;
  size_t tier = hierarchy->now.vertices[node].tier;
  if (ap_is_flat(hierarchy, chain)) {
    sum_flat_edge(hierarchy, &hierarchy->now.vertices[chain->nodes[side]], side == AP_UPPER);
    return;
  }
  ap_release_chain(hierarchy, edge);
  find_paths(hierarchy, edge, side, ideal);
  if (chain->lane_count == 0) {
    step_from_node(hierarchy, edge, side);
  } else {
    step_from_gaps(hierarchy, edge, next_tier(tier, !side), side);
  }
  add_to_sums(hierarchy, tier);
}

static void add_tangle(ap_tangle *sum, ap_tangle more) {
  sum->crossings += more.crossings;
  sum->run += more.run;
}

/* Whether two vertices are new nodes of one cluster, which should lie in the order written. */
static bool are_new_peers(const ap_hierarchy *hierarchy, uint32_t node, uint32_t other) {
  const ap_item *items = hierarchy->sketch->items;
  return other < hierarchy->sketch->node_count && items[node].placement == AP_UNPLACED &&
         items[other].placement == AP_UNPLACED && items[node].parent == items[other].parent;
}

/* Sets each gap's sum to the cost of the node's lying there out of the order written. That is
 * never worth a crossing. */
static void sum_disorder(ap_hierarchy *hierarchy, uint32_t node) {
  size_t tier = hierarchy->now.vertices[node].tier;
  const uint32_t *order = ap_order_of(hierarchy, tier);
  size_t count = hierarchy->now.tiers[tier].count;
  double pairs = 0;
  for (size_t i = 0; i < count; i++) {
    pairs += order[i] < node && are_new_peers(hierarchy, node, order[i]);
  }
  for (size_t i = 0; i <= count; i++) {
    hierarchy->scratch->sums[i] =
        ap_min(BACKWARD * pairs, CROSSING_PITCHES / 2) * hierarchy->sketch->pitch;
    pairs += i < count && are_new_peers(hierarchy, node, order[i]) ? (order[i] < node ? -1 : 1) : 0;
  }
}

double ap_disorder_of(ap_hierarchy *hierarchy, uint32_t node) {
  sum_disorder(hierarchy, node);
  return hierarchy->scratch->sums[hierarchy->now.vertices[node].index];
}

ap_tangle ap_thread_node(ap_hierarchy *hierarchy, uint32_t node, double ideal) {
  ap_tier_vertex *vertex = &hierarchy->now.vertices[node];
  const tier_gap_t *gaps = gaps_of(hierarchy, vertex->tier);
  list_gaps(hierarchy, vertex, ideal);
  sum_disorder(hierarchy, node);
  for (size_t i = 0; i <= hierarchy->now.tiers[vertex->tier].count; i++) {
    hierarchy->scratch->sums[i] += gaps[i].own_cost + TOWARD_IDEAL * fabs(gaps[i].x - ideal);
  }
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    if (ap_is_present(hierarchy, ap_other_end(&hierarchy->edges, node, i))) {
      sum_edge(hierarchy, hierarchy->edges.springs[i], node, ideal);
    }
  }
  size_t index = cheapest_gap(hierarchy, vertex->tier);
  vertex->x = gaps[index].x;
  ap_put_vertex(hierarchy, node, index);
  ap_tangle tangle = {passing_over(hierarchy, node), ap_disorder_of(hierarchy, node)};
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    if (ap_is_present(hierarchy, ap_other_end(&hierarchy->edges, node, i))) {
      add_tangle(&tangle, ap_thread_edge(hierarchy, hierarchy->edges.springs[i]));
    }
  }
  return tangle;
}

ap_tangle ap_unthread_node(ap_hierarchy *hierarchy, uint32_t node) {
  ap_tangle tangle = {0};
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    if (hierarchy->now.chains[hierarchy->edges.springs[i]].present) {
      add_tangle(&tangle, ap_unthread_edge(hierarchy, hierarchy->edges.springs[i]));
    }
  }
  tangle.crossings += passing_over(hierarchy, node);
  tangle.run += ap_disorder_of(hierarchy, node);
  ap_take_vertex(hierarchy, node);
  return tangle;
}
