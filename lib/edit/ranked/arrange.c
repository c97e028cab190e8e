#include "edit/ranked/arrange.h"

#include "edit/ranked/spread.h"
#include "geometry/sets.h"

/* A move must gain this share of a pitch, so that no two moves undo each other for ever. */
#define LEAST_GAIN 0.25
/* Later passes find little more. */
#define MAX_PASSES 3

/* New nodes that are joined by edges or by a new cluster, and are placed as a unit. */
typedef struct {
  ap_ids nodes;
  bool has_cluster;
  bool joined;   /* to a node that is present */
  bool optional; /* it is given up once there is no more effort to spare */
} new_group_t;

static bool goes_on(ap_hierarchy *hierarchy) {
  if (hierarchy->status == AP_OK && hierarchy->work > AP_EDIT_WORK) {
    hierarchy->status = AP_TOO_LARGE;
  }
  return hierarchy->status == AP_OK;
}

/* The clusters around a node that has moved fit their contents anew. */
static void loosen_clusters(ap_hierarchy *hierarchy, uint32_t node) {
  const ap_item *items = hierarchy->sketch->items;
  for (size_t item = items[node].parent; item != AP_NONE; item = items[item].parent) {
    ap_tier_vertex *borders = &hierarchy->now.vertices[ap_first_border(hierarchy, item)];
    borders[0].old.x = borders[1].old.x = NAN;
  }
}

ap_tangle ap_move_to_cheapest(ap_hierarchy *hierarchy, uint32_t node) {
  ap_tier_vertex *vertex = &hierarchy->now.vertices[node];
  bool is_old = !isnan(vertex->old.x);
  double ideal = is_old ? vertex->old.x : ap_ideal_position(hierarchy, node, vertex->x);
  ap_copy_arrangement(hierarchy, &hierarchy->now, &hierarchy->undo);
  ap_tangle before = ap_unthread_node(hierarchy, node);
  ap_tangle after = ap_thread_node(hierarchy, node, ideal);
  if (is_old) {
    vertex->old.x = NAN;
    loosen_clusters(hierarchy, node);
  }
  return (ap_tangle){before.crossings - after.crossings, before.run - after.run};
}

ap_tangle ap_rethread_edge(ap_hierarchy *hierarchy, size_t edge) {
  ap_copy_arrangement(hierarchy, &hierarchy->now, &hierarchy->undo);
  ap_tangle before = ap_unthread_edge(hierarchy, edge);
  ap_tangle after = ap_thread_edge(hierarchy, edge);
  return (ap_tangle){before.crossings - after.crossings, before.run - after.run};
}

void ap_undo_move(ap_hierarchy *hierarchy) {
  ap_copy_arrangement(hierarchy, &hierarchy->undo, &hierarchy->now);
}

/* Undoes the last move unless it gained. An old node moves only if that saves a crossing. */
static bool keep_if_it_gains(ap_hierarchy *hierarchy, bool is_old, ap_tangle gain) {
  double least = is_old ? ap_crossing_worth(hierarchy) / 2 : LEAST_GAIN * hierarchy->sketch->pitch;
  bool gains = ap_tangle_cost(hierarchy, gain) > least;
  if (!gains) {
    ap_undo_move(hierarchy);
  }
  return gains;
}

/* Whether the node is new, or has left its old cluster, or its old rank for a new edge. */
static bool is_loose(const ap_hierarchy *hierarchy, uint32_t node) {
  return isnan(hierarchy->now.vertices[node].old.x) ||
         (hierarchy->ranking->nodes[node].strayed && hierarchy->sketch->edits->new_edges) ||
         !ap_is_placed(hierarchy->sketch, node);
}

void ap_improve_new_things(ap_hierarchy *hierarchy) {
  bool gains = true;
  for (int pass = 0; gains && pass < MAX_PASSES; pass++) {
    gains = false;
    for (uint32_t i = 0; i < hierarchy->sketch->node_count && ap_may_improve(hierarchy); i++) {
      bool is_old = !isnan(hierarchy->now.vertices[i].old.x);
      gains |= is_loose(hierarchy, i) &&
               keep_if_it_gains(hierarchy, is_old, ap_move_to_cheapest(hierarchy, i));
    }
    for (size_t i = 0; i < hierarchy->sketch->edge_count && ap_may_improve(hierarchy); i++) {
      const ap_chain *chain = &hierarchy->now.chains[i];
      gains |= !chain->old_way && chain->lane_count > 0 &&
               keep_if_it_gains(hierarchy, false, ap_rethread_edge(hierarchy, i));
    }
  }
}

static void add_edges_between_old_nodes(ap_hierarchy *hierarchy) {
  for (size_t i = 0; i < hierarchy->sketch->edge_count && goes_on(hierarchy); i++) {
    const ap_chain *chain = &hierarchy->now.chains[i];
    if (!chain->present && chain->nodes[AP_UPPER] != chain->nodes[AP_LOWER] &&
        ap_is_present(hierarchy, chain->nodes[AP_UPPER]) &&
        ap_is_present(hierarchy, chain->nodes[AP_LOWER])) {
      ap_thread_edge(hierarchy, i);
    }
  }
}

/* Just beyond all that lies in the group's tiers. */
static double side_position(const ap_hierarchy *hierarchy, const new_group_t *group,
                            ap_group_side side) {
  size_t first = hierarchy->tier_count;
  size_t last = 0;
  for (size_t i = 0; i < group->nodes.count; i++) {
    size_t tier = hierarchy->now.vertices[group->nodes.items[i]].tier;
    first = tier < first ? tier : first;
    last = tier > last ? tier : last;
  }
  ap_box extent = ap_extent_of_tiers(hierarchy, first, last);
  extent = ap_box_is_empty(extent) ? ap_extent_of_tiers(hierarchy, 0, hierarchy->tier_count - 1)
                                   : extent;
  if (ap_box_is_empty(extent)) { /* the group is all there is */
    return 0;
  }
  double gap = hierarchy->sketch->edits->node_gap;
  return side == AP_AT_LEFT ? extent.min.x - gap : extent.max.x + gap;
}

static void put_clusters_around(ap_hierarchy *hierarchy, size_t item, double x) {
  size_t parent = hierarchy->sketch->items[item].parent;
  if (parent != AP_NONE && !ap_is_present(hierarchy, ap_first_border(hierarchy, parent))) {
    put_clusters_around(hierarchy, parent, x);
    ap_put_cluster(hierarchy, parent, x, x);
  }
}

static size_t present_neighbours(const ap_hierarchy *hierarchy, uint32_t node) {
  size_t count = 0;
  for (size_t i = hierarchy->edges.first[node]; i < hierarchy->edges.first[node + 1]; i++) {
    count += ap_is_present(hierarchy, ap_other_end(&hierarchy->edges, node, i));
  }
  return count;
}

/* The node of the group with the most neighbours present; of those, the first that was written. */
static uint32_t next_node(ap_hierarchy *hierarchy, const new_group_t *group) {
  uint32_t best = AP_ABSENT;
  size_t most = 0;
  for (size_t i = 0; i < group->nodes.count; i++) {
    uint32_t node = group->nodes.items[i];
    size_t merit = ap_is_present(hierarchy, node) ? 0 : 1 + present_neighbours(hierarchy, node);
    best = merit > most ? node : best;
    most = merit > most ? merit : most;
  }
  hierarchy->work += 4 * group->nodes.count;
  return best;
}

static void add_group_at(ap_hierarchy *hierarchy, const new_group_t *group, ap_group_side side) {
  double beside = side_position(hierarchy, group, side);
  double next_free = beside; /* nodes with no neighbour line up as they were written */
  for (size_t i = 0;
       i < group->nodes.count && (group->optional ? ap_may_improve(hierarchy) : goes_on(hierarchy));
       i++) {
    uint32_t node = next_node(hierarchy, group);
    bool alone = present_neighbours(hierarchy, node) == 0;
    double ideal = ap_ideal_position(hierarchy, node, alone ? next_free : beside);
    if (side != AP_AMONG_NEIGHBOURS) {
      ideal = side == AP_AT_LEFT ? ap_min(ideal, beside) : ap_max(ideal, beside);
    }
    put_clusters_around(hierarchy, node, ideal);
    ap_thread_node(hierarchy, node, ideal);
    next_free = ap_max(next_free, hierarchy->now.vertices[node].x + hierarchy->sketch->pitch);
  }
}

/* The borders of a cluster and of those inside it. */
static void take_cluster(ap_hierarchy *hierarchy, size_t item) {
  for (uint32_t i = ap_first_border(hierarchy, item); i < hierarchy->vertex_count; i++) {
    ap_tier_vertex *border = &hierarchy->now.vertices[i];
    if (ap_is_inside(hierarchy->sketch, border->owner, item)) {
      ap_take_vertex(hierarchy, i);
      border->old.x = NAN;
    }
  }
}

void ap_move_together(ap_hierarchy *hierarchy, ap_ids nodes, size_t cluster, ap_group_side side) {
  ap_copy_arrangement(hierarchy, &hierarchy->now, &hierarchy->undo);
  for (size_t i = 0; i < nodes.count; i++) {
    ap_unthread_node(hierarchy, nodes.items[i]);
    hierarchy->now.vertices[nodes.items[i]].old.x = NAN;
    loosen_clusters(hierarchy, nodes.items[i]);
  }
  if (cluster != AP_NONE) {
    take_cluster(hierarchy, cluster);
  }
  add_group_at(hierarchy, &(new_group_t){.nodes = nodes, .optional = true}, side);
  if (!ap_may_improve(hierarchy)) {
    ap_undo_move(hierarchy);
  }
}

/* Needs the cost of the last spreading. */
static double whole_cost(ap_hierarchy *hierarchy, const new_group_t *group) {
  double cost = ap_crossing_worth(hierarchy) * ap_count_crossings(hierarchy) +
                hierarchy->sketch->problem->cost;
  for (size_t i = 0; hierarchy->status == AP_OK && i < group->nodes.count; i++) {
    cost += ap_disorder_of(hierarchy, group->nodes.items[i]) / 2; /* met from both */
  }
  return cost;
}

/* Tries a group among its neighbours and at each side of the drawing, and takes the cheapest. */
static void add_group(ap_hierarchy *hierarchy, const new_group_t *group,
                      const ap_arrangement *best) {
  bool single = group->nodes.count == 1 && !group->has_cluster;
  if (single || !group->joined || !ap_may_improve(hierarchy)) {
    add_group_at(hierarchy, group, group->joined ? AP_AMONG_NEIGHBOURS : AP_AT_RIGHT);
    return;
  }
  double least = INFINITY;
  ap_copy_arrangement(hierarchy, &hierarchy->now, &hierarchy->undo);
  for (ap_group_side side = 0; side < AP_GROUP_SIDES && (side == 0 || ap_may_improve(hierarchy));
       side++) {
    ap_undo_move(hierarchy);
    add_group_at(hierarchy, group, side);
    ap_spread(hierarchy, AP_EDIT_WORK);
    double cost = whole_cost(hierarchy, group);
    if (side == 0 || (cost < least && ap_may_improve(hierarchy))) {
      least = cost;
      ap_copy_arrangement(hierarchy, &hierarchy->now, best);
    }
  }
  ap_copy_arrangement(hierarchy, best, &hierarchy->now);
}

static bool is_new(const ap_hierarchy *hierarchy, size_t item) {
  bool node = item < hierarchy->sketch->node_count;
  return !ap_is_present(hierarchy, node ? item : ap_first_border(hierarchy, item));
}

static void join_groups(const ap_hierarchy *hierarchy, uint32_t *sets) {
  const ap_sketch *sketch = hierarchy->sketch;
  for (uint32_t i = 0; i < sketch->item_count; i++) {
    sets[i] = i;
  }
  for (uint32_t i = 0; i < sketch->item_count; i++) {
    size_t parent = sketch->items[i].parent;
    if (parent != AP_NONE && is_new(hierarchy, parent)) {
      ap_join_sets(sets, i, (uint32_t)parent);
    }
  }
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const uint32_t *nodes = hierarchy->now.chains[i].nodes;
    if (is_new(hierarchy, nodes[AP_UPPER]) && is_new(hierarchy, nodes[AP_LOWER])) {
      ap_join_sets(sets, nodes[AP_UPPER], nodes[AP_LOWER]);
    }
  }
}

/* Lists the group whose first node is given. */
static void list_group(ap_hierarchy *hierarchy, uint32_t *sets, uint32_t first,
                       new_group_t *group) {
  const ap_sketch *sketch = hierarchy->sketch;
  *group = (new_group_t){.nodes.items = group->nodes.items};
  for (uint32_t i = first; i < sketch->item_count; i++) {
    if (ap_set_of(sets, i) == first && i < sketch->node_count) {
      group->joined |= present_neighbours(hierarchy, i) > 0;
      group->nodes.items[group->nodes.count++] = i;
    }
    group->has_cluster |= ap_set_of(sets, i) == first && i >= sketch->node_count;
  }
  hierarchy->work += sketch->item_count;
}

/* Groups that join the drawing come first, so that the others end up beside them. */
void ap_add_new_things(ap_hierarchy *hierarchy) {
  const ap_sketch *sketch = hierarchy->sketch;
  uint32_t *sets = ap_arena_new(sketch->arena, sketch->item_count, sizeof *sets);
  const ap_arrangement best = ap_new_arrangement(hierarchy);
  new_group_t group = {.nodes.items =
                           ap_arena_new(sketch->arena, sketch->node_count, sizeof(uint32_t))};
  if (sketch->arena->failed) {
    hierarchy->status = AP_NO_MEMORY;
    return;
  }
  add_edges_between_old_nodes(hierarchy);
  join_groups(hierarchy, sets);
  for (int round = 0; round < 2; round++) {
    for (uint32_t i = 0; i < sketch->node_count && goes_on(hierarchy); i++) {
      if (!is_new(hierarchy, i) || ap_set_of(sets, i) != i) {
        continue;
      }
      list_group(hierarchy, sets, i, &group);
      if (group.joined || round == 1) {
        add_group(hierarchy, &group, &best);
      }
    }
  }
}
