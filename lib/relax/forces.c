/* The iteration of Ishida, Wu and Takahashi: Hooke and Coulomb forces, blended with a pull toward
 * the centroid of each node's Voronoi cell. One more force is ours: a pull toward the start. */
#include "drawing/scene.h"
#include "relax/level.h"

#define MAX_ITERATIONS 40
/* It has converged when no node moves further than this many points. */
#define AT_REST 0.25
/* Strengths: the paper's k and C, for a step of 1, and the pull toward the start. */
#define STIFFNESS 1.0
#define CHARGE 0.2
#define ANCHORING 0.5
/* Nodes repel each other within this many times their size. */
#define CHARGE_RANGE 2.0
#define MAX_REPELLERS 32

typedef struct {
  ap_point force;
  double stiffness; /* the sum over its edges */
} load_t;

typedef struct {
  ap_level *level;
  ap_box frame;
  ap_point *sites;
  ap_cell *cells;
  load_t *loads;
} iteration_t;

static ap_point span_of(const ap_level *level, const ap_level_edge *edge) {
  return ap_sub(ap_add(level->nodes[edge->ends[1]].at, edge->offsets[1]),
                ap_add(level->nodes[edge->ends[0]].at, edge->offsets[0]));
}

/* Each edge rests at the length it starts with, or at the least that its nodes allow. */
static void set_rest_lengths(ap_level *level) {
  for (size_t i = 0; i < level->count; i++) {
    level->nodes[i].start = level->nodes[i].at;
  }
  for (ap_level_edge *edge = level->edges; edge < level->edges + level->edge_count; edge++) {
    ap_point span = span_of(level, edge);
    ap_point sizes = ap_add(level->nodes[edge->ends[0]].size, level->nodes[edge->ends[1]].size);
    edge->length = ap_max(ap_length(span), ap_min(sizes.x, sizes.y) / 2);
  }
}

static void add_hooke(iteration_t *state) {
  const ap_level *level = state->level;
  for (const ap_level_edge *edge = level->edges; edge < level->edges + level->edge_count; edge++) {
    ap_point span = span_of(level, edge);
    ap_point pull = ap_scale(ap_unit(span), STIFFNESS * (ap_length(span) - edge->length));
    for (int end = 0; end < 2; end++) {
      load_t *load = &state->loads[edge->ends[end]];
      load->force = end ? ap_sub(load->force, pull) : ap_add(load->force, pull);
      load->stiffness += STIFFNESS;
    }
  }
}

/* Distances are in units of the pair's size, so that a wide box repels further sideways. */
static bool add_coulomb(iteration_t *state) {
  ap_level *level = state->level;
  bool ok = ap_index_level(level, CHARGE_RANGE);
  for (size_t i = 0; ok && i < level->count; i++) {
    const ap_level_node *node = &level->nodes[i];
    ap_box range = ap_box_around(node->at, ap_scale(node->size, CHARGE_RANGE));
    ok = ap_index_find_some(&level->index, range, MAX_REPELLERS, &level->found);
    for (size_t k = 0; ok && k < level->found.count; k++) {
      const ap_level_node *other = &level->nodes[level->found.items[k]];
      ap_point size = ap_scale(ap_add(other->size, node->size), 0.5);
      ap_point away = {(node->at.x - other->at.x) / size.x, (node->at.y - other->at.y) / size.y};
      double squared = ap_dot(away, away);
      double strength = 1 / ap_max(squared, 0.25) - 1 / (CHARGE_RANGE * CHARGE_RANGE);
      if (squared > 0 && strength > 0) {
        ap_point push = ap_scale(ap_unit(away), CHARGE * strength);
        state->loads[i].force.x += push.x * ap_min(size.x, node->size.x);
        state->loads[i].force.y += push.y * ap_min(size.y, node->size.y);
      }
    }
  }
  return ok;
}

static ap_status find_forces(iteration_t *state) {
  const ap_level *level = state->level;
  for (size_t i = 0; i < level->count; i++) {
    state->sites[i] = level->nodes[i].at;
    state->loads[i] = (load_t){{0, 0}, 0};
    state->frame = ap_box_with(state->frame, state->sites[i]); /* springs may have pushed it out */
  }
  add_hooke(state);
  return add_coulomb(state) ? ap_voronoi_cells(state->sites, level->count, state->frame,
                                               level->aspect, state->cells)
                            : AP_NO_MEMORY;
}

static void move_nodes(iteration_t *state, double temperature) {
  const ap_level *level = state->level;
  double share = level->share;
  for (size_t i = 0; i < level->count; i++) {
    ap_level_node *node = &level->nodes[i];
    ap_point pull = ap_sub(state->cells[i].centroid, node->at);
    ap_point force = ap_add(ap_scale(pull, share), ap_scale(state->loads[i].force, 1 - share));
    force = ap_add(force, ap_scale(ap_sub(node->start, node->at), ANCHORING));
    /* Dividing by the total stiffness keeps a node with many edges from overshooting. */
    double stiffness = share + (1 - share) * (1 + state->loads[i].stiffness) + ANCHORING;
    ap_point step = ap_scale(force, node->fixed ? 0 : temperature / stiffness);
    node->at = ap_add(node->at, (ap_point){step.x, level->ranked ? 0 : step.y});
  }
}

static ap_status iterate(iteration_t *state) {
  ap_level *level = state->level;
  double moved = INFINITY;
  for (int round = 0; round < MAX_ITERATIONS && moved > AT_REST; round++) {
    ap_status status = find_forces(state);
    if (status != AP_OK) {
      return status;
    }
    double done = (double)round / MAX_ITERATIONS;
    move_nodes(state, 1 - done);
    moved = 0;
    for (size_t i = 0; i < level->count; i++) {
      moved = ap_max(moved, ap_distance(level->nodes[i].at, state->sites[i]));
    }
    ap_progress_report(level->progress, done);
  }
  return AP_OK;
}

ap_status ap_apply_forces(ap_level *level) {
  iteration_t state = {.level = level,
                       .frame = ap_box_empty(),
                       .sites = ap_arena_new(&level->arena, level->count, sizeof(ap_point)),
                       .cells = ap_arena_new(&level->arena, level->count, sizeof(ap_cell)),
                       .loads = ap_arena_new(&level->arena, level->count, sizeof(load_t))};
  set_rest_lengths(level);
  for (size_t i = 0; i < level->count; i++) {
    state.frame = ap_box_union(state.frame, ap_level_box(&level->nodes[i]));
  }
  return level->arena.failed ? AP_NO_MEMORY : iterate(&state);
}
