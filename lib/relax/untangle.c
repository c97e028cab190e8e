/* Local search on the nodes that have had to move anyway: each takes a free position nearby, if its
 * straight edges then cross fewer others and fewer edges pass through nodes. If the level clears
 * edges, a node may also move to end such a passage, of an edge through it or of its own. */
#include "relax/level.h"

#include <string.h>

/* Later passes find little more. */
#define PASSES 4
#define CANDIDATES 25 /* its own position, and eight directions at three distances */
/* Costs. A crossing is 1, and an edge through a node mostly crosses the node's own edges too. */
#define THROUGH_NODE 0.6
/* The same where edges are cleared: a reader minds an edge through a node more than a crossing. */
#define THROUGH_CLEARED_NODE 1.5
#define FULL_MOVE 0.25 /* of a move as far as the node may go */
/* No node goes more than this many points in a pass, though it be a whole cluster. */
#define MOST_REACH 60.0
/* A node stays if its edges are near to more things than this: it would take long to try. */
#define MAX_NEARBY 600
/* All nodes together may look at BASE_BUDGET things, and BUDGET_PER_NODE more for each node. */
#define BASE_BUDGET 100000
#define BUDGET_PER_NODE 200

typedef struct {
  ap_level *level;
  double *reach;                /* how far each node may move in a pass */
  size_t *first_end, *next_end; /* each node's list of ends; an end is 2 * edge + side */
  double budget;
  bool ok;
  ap_point candidates[CANDIDATES]; /* of the node that is being tried */
  double costs[CANDIDATES];
  size_t passages[CANDIDATES]; /* of edges through nodes */
} node_untangler_t;

static double clearance_in(const ap_level *level) {
  return level->clears_edges ? AP_EDGE_CLEARANCE : 0;
}

/* Nodes, then edges, each in a box that holds it wherever it goes in this pass. */
static bool index_all(node_untangler_t *untangler) {
  ap_level *level = untangler->level;
  ap_index_clear(&level->index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < level->count; i++) {
    ap_box box = ap_box_grown(ap_level_box(&level->nodes[i]), untangler->reach[i]);
    ok = ap_index_add(&level->index, box, i);
  }
  for (size_t i = 0; ok && i < level->edge_count; i++) {
    const ap_level_edge *edge = &level->edges[i];
    const ap_point line[2] = {ap_edge_point(level, edge, 0), ap_edge_point(level, edge, 1)};
    ap_box box = ap_box_union(ap_path_bounds((ap_path){line, 2}), ap_label_room(level, edge));
    double reach = ap_max(untangler->reach[edge->ends[0]], untangler->reach[edge->ends[1]]);
    ok = ap_index_add(&level->index, ap_box_grown(box, reach), (uint32_t)(level->count + i));
  }
  return ok && ap_index_pack(&level->index);
}

/* Adds to each candidate the cost of the things in `found` that would lie on the node. */
static void add_box_costs(node_untangler_t *untangler, size_t id) {
  const ap_level *level = untangler->level;
  const ap_level_node *node = &level->nodes[id];
  for (size_t k = 0; k < level->found.count; k++) {
    size_t other = level->found.items[k];
    const ap_level_edge *edge = other < level->count ? NULL : &level->edges[other - level->count];
    if (edge ? edge->ends[0] == id || edge->ends[1] == id : other == id) {
      continue;
    }
    ap_point line[2] = {{0, 0}, {0, 0}};
    if (edge) {
      line[0] = ap_edge_point(level, edge, 0);
      line[1] = ap_edge_point(level, edge, 1);
    }
    ap_box solid = edge ? ap_label_room(level, edge) : ap_level_box(&level->nodes[other]);
    for (size_t i = 0; i < CANDIDATES; i++) {
      ap_box box = ap_box_around(untangler->candidates[i], node->size);
      untangler->costs[i] += i > 0 && ap_box_depth(box, solid) > 0 ? INFINITY : 0;
      untangler->passages[i] +=
          edge && ap_passes_through(line, ap_box_grown(box, clearance_in(level) - node->margin));
    }
  }
}

/* Adds to each candidate the cost of the things in `found` that one of its edges would cross. */
static void add_edge_costs(node_untangler_t *untangler, const ap_level_edge *own, size_t side) {
  const ap_level *level = untangler->level;
  ap_point line[2] = {ap_edge_point(level, own, 1 - side)};
  for (size_t k = 0; k < level->found.count; k++) {
    size_t other = level->found.items[k];
    const ap_level_edge *edge = other < level->count ? NULL : &level->edges[other - level->count];
    size_t first = edge ? edge->ends[0] : other;
    size_t second = edge ? edge->ends[1] : other;
    if (first == own->ends[0] || first == own->ends[1] || second == own->ends[0] ||
        second == own->ends[1]) {
      continue;
    }
    if (edge) {
      const ap_point rival[2] = {ap_edge_point(level, edge, 0), ap_edge_point(level, edge, 1)};
      for (size_t i = 0; i < CANDIDATES; i++) {
        line[1] = ap_add(untangler->candidates[i], own->offsets[side]);
        untangler->costs[i] += untangler->costs[i] < INFINITY && ap_segments_cross(line, rival);
      }
      continue;
    }
    ap_box box = ap_box_grown(ap_bare_box(&level->nodes[other]), clearance_in(level));
    for (size_t i = 0; i < CANDIDATES; i++) {
      line[1] = ap_add(untangler->candidates[i], own->offsets[side]);
      untangler->passages[i] += untangler->costs[i] < INFINITY && ap_passes_through(line, box);
    }
  }
}

static void list_candidates(node_untangler_t *untangler, size_t id) {
  static const double shares[] = {0.25, 0.55, 1};
  const double diagonal = sqrt(0.5);
  ap_point way = {1, 0};
  ap_point at = untangler->level->nodes[id].at;
  untangler->candidates[0] = at;
  untangler->costs[0] = 0;
  memset(untangler->passages, 0, sizeof untangler->passages);
  for (size_t i = 1; i < CANDIDATES; i++) {
    double share = shares[(i - 1) / 8];
    untangler->candidates[i] = ap_add(at, ap_scale(way, share * untangler->reach[id]));
    untangler->costs[i] = share * FULL_MOVE;
    way = ap_rotate(way, (ap_point){diagonal, diagonal});
  }
}

/* Lists what lies near the box in `found`. False if that is more than is `left`, or memory ran out.
 */
static bool look_near(node_untangler_t *untangler, ap_box box, size_t *left) {
  ap_level *level = untangler->level;
  untangler->ok &= ap_index_find_some(&level->index, box, *left, &level->found);
  untangler->budget -= (double)level->found.count;
  bool few = untangler->ok && level->found.count <= *left;
  *left -= few ? level->found.count : 0;
  return few;
}

static bool find_costs(node_untangler_t *untangler, size_t id) {
  const ap_level *level = untangler->level;
  ap_box region = ap_box_grown(ap_level_box(&level->nodes[id]), untangler->reach[id]);
  size_t left = MAX_NEARBY;
  if (!look_near(untangler, region, &left)) {
    return false;
  }
  add_box_costs(untangler, id);
  for (size_t end = untangler->first_end[id]; end != AP_NONE; end = untangler->next_end[end]) {
    const ap_level_edge *edge = &level->edges[end / 2];
    if (!look_near(untangler, ap_box_with(region, ap_edge_point(level, edge, 1 - end % 2)),
                   &left)) {
      return false;
    }
    add_edge_costs(untangler, edge, end % 2);
  }
  return true;
}

/* Returns whether it moved. */
static bool improve_node(node_untangler_t *untangler, size_t id) {
  list_candidates(untangler, id);
  if (!find_costs(untangler, id)) {
    untangler->reach[id] = 0;
    return false;
  }
  const ap_level_node *node = &untangler->level->nodes[id];
  bool has_moved = ap_distance(node->at, node->start) > 0;
  double through = untangler->level->clears_edges ? THROUGH_CLEARED_NODE : THROUGH_NODE;
  size_t best = 0;
  for (size_t i = 0; i < CANDIDATES; i++) {
    untangler->costs[i] += through * (double)untangler->passages[i];
    bool has_reason = has_moved || untangler->passages[i] < untangler->passages[0];
    best = has_reason && untangler->costs[i] < untangler->costs[best] ? i : best;
  }
  untangler->level->nodes[id].at = untangler->candidates[best];
  return best > 0;
}

/* A node may move as far again as it has, or as the mean if that is more, up to twice its shorter
 * side. To clear an edge it may go as far as that side. */
static void set_reach(node_untangler_t *untangler) {
  const ap_level *level = untangler->level;
  double mean = 0;
  for (size_t i = 0; i < level->count; i++) {
    untangler->reach[i] = ap_distance(level->nodes[i].at, level->nodes[i].start);
    untangler->first_end[i] = AP_NONE;
    mean += untangler->reach[i] / (double)level->count;
  }
  for (size_t i = 0; i < level->count; i++) {
    ap_point size = level->nodes[i].size;
    double *reach = &untangler->reach[i];
    *reach = *reach > 0 ? ap_min(ap_max(*reach, mean), 2 * ap_min(size.x, size.y)) : 0;
    if (level->clears_edges && !level->nodes[i].fixed) {
      *reach = ap_max(*reach, ap_min(size.x, size.y));
    }
    *reach = ap_min(*reach, MOST_REACH);
  }
  for (size_t end = 0; end < 2 * level->edge_count; end++) {
    const ap_level_edge *edge = &level->edges[end / 2];
    size_t id = edge->ends[end % 2];
    untangler->next_end[end] = untangler->first_end[id];
    untangler->first_end[id] = end;
  }
}

bool ap_untangle(ap_level *level) {
  node_untangler_t untangler = {
      .level = level,
      .reach = ap_arena_new(&level->arena, level->count, sizeof(double)),
      .first_end = ap_arena_new(&level->arena, level->count, sizeof(size_t)),
      .next_end = ap_arena_new(&level->arena, 2 * level->edge_count, sizeof(size_t)),
      .budget = BASE_BUDGET + BUDGET_PER_NODE * (double)level->count};
  untangler.ok = !level->arena.failed;
  if (untangler.ok) {
    set_reach(&untangler);
  }
  bool moved = level->edge_count > 0;
  for (int pass = 0; untangler.ok && moved && pass < PASSES && untangler.budget > 0; pass++) {
    moved = false;
    untangler.ok = index_all(&untangler);
    for (size_t i = 0; untangler.ok && i < level->count && untangler.budget > 0; i++) {
      moved |= untangler.reach[i] > 0 && improve_node(&untangler, i);
    }
  }
  return untangler.ok;
}
