#include "ranked/untangle.h"

#include "core/sort.h"

/* A drawing is tangled if it has at least this many needless crossings, and they add at least this
 * share to the rest. Moves stop when this share of them is left. */
#define TANGLED_COUNT 1.5
#define TANGLED_SHARE 0.2
#define TOLERATED_SHARE 0.2
/* A move counts if it saves more crossings than this. A border may count as part of one. */
#define LEAST_GAIN 0.5
#define MAX_PASSES 4

typedef struct {
  ap_arranger *arranger;
  ap_ids moves;    /* nodes, and edges after them, in the order in which they were moved */
  ap_keyed *order; /* scratch, by node */
  double gained;
} untangler_t;

/* Moves a node, or an edge, and returns how many crossings that saves. It can be undone. */
static double try_move(ap_arranger *arranger, uint32_t move) {
  ap_hierarchy *hierarchy = arranger->hierarchy;
  if (move < hierarchy->sketch->node_count) {
    return ap_move_to_cheapest(arranger, move).crossings;
  }
  size_t edge = move - hierarchy->sketch->node_count;
  ap_copy_arrangement(hierarchy, &hierarchy->now, &arranger->undo);
  double before = ap_unthread_edge(hierarchy, edge).crossings;
  return before - ap_thread_edge(&arranger->threader, edge).crossings;
}

static void move_if_it_gains(untangler_t *untangler, uint32_t move) {
  double gain = try_move(untangler->arranger, move);
  if (gain <= LEAST_GAIN) {
    ap_undo_move(untangler->arranger);
  } else if (AP_PUSH(&untangler->moves, move)) {
    untangler->gained += gain;
  } else {
    untangler->arranger->status = AP_NO_MEMORY;
  }
}

static bool is_crossed(ap_hierarchy *hierarchy, size_t edge) {
  return hierarchy->now.chains[edge].present &&
         ap_tangle_of(hierarchy, edge).crossings > LEAST_GAIN;
}

static void move_edges(untangler_t *untangler) {
  ap_hierarchy *hierarchy = untangler->arranger->hierarchy;
  for (size_t i = 0; i < hierarchy->sketch->edge_count && ap_may_improve(untangler->arranger);
       i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    if (chain->lane_count > 0 && chain->takes_room && is_crossed(hierarchy, i)) {
      move_if_it_gains(untangler, (uint32_t)(hierarchy->sketch->node_count + i));
    }
  }
}

/* The nodes that gain most on their own go first. */
static void move_nodes(untangler_t *untangler) {
  ap_arranger *arranger = untangler->arranger;
  ap_hierarchy *hierarchy = arranger->hierarchy;
  size_t count = 0;
  for (uint32_t i = 0; i < hierarchy->sketch->node_count && ap_may_improve(arranger); i++) {
    bool crossed = false;
    for (size_t k = hierarchy->first_edge[i]; !crossed && k < hierarchy->first_edge[i + 1]; k++) {
      crossed = is_crossed(hierarchy, hierarchy->edges[k]);
    }
    if (crossed) {
      double gain = try_move(arranger, i);
      ap_undo_move(arranger);
      untangler->order[count] = (ap_keyed){-gain, i};
      count += gain > LEAST_GAIN;
    }
  }
  ap_sort_keyed(untangler->order, count);
  for (size_t i = 0; i < count && ap_may_improve(arranger); i++) {
    move_if_it_gains(untangler, (uint32_t)untangler->order[i].id);
  }
}

static void find_moves(untangler_t *untangler) {
  double before = -1;
  for (int pass = 0; pass < MAX_PASSES && untangler->gained > before; pass++) {
    before = untangler->gained;
    move_edges(untangler);
    move_nodes(untangler);
  }
}

bool ap_untangle_order(ap_arranger *arranger) {
  ap_hierarchy *hierarchy = arranger->hierarchy;
  ap_arrangement start;
  untangler_t untangler = {
      .arranger = arranger,
      .order = ap_arena_new(&hierarchy->arena, hierarchy->sketch->node_count, sizeof(ap_keyed))};
  if (!untangler.order || !ap_new_arrangement(hierarchy, &start)) {
    arranger->status = AP_NO_MEMORY;
    return false;
  }
  ap_copy_arrangement(hierarchy, &hierarchy->now, &start);
  find_moves(&untangler);
  double excess = untangler.gained;
  bool tangled = excess >= TANGLED_COUNT && excess >= TANGLED_SHARE * ap_count_crossings(hierarchy);
  ap_copy_arrangement(hierarchy, &start, &hierarchy->now);
  for (size_t i = 0;
       tangled && i < untangler.moves.count && excess > TOLERATED_SHARE * untangler.gained; i++) {
    excess -= try_move(arranger, untangler.moves.items[i]);
  }
  free(untangler.moves.items);
  return tangled;
}
