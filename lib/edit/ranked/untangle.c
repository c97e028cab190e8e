#include "edit/ranked/untangle.h"

#include "edit/ranked/spread.h"

/* Old things change their order only if that saves more crossings than this. */
#define FEW_CROSSINGS 1.5
/* Single moves must also save this share of the crossings that are left. */
#define TANGLED_SHARE 0.1
/* A move counts if it saves more crossings than this.  */
#define LEAST_GAIN 0.5
/* Later passes find little more. */
#define MAX_PASSES 4
/* Nodes move together only in groups of at most this share of all. */
#define GROUP_SHARE 0.34
/* A group must save a crossing for every so many of its nodes. */
#define NODES_PER_CROSSING 4.0
/* Among more crossings than this, a few more are not noticed, and groups are not tried. */
#define MANY_CROSSINGS 40
/* A new order is begun from so many nodes in turn. */
#define STARTS 4

/* A branch is a node with the nodes below it, or above it, that hang from it alone. */
typedef enum { LOWER_BRANCH, UPPER_BRANCH, CLUSTER } group_kind_t;

typedef struct {
  ap_hierarchy *hierarchy;
  double gained;
  ap_ids group; /* scratch, like the rest */
  bool *in_group;
  ap_arrangement held;
} order_untangler_t;

static void join_group(order_untangler_t *untangler, uint32_t node) {
  untangler->in_group[node] = true;
  untangler->group.items[untangler->group.count++] = node;
}

/* Whether all the edges that come to the node from one side come from the group. */
static bool hangs_from_group(const order_untangler_t *untangler, uint32_t node, int side) {
  const ap_hierarchy *hierarchy = untangler->hierarchy;
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    uint32_t other = hierarchy->now.chains[hierarchy->edges.springs[i]].nodes[side];
    if (other != node && !untangler->in_group[other]) {
      return false;
    }
  }
  return true;
}

static void list_group(order_untangler_t *untangler, group_kind_t kind, size_t subject) {
  ap_hierarchy *hierarchy = untangler->hierarchy;
  const ap_sketch *sketch = hierarchy->sketch;
  int side = kind == LOWER_BRANCH ? AP_UPPER : AP_LOWER;
  untangler->group.count = 0;
  for (uint32_t i = 0; i < sketch->node_count; i++) {
    untangler->in_group[i] = false;
    if (kind == CLUSTER ? ap_is_inside(sketch, i, subject) : i == subject) {
      join_group(untangler, i);
    }
  }
  hierarchy->work += sketch->node_count;
  for (size_t k = 0; kind != CLUSTER && k < untangler->group.count; k++) {
    uint32_t node = untangler->group.items[k];
    for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
      uint32_t next = hierarchy->now.chains[hierarchy->edges.springs[i]].nodes[!side];
      if (!untangler->in_group[next] && hangs_from_group(untangler, next, side)) {
        join_group(untangler, next);
      }
    }
  }
}

/* Undoes the last move unless it gained. */
static bool keep_if_it_gains(order_untangler_t *untangler, double gain) {
  if (gain > LEAST_GAIN) {
    untangler->gained += gain;
  } else {
    ap_undo_move(untangler->hierarchy);
  }
  return gain > LEAST_GAIN;
}

static bool is_crossed(ap_hierarchy *hierarchy, size_t edge) {
  return hierarchy->now.chains[edge].present &&
         ap_tangle_of(hierarchy, edge).crossings > LEAST_GAIN;
}

static bool has_crossed_edge(ap_hierarchy *hierarchy, size_t node) {
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    if (is_crossed(hierarchy, hierarchy->edges.springs[i])) {
      return true;
    }
  }
  return false;
}

static void move_group(order_untangler_t *untangler, group_kind_t kind, size_t subject) {
  ap_hierarchy *hierarchy = untangler->hierarchy;
  list_group(untangler, kind, subject);
  double size = (double)untangler->group.count;
  if ((size < 2 && kind != CLUSTER) || size > GROUP_SHARE * (double)hierarchy->sketch->node_count) {
    return;
  }
  bool crossed = false;
  for (size_t i = 0; !crossed && i < untangler->group.count; i++) {
    crossed = has_crossed_edge(hierarchy, untangler->group.items[i]);
  }
  double before = crossed ? ap_count_crossings(hierarchy) : 0;
  for (ap_group_side side = 0;
       crossed && side < AP_GROUP_SIDES && ap_may_improve(untangler->hierarchy); side++) {
    ap_move_together(untangler->hierarchy, untangler->group, kind == CLUSTER ? subject : AP_NONE,
                     side);
    double gain = before - ap_count_crossings(hierarchy);
    crossed = !keep_if_it_gains(untangler, gain * NODES_PER_CROSSING > size ? gain : 0);
  }
}

static void move_groups(order_untangler_t *untangler) {
  const ap_sketch *sketch = untangler->hierarchy->sketch;
  for (size_t i = 0; i < sketch->item_count && ap_may_improve(untangler->hierarchy); i++) {
    if (i < sketch->node_count) {
      move_group(untangler, LOWER_BRANCH, i);
      move_group(untangler, UPPER_BRANCH, i);
    } else {
      move_group(untangler, CLUSTER, i);
    }
  }
}

static void move_singly(order_untangler_t *untangler) {
  ap_hierarchy *hierarchy = untangler->hierarchy;
  double before = -1;
  for (int pass = 0; pass < MAX_PASSES && untangler->gained > before; pass++) {
    before = untangler->gained;
    for (size_t i = 0; i < hierarchy->sketch->edge_count && ap_may_improve(hierarchy); i++) {
      const ap_chain *chain = &hierarchy->now.chains[i];
      if (chain->lane_count > 0 && chain->takes_room && hierarchy->bends &&
          is_crossed(hierarchy, i)) {
        keep_if_it_gains(untangler, ap_rethread_edge(hierarchy, i).crossings);
      }
    }
    for (uint32_t i = 0; i < hierarchy->sketch->node_count && ap_may_improve(hierarchy); i++) {
      if (has_crossed_edge(hierarchy, i)) {
        keep_if_it_gains(untangler, ap_move_to_cheapest(hierarchy, i).crossings);
      }
    }
  }
}

/* The smallest moves come first: edges, then nodes, then branches and clusters. */
static void make_moves(order_untangler_t *untangler) {
  move_singly(untangler);
  double singly = untangler->gained;
  if (ap_count_crossings(untangler->hierarchy) <= MANY_CROSSINGS) {
    move_groups(untangler);
  }
  if (untangler->gained > singly) {
    move_singly(untangler);
  }
}

static void untangle_by_moves(order_untangler_t *untangler) {
  ap_hierarchy *hierarchy = untangler->hierarchy;
  ap_copy_arrangement(hierarchy, &hierarchy->now, &untangler->held);
  make_moves(untangler);
  if (untangler->gained > ap_max(FEW_CROSSINGS, TANGLED_SHARE * ap_count_crossings(hierarchy))) {
    ap_spread(hierarchy, AP_EDIT_WORK);
    ap_improve_new_things(hierarchy);
  } else {
    ap_copy_arrangement(hierarchy, &untangler->held, &hierarchy->now);
  }
}

/* Takes all nodes out and puts them in again, beginning with one. Keeps that order only if the
 * present one is plainly worse. */
static void order_anew(order_untangler_t *untangler, size_t first) {
  ap_hierarchy *hierarchy = untangler->hierarchy;
  double held = ap_count_crossings(hierarchy);
  if (held < FEW_CROSSINGS || !ap_may_improve(hierarchy)) {
    return;
  }
  bool was_loose = hierarchy->loose;
  ap_copy_arrangement(hierarchy, &hierarchy->now, &untangler->held);
  ap_loosen_hierarchy(hierarchy);
  size_t count = untangler->group.count = hierarchy->sketch->node_count;
  for (size_t i = 0; i < count; i++) {
    untangler->group.items[i] = (uint32_t)((first + i) % count);
  }
  ap_move_together(hierarchy, untangler->group, AP_NONE, AP_AMONG_NEIGHBOURS);
  if (ap_may_improve(hierarchy) &&
      ap_count_crossings(hierarchy) < held) { /* Otherwise no moves would make up the rest. */
    ap_spread(hierarchy, AP_EDIT_WORK);
    make_moves(untangler);
    ap_spread(hierarchy, AP_EDIT_WORK);
    ap_improve_new_things(hierarchy);
  }
  double loose = ap_count_crossings(hierarchy);
  if (held - loose < ap_max(FEW_CROSSINGS, AP_PLAIN_SLACK * loose)) {
    ap_copy_arrangement(hierarchy, &untangler->held, &hierarchy->now);
    hierarchy->loose = was_loose;
  }
}

void ap_untangle_order(ap_hierarchy *hierarchy) {
  ap_arena *arena = hierarchy->sketch->arena;
  size_t count = hierarchy->sketch->node_count;
  order_untangler_t untangler = {.hierarchy = hierarchy,
                                 .group.items = ap_arena_new(arena, count, sizeof(uint32_t)),
                                 .in_group = ap_arena_new(arena, count, sizeof(bool)),
                                 .held = ap_new_arrangement(hierarchy)};
  if (arena->failed) {
    hierarchy->status = AP_NO_MEMORY;
    return;
  }
  untangle_by_moves(&untangler);
  for (size_t i = 0; i < STARTS && ap_may_loosen(hierarchy->sketch); i++) {
    order_anew(&untangler, i * count / STARTS);
  }
}
