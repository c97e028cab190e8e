#include "edit/ranked/sweep.h"

#include "geometry/sort.h"

/* Later sweeps seldom find a better order. */
#define SWEEPS 4

/* The sweeps start from so many orders. */
#define STARTS 5

/* The neighbours of a vertex in the last tier, or of all that lies between two borders. */
typedef struct {
  double sum, count; /* of their indices */
  bool in_sequence;  /* it keeps its order among its like */
} pull_t;

typedef struct {
  ap_hierarchy *hierarchy;
  pull_t *pulls;    /* by vertex */
  ap_keyed *blocks; /* scratch: a vertex, or a cluster by its left border */
  uint32_t *sorted; /* scratch */
} sweeper_t;

static void clear_pulls(const sweeper_t *sweeper, size_t tier) {
  const ap_hierarchy *hierarchy = sweeper->hierarchy;
  const ap_tier *own = &hierarchy->now.tiers[tier];
  for (size_t i = 0; i < own->count; i++) {
    uint32_t vertex = ap_order_of(hierarchy, tier)[i];
    sweeper->pulls[vertex] =
        (pull_t){.in_sequence = ap_is_border(&hierarchy->now.vertices[vertex])};
  }
  for (size_t i = 0; i < 2 * own->flat_count; i++) {
    uint32_t edge = hierarchy->flat_edges[own->first_flat + i / 2];
    sweeper->pulls[hierarchy->now.chains[edge].nodes[i % 2]].in_sequence = true;
  }
}

static void find_pulls(const sweeper_t *sweeper, size_t tier, int side) {
  const ap_hierarchy *hierarchy = sweeper->hierarchy;
  const ap_tier_vertex *vertices = hierarchy->now.vertices;
  const ap_tier *own = &hierarchy->now.tiers[tier];
  const ap_tier *upper = side == AP_UPPER ? own - 1 : own;
  clear_pulls(sweeper, tier);
  for (size_t i = 0; i < upper->segment_count; i++) {
    const ap_tier_segment *segment = &hierarchy->segments[upper->first_segment + i];
    pull_t *pull = &sweeper->pulls[segment->vertices[!side]];
    pull->sum += vertices[segment->vertices[side]].index;
    pull->count++;
  }
}

static size_t end_of_block(const ap_tier_vertex *vertex) {
  return (size_t)vertex[vertex->kind == AP_LEFT_BORDER].index + 1;
}

/* Sorts the blocks that fill a stretch of a tier, and then what lies within each. One that has no
 * neighbour follows the block before it. */
static void sort_stretch(const sweeper_t *sweeper, uint32_t *order, size_t from, size_t to) {
  ap_tier_vertex *vertices = sweeper->hierarchy->now.vertices;
  size_t count = 0;
  for (size_t i = from; i < to; i = end_of_block(&vertices[order[i]])) {
    pull_t pull = {0};
    for (size_t k = i; k < end_of_block(&vertices[order[i]]); k++) {
      pull.sum += sweeper->pulls[order[k]].sum;
      pull.count += sweeper->pulls[order[k]].count;
    }
    double before = count > 0 ? sweeper->blocks[count - 1].key : -1;
    sweeper->blocks[count++] = (ap_keyed){pull.count > 0 ? pull.sum / pull.count : before, i};
  }
  ap_sort_keyed(sweeper->blocks, count);
  size_t filled = 0;
  for (size_t i = 0, next = from; i < count; i++) {
    size_t first = sweeper->blocks[i].id;
    if (sweeper->pulls[order[first]].in_sequence) {
      for (first = next; !sweeper->pulls[order[first]].in_sequence;) {
        first++;
      }
      next = end_of_block(&vertices[order[first]]);
    }
    for (size_t k = first; k < end_of_block(&vertices[order[first]]); k++) {
      sweeper->sorted[filled++] = order[k];
    }
  }
  for (size_t i = from; i < to; i++) {
    order[i] = sweeper->sorted[i - from];
    vertices[order[i]].index = (uint32_t)i;
  }
  for (size_t i = from; i < to; i = end_of_block(&vertices[order[i]])) {
    if (vertices[order[i]].kind == AP_LEFT_BORDER) {
      sort_stretch(sweeper, order, i + 1, end_of_block(&vertices[order[i]]) - 1);
    }
  }
}

static void sort_tier(const sweeper_t *sweeper, size_t tier) {
  const ap_arrangement *now = &sweeper->hierarchy->now;
  sort_stretch(sweeper, now->orders + now->tiers[tier].first, 0, now->tiers[tier].count);
}

static void meet(pull_t *pulls, uint32_t vertex, uint32_t *queue, size_t *count) {
  if (pulls[vertex].count == 0) {
    pulls[vertex] = (pull_t){(double)*count, 1, pulls[vertex].in_sequence};
    queue[(*count)++] = vertex;
  }
}

/* Orders the tiers as a breadth-first search from a node meets their vertices, as dot begins. */
static void start_from(const sweeper_t *sweeper, uint32_t first) {
  const ap_hierarchy *hierarchy = sweeper->hierarchy;
  size_t nodes = hierarchy->sketch->node_count;
  uint32_t *queue = sweeper->sorted;
  pull_t *pulls = sweeper->pulls;
  for (size_t i = 0; i < hierarchy->tier_count; i++) {
    clear_pulls(sweeper, i);
  }
  for (size_t i = 0, next = 0, count = 0; i < nodes; i++) {
    uint32_t root = (uint32_t)((first + i) % nodes);
    for (meet(pulls, root, queue, &count); next < count; next++) {
      const ap_tier_vertex *vertex = &hierarchy->now.vertices[queue[next]];
      if (vertex->kind == AP_LANE) {
        const ap_chain *chain = &hierarchy->now.chains[vertex->owner];
        meet(pulls, ap_chain_vertex(chain, queue[next] - chain->first_lane), queue, &count);
        meet(pulls, ap_chain_vertex(chain, queue[next] - chain->first_lane + 2), queue, &count);
        continue;
      }
      for (size_t k = hierarchy->edges.first[queue[next]];
           k < hierarchy->edges.first[queue[next] + 1]; k++) {
        const ap_chain *chain = &hierarchy->now.chains[hierarchy->edges.springs[k]];
        meet(pulls,
             ap_chain_vertex(chain, chain->nodes[AP_UPPER] == queue[next] ? 1 : chain->lane_count),
             queue, &count);
      }
    }
  }
  for (size_t i = 0; i < hierarchy->tier_count; i++) {
    sort_tier(sweeper, i);
  }
}

void ap_sweep_order(ap_arranger *arranger) {
  ap_hierarchy *hierarchy = arranger->hierarchy;
  size_t count = hierarchy->vertex_count;
  sweeper_t sweeper = {hierarchy, ap_arena_new(&hierarchy->arena, count, sizeof(pull_t)),
                       ap_arena_new(&hierarchy->arena, count, sizeof(ap_keyed)),
                       ap_arena_new(&hierarchy->arena, count, sizeof(uint32_t))};
  if (!sweeper.pulls || !sweeper.blocks || !sweeper.sorted) {
    arranger->status = AP_NO_MEMORY;
    return;
  }
  for (size_t i = 0; i < count; i++) {
    hierarchy->now.vertices[i].old.x = NAN;
  }
  for (size_t i = 0; i < hierarchy->sketch->edge_count; i++) {
    ap_release_chain(hierarchy, i);
    hierarchy->now.chains[i].old_way = false;
  }
  double least = INFINITY;
  for (size_t sweep = 0;
       sweep < (size_t)STARTS * SWEEPS && (sweep == 0 || ap_may_improve(arranger)); sweep++) {
    if (sweep > 0 && sweep % SWEEPS == 0) {
      start_from(&sweeper,
                 (uint32_t)((sweep / SWEEPS - 1) * hierarchy->sketch->node_count / (STARTS - 1)));
    }
    int side = sweep % 2 ? AP_LOWER : AP_UPPER;
    for (size_t i = 1; i < hierarchy->tier_count; i++) {
      size_t tier = side == AP_UPPER ? i : hierarchy->tier_count - 1 - i;
      find_pulls(&sweeper, tier, side);
      sort_tier(&sweeper, tier);
    }
    double crossings = ap_count_crossings(hierarchy);
    if (crossings < least) {
      least = crossings;
      ap_copy_arrangement(hierarchy, &hierarchy->now, &arranger->undo);
    }
  }
  ap_undo_move(arranger);
}
