#include "edit/ranked/untangle.h"

#include "geometry/sort.h"

/* A drawing is tangled if it has at least this many needless crossings, and they add at least this
 * share to the rest. Moves stop when this share of them is left. */
#define TANGLED_COUNT 1.5
#define TANGLED_SHARE 0.2
#define TOLERATED_SHARE 0.2
/* A move counts if it saves more crossings than this. A border may count as part of one. */
#define LEAST_GAIN 0.5
/* Later passes find little more. */
#define MAX_PASSES 4
/* Nodes move together only in groups of at most this share of all, and must save a crossing for
 * every NODES_PER_CROSSING of them. */
#define GROUP_SHARE 0.34
#define NODES_PER_CROSSING 4.0
/* Among more crossings than this, a few more are not noticed, and groups are not tried. */
#define FEW_CROSSINGS 40

/* A branch is a node with the nodes below it, or above it, that hang from it alone. */
typedef enum { EDGE, NODE, LOWER_BRANCH, UPPER_BRANCH, CLUSTER } move_kind_t;

typedef struct {
  move_kind_t kind;
  size_t subject; /* an edge, a node, or the item of a cluster */
  ap_group_side side;
} order_move_t;

typedef struct {
  ap_arranger *arranger;
  AP_LIST(order_move_t) moves; /* in the order in which they were made */
  double gained;
  ap_keyed *order; /* the rest is scratch, by node */
  ap_ids group;
  bool *in_group;
} order_untangler_t;

static void join_group(order_untangler_t *untangler, uint32_t node) {
  untangler->in_group[node] = true;
  untangler->group.items[untangler->group.count++] = node;
}

/* Whether all the edges that come to the node from one side come from the group. */
static bool hangs_from_group(const order_untangler_t *untangler, uint32_t node, int side) {
  const ap_hierarchy *hierarchy = untangler->arranger->hierarchy;
  for (size_t i = hierarchy->first_edge[node]; i < hierarchy->first_edge[node + 1]; i++) {
    uint32_t other = hierarchy->now.chains[hierarchy->edges[i]].nodes[side];
    if (other != node && !untangler->in_group[other]) {
      return false;
    }
  }
  return true;
}

static void list_group(order_untangler_t *untangler, order_move_t move) {
  ap_hierarchy *hierarchy = untangler->arranger->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  int side = move.kind == LOWER_BRANCH ? AP_UPPER : AP_LOWER;
  untangler->group.count = 0;
  for (uint32_t i = 0; i < sketch->node_count; i++) {
    untangler->in_group[i] = false;
    if (move.kind == CLUSTER ? ap_is_inside(sketch, i, move.subject) : i == move.subject) {
      join_group(untangler, i);
    }
  }
  hierarchy->work += sketch->node_count;
  for (size_t k = 0; move.kind != CLUSTER && k < untangler->group.count; k++) {
    uint32_t node = untangler->group.items[k];
    for (size_t i = hierarchy->first_edge[node]; i < hierarchy->first_edge[node + 1]; i++) {
      uint32_t next = hierarchy->now.chains[hierarchy->edges[i]].nodes[!side];
      if (!untangler->in_group[next] && hangs_from_group(untangler, next, side)) {
        join_group(untangler, next);
      }
    }
  }
}

/* Makes the move, and returns how many crossings that saves. It can be undone. */
static double try_move(order_untangler_t *untangler, order_move_t move) {
  ap_arranger *arranger = untangler->arranger;
  ap_hierarchy *hierarchy = arranger->hierarchy;
  if (move.kind == NODE) {
    return ap_move_to_cheapest(arranger, (uint32_t)move.subject).crossings;
  }
  if (move.kind == EDGE) {
    ap_copy_arrangement(hierarchy, &hierarchy->now, &arranger->undo);
    double before = ap_unthread_edge(hierarchy, move.subject).crossings;
    return before - ap_thread_edge(&arranger->threader, move.subject).crossings;
  }
  double before = ap_count_crossings(hierarchy);
  list_group(untangler, move);
  ap_move_together(arranger, untangler->group, move.kind == CLUSTER ? move.subject : AP_NONE,
                   move.side);
  return before - ap_count_crossings(hierarchy);
}

static bool move_if_it_gains(order_untangler_t *untangler, order_move_t move, double least) {
  double gain = try_move(untangler, move);
  if (gain <= least) {
    ap_undo_move(untangler->arranger);
  } else if (AP_PUSH(&untangler->moves, move)) {
    untangler->gained += gain;
  } else {
    untangler->arranger->status = AP_NO_MEMORY;
  }
  return gain > least;
}

static bool is_crossed(ap_hierarchy *hierarchy, size_t edge) {
  return hierarchy->now.chains[edge].present &&
         ap_tangle_of(hierarchy, edge).crossings > LEAST_GAIN;
}

static void move_edges(order_untangler_t *untangler) {
  ap_hierarchy *hierarchy = untangler->arranger->hierarchy;
  for (size_t i = 0; i < hierarchy->sketch->edge_count && ap_may_improve(untangler->arranger);
       i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    if (chain->lane_count > 0 && chain->takes_room && is_crossed(hierarchy, i)) {
      move_if_it_gains(untangler, (order_move_t){.kind = EDGE, .subject = i}, LEAST_GAIN);
    }
  }
}

static bool has_crossed_edge(ap_hierarchy *hierarchy, size_t node) {
  for (size_t i = hierarchy->first_edge[node]; i < hierarchy->first_edge[node + 1]; i++) {
    if (is_crossed(hierarchy, hierarchy->edges[i])) {
      return true;
    }
  }
  return false;
}

/* The nodes that gain most on their own go first. */
static void move_nodes(order_untangler_t *untangler) {
  ap_arranger *arranger = untangler->arranger;
  size_t count = 0;
  for (size_t i = 0; i < arranger->hierarchy->sketch->node_count && ap_may_improve(arranger); i++) {
    if (has_crossed_edge(arranger->hierarchy, i)) {
      double gain = try_move(untangler, (order_move_t){.kind = NODE, .subject = i});
      ap_undo_move(arranger);
      untangler->order[count] = (ap_keyed){-gain, i};
      count += gain > LEAST_GAIN;
    }
  }
  ap_sort_keyed(untangler->order, count);
  for (size_t i = 0; i < count && ap_may_improve(arranger); i++) {
    move_if_it_gains(untangler, (order_move_t){.kind = NODE, .subject = untangler->order[i].id},
                     LEAST_GAIN);
  }
}

static void move_group(order_untangler_t *untangler, move_kind_t kind, size_t subject) {
  ap_hierarchy *hierarchy = untangler->arranger->hierarchy;
  order_move_t move = {kind, subject, AP_AMONG_NEIGHBOURS};
  list_group(untangler, move);
  double size = (double)untangler->group.count;
  if ((size < 2 && kind != CLUSTER) || size > GROUP_SHARE * (double)hierarchy->sketch->node_count) {
    return;
  }
  bool crossed = false;
  for (size_t i = 0; !crossed && i < untangler->group.count; i++) {
    crossed = has_crossed_edge(hierarchy, untangler->group.items[i]);
  }
  for (; crossed && move.side < AP_GROUP_SIDES && ap_may_improve(untangler->arranger);
       move.side++) {
    crossed = !move_if_it_gains(untangler, move, ap_max(LEAST_GAIN, size / NODES_PER_CROSSING));
  }
}

static void move_groups(order_untangler_t *untangler) {
  const ap_sketch *sketch = untangler->arranger->hierarchy->sketch;
  for (size_t i = 0; i < sketch->item_count && ap_may_improve(untangler->arranger); i++) {
    if (i < sketch->node_count) {
      move_group(untangler, LOWER_BRANCH, i);
      move_group(untangler, UPPER_BRANCH, i);
    } else {
      move_group(untangler, CLUSTER, i);
    }
  }
}

static void move_singly(order_untangler_t *untangler) {
  double before = -1;
  for (int pass = 0; pass < MAX_PASSES && untangler->gained > before; pass++) {
    before = untangler->gained;
    move_edges(untangler);
    move_nodes(untangler);
  }
}

/* The smallest moves come first: edges, then nodes, then branches and clusters. */
static void find_moves(order_untangler_t *untangler) {
  move_singly(untangler);
  double singly = untangler->gained;
  if (ap_count_crossings(untangler->arranger->hierarchy) <= FEW_CROSSINGS) {
    move_groups(untangler);
  }
  if (untangler->gained > singly) {
    move_singly(untangler);
  }
}

bool ap_untangle_order(ap_arranger *arranger) {
  ap_hierarchy *hierarchy = arranger->hierarchy;
  size_t count = hierarchy->sketch->node_count;
  ap_arrangement start;
  order_untangler_t untangler = {.arranger = arranger,
                                 .order = ap_arena_new(&hierarchy->arena, count, sizeof(ap_keyed)),
                                 .group.items =
                                     ap_arena_new(&hierarchy->arena, count, sizeof(uint32_t)),
                                 .in_group = ap_arena_new(&hierarchy->arena, count, sizeof(bool))};
  if (!untangler.order || !untangler.group.items || !untangler.in_group ||
      !ap_new_arrangement(hierarchy, &start)) {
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
    excess -= try_move(&untangler, untangler.moves.items[i]);
  }
  free(untangler.moves.items);
  return tangled;
}
