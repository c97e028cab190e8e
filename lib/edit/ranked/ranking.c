#include "edit/ranked/ranking.h"

#include "geometry/sets.h"
#include "geometry/sort.h"

#include <string.h>

/* Costs for each rank of distance, where a new edge of weight 1 costs 1. */
/* An old node leaves its old rank for two new edges, but not for one. */
#define STRAYING 1.2
/* As in dot, a cluster grows no deeper than it must, though some edges would be the shorter for it.
 */
#define DEEPENING 4.0
/* A new node that nothing else holds rises to the top of its cluster, or of the drawing. */
#define RISING 0.05
/* `rank` gives way to the constraints of edges only where the two contradict each other. */
#define EXTREME (AP_CONSTRAINT / 100)

/* Paths through more new nodes than this are not followed when edges are put in order. */
#define MAX_PATH 32

/* A constraint that one set of nodes lies before another. */
typedef struct {
  uint32_t head;
  size_t next; /* the next from the same set, plus 1 */
} rank_arc_t;

/* The variables are the nodes, then the old ranks, then a first and a last rank for each cluster
 * and for the drawing. */
typedef struct {
  const ap_sketch *sketch;
  ap_ranking *ranking;
  ap_simplex *problem;
  bool loose;        /* the old ranks only break ties */
  double *levels;    /* by old rank: its number, with gaps where `minlen` left empty ranks */
  uint32_t *sets;    /* of the nodes that share a rank, as in geometry/sets.h */
  size_t *first_arc; /* by set, plus 1 */
  rank_arc_t *arcs;
  size_t arc_count;
  size_t *visits; /* by set: the number of the last search that came by */
  size_t searches;
  uint32_t *stack;
  ap_keyed *order; /* scratch, for the nodes or the edges */
  double *depths;  /* scratch, by node */
} ranker_t;

static size_t old_rank_of(const ranker_t *ranker, size_t node) {
  return ranker->ranking->nodes[node].old_rank;
}

static double old_level_of(const ranker_t *ranker, size_t node) {
  return old_rank_of(ranker, node) == AP_NONE ? 0 : ranker->levels[old_rank_of(ranker, node)];
}

static size_t variable_of_rank(const ranker_t *ranker, size_t old_rank) {
  return ranker->sketch->node_count + old_rank;
}

/* The last rank is the next variable. The item is a cluster, or AP_NONE for the drawing. */
static size_t first_rank_of(const ranker_t *ranker, size_t item) {
  const ap_sketch *sketch = ranker->sketch;
  size_t cluster = (item == AP_NONE ? sketch->item_count : item) - sketch->node_count;
  return variable_of_rank(ranker, ranker->ranking->old_count) + 2 * cluster;
}

/* Whether the edge bore on the old ranks just as it does now. */
static bool is_old(const ap_sketch *sketch, size_t edge) {
  const size_t *nodes = sketch->edges[edge].nodes;
  return !sketch->edits->edges[edge].added && ap_is_placed(sketch, nodes[AP_TAIL]) &&
         ap_is_placed(sketch, nodes[AP_HEAD]);
}

/* Old nodes that reach well into each other's rows count as one rank. */
static void find_old_ranks(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  ap_ranking *ranking = ranker->ranking;
  size_t count = 0;
  for (size_t i = 0; i < sketch->node_count; i++) {
    ranking->nodes[i].old_rank = AP_NONE;
    if (sketch->items[i].placement != AP_UNPLACED) {
      ranker->order[count++] = (ap_keyed){sketch->items[i].centre.y, i};
    }
  }
  ap_sort_keyed(ranker->order, count);
  for (size_t i = 0; i < count; i++) {
    ap_keyed node = ranker->order[i];
    double reach = ap_min(ap_own_size(sketch, node.id).y, sketch->edits->rank_gap) / 2;
    if (i == 0 ||
        node.key - ranking->old_positions[ranking->old_count - 1] > ap_max(reach, AP_IN_LINE)) {
      ranking->old_positions[ranking->old_count++] = node.key;
    }
    ranking->nodes[node.id].old_rank = ranking->old_count - 1;
  }
}

static void number_old_ranks(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  size_t count = 0;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const size_t *nodes = sketch->edges[i].nodes;
    if (is_old(sketch, i) &&
        old_rank_of(ranker, nodes[AP_TAIL]) < old_rank_of(ranker, nodes[AP_HEAD])) {
      ranker->order[count++] = (ap_keyed){(double)old_rank_of(ranker, nodes[AP_HEAD]), i};
    }
  }
  ap_sort_keyed(ranker->order, count);
  for (size_t rank = 1, i = 0; rank < ranker->ranking->old_count; rank++) {
    ranker->levels[rank] = ranker->levels[rank - 1] + 1;
    for (; i < count && ranker->order[i].key == (double)rank; i++) {
      const ap_sketch_edge *edge = &sketch->edges[ranker->order[i].id];
      ranker->levels[rank] = ap_max(ranker->levels[rank],
                                    old_level_of(ranker, edge->nodes[AP_TAIL]) + edge->min_ranks);
    }
  }
}

static void add_variables(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  const ap_ranking *ranking = ranker->ranking;
  for (size_t i = 0; i < sketch->node_count; i++) {
    ap_simplex_add(ranker->problem, old_level_of(ranker, i), 0);
  }
  for (size_t i = 0; i < ranking->old_count; i++) {
    ap_simplex_add(ranker->problem, ranker->levels[i], 0);
  }
  for (size_t i = sketch->node_count; i <= sketch->item_count; i++) {
    ap_simplex_add(ranker->problem, 0, 0);
    ap_simplex_add(ranker->problem, ranker->levels[ranking->old_count - 1], 0);
  }
}

static void hold_old_nodes(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (old_rank_of(ranker, i) != AP_NONE) {
      ap_simplex_near(ranker->problem, variable_of_rank(ranker, old_rank_of(ranker, i)), i, 0,
                      sketch->items[i].pinned ? AP_PINNED
                      : ranker->loose         ? RISING
                                              : STRAYING);
    }
  }
  for (size_t i = 1; i < ranker->ranking->old_count; i++) {
    ap_simplex_at_least(ranker->problem, variable_of_rank(ranker, i - 1),
                        variable_of_rank(ranker, i), ranker->levels[i] - ranker->levels[i - 1]);
  }
}

/* An old node that the engine kept out of its set's rank stays out. */
static void join_rank_sets(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  size_t count = 0;
  for (uint32_t i = 0; i < sketch->node_count; i++) {
    size_t set = sketch->edits->nodes[i].rank_set;
    ranker->sets[i] = i;
    if (set != AP_NONE) { /* the first of each set is an old node, if it has one */
      ranker->order[count++] = (ap_keyed){2 * (double)set + !ap_is_placed(sketch, i), i};
    }
  }
  ap_sort_keyed(ranker->order, count);
  for (size_t i = 1, first = 0; i < count; i++) {
    size_t node = ranker->order[i].id;
    size_t leading = ranker->order[first].id;
    if (sketch->edits->nodes[node].rank_set != sketch->edits->nodes[leading].rank_set) {
      first = i;
    } else if (!ap_is_placed(sketch, node) ||
               old_rank_of(ranker, node) == old_rank_of(ranker, leading)) {
      ap_join_sets(ranker->sets, (uint32_t)leading, (uint32_t)node);
      ap_simplex_near(ranker->problem, leading, node, 0, AP_CONSTRAINT);
    }
  }
}

/* Which end of the drawing the node is held to: -1, 1, or 0 for neither. */
static int extreme_of(const ranker_t *ranker, size_t node) {
  int extreme = ranker->sketch->edits->nodes[node].extreme;
  size_t there = extreme < 0 ? 0 : ranker->ranking->old_count - 1;
  return !ap_is_placed(ranker->sketch, node) || old_rank_of(ranker, node) == there ? extreme : 0;
}

/* How many ranks lay between the first and the last of a cluster's old nodes. */
static double old_depth_of(const ranker_t *ranker, size_t cluster) {
  double first = INFINITY;
  double last = -INFINITY;
  for (size_t i = 0; i < ranker->sketch->node_count && !ranker->loose; i++) {
    if (ap_is_placed(ranker->sketch, i) && ap_is_inside(ranker->sketch, i, cluster)) {
      first = ap_min(first, old_level_of(ranker, i));
      last = ap_max(last, old_level_of(ranker, i));
    }
  }
  return ap_max(last - first, 0);
}

static void bound_nodes(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  ap_simplex *problem = ranker->problem;
  size_t top = first_rank_of(ranker, AP_NONE);
  bool exclusive[2] = {false, false};
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (extreme_of(ranker, i)) {
      bool last = extreme_of(ranker, i) > 0;
      ap_simplex_near(problem, top + last, i, 0, EXTREME);
      exclusive[last] |= sketch->edits->nodes[i].exclusive;
    }
  }
  for (size_t i = 0; i < sketch->item_count; i++) {
    bool node = i < sketch->node_count;
    size_t own = node ? i : first_rank_of(ranker, i);
    size_t around = first_rank_of(ranker, sketch->items[i].parent);
    bool rises = node && old_rank_of(ranker, i) == AP_NONE;
    ap_simplex_cost(problem, around, own, 0, rises ? RISING : 0, AP_CONSTRAINT);
    ap_simplex_at_least(problem, own + !node, around + 1, 0);
    if (!node) {
      ap_simplex_cost(problem, own, own + 1, old_depth_of(ranker, i), DEEPENING, 0);
      ap_simplex_cost(problem, around, own, 0, ap_is_placed(sketch, i) ? 0 : RISING, 0);
    } else if (!extreme_of(ranker, i)) {
      bool known = ap_is_placed(sketch, i);
      bool was_first = known && old_rank_of(ranker, i) == 0;
      bool was_last = known && old_rank_of(ranker, i) + 1 == ranker->ranking->old_count;
      ap_simplex_cost(problem, top, i, exclusive[0], 0, was_first ? EXTREME / 100 : EXTREME);
      ap_simplex_cost(problem, i, top + 1, exclusive[1], 0, was_last ? EXTREME / 100 : EXTREME);
    }
  }
}

static bool leads_to(ranker_t *ranker, uint32_t from, uint32_t to) {
  size_t count = 0;
  ranker->stack[count++] = from;
  ranker->visits[from] = ++ranker->searches;
  while (count > 0 && ranker->visits[to] != ranker->searches) {
    for (size_t arc = ranker->first_arc[ranker->stack[--count]]; arc > 0;
         arc = ranker->arcs[arc - 1].next) {
      uint32_t head = ranker->arcs[arc - 1].head;
      ranker->problem->work++;
      if (ranker->visits[head] != ranker->searches) {
        ranker->visits[head] = ranker->searches;
        ranker->stack[count++] = head;
      }
    }
  }
  return ranker->visits[to] == ranker->searches;
}

/* Whether the edit may have removed the reason for an old edge's length. dot ranks each cluster on
 * its own, so an edge between clusters may be long for no reason that shows here. */
static bool may_shorten(const ap_sketch *sketch, const ap_sketch_edge *edge) {
  size_t tail = edge->nodes[AP_TAIL];
  size_t head = edge->nodes[AP_HEAD];
  return (sketch->edits->nodes[tail].lost_edge || sketch->edits->nodes[head].lost_edge) &&
         sketch->items[tail].parent == sketch->items[head].parent;
}

/* Makes the edge descend from its end `upper`. An old edge may keep the length that it had, and one
 * more rank. */
static void constrain(ranker_t *ranker, size_t edge, int upper) {
  const ap_sketch_edge *own = &ranker->sketch->edges[edge];
  size_t from = own->nodes[upper];
  size_t to = own->nodes[!upper];
  uint32_t set = ap_set_of(ranker->sets, (uint32_t)from);
  ranker->arcs[ranker->arc_count++] =
      (rank_arc_t){ap_set_of(ranker->sets, (uint32_t)to), ranker->first_arc[set]};
  ranker->first_arc[set] = ranker->arc_count;
  double weight = ranker->sketch->edits->edges[edge].weight;
  double had = old_level_of(ranker, to) - old_level_of(ranker, from);
  if (is_old(ranker->sketch, edge) && had >= 0 && !ranker->loose) {
    ap_simplex_at_least(ranker->problem, from, to, ap_min(own->min_ranks, had));
    ap_simplex_cost(ranker->problem, from, to,
                    (may_shorten(ranker->sketch, own) ? own->min_ranks : had) + 1, weight, 0);
  } else {
    ap_simplex_cost(ranker->problem, from, to, own->min_ranks, weight, AP_CONSTRAINT);
  }
}

/* The end that should come first, if that closes no cycle. An old edge that runs against the flow
 * goes on doing so, unless the edit may have broken the cycle that turned it. */
static int wanted_upper_end(const ranker_t *ranker, size_t edge) {
  const ap_sketch *sketch = ranker->sketch;
  const ap_edits *edits = sketch->edits;
  size_t tail = sketch->edges[edge].nodes[AP_TAIL];
  size_t head = sketch->edges[edge].nodes[AP_HEAD];
  if (extreme_of(ranker, tail) != extreme_of(ranker, head)) {
    return extreme_of(ranker, tail) < extreme_of(ranker, head) ? AP_TAIL : AP_HEAD;
  }
  bool returns = ap_is_placed(sketch, tail) && ap_is_placed(sketch, head) &&
                 old_rank_of(ranker, tail) > old_rank_of(ranker, head);
  bool may_turn = !is_old(sketch, edge) || may_shorten(sketch, &sketch->edges[edge]);
  return returns && !(may_turn && edits->edges[edge].one_way) ? AP_HEAD : AP_TAIL;
}

/* A new node's depth is just beyond that of the first old node that leads to it. */
static void find_depths(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  for (size_t i = 0; i < sketch->node_count; i++) {
    ranker->depths[i] =
        old_rank_of(ranker, i) == AP_NONE ? INFINITY : (double)old_rank_of(ranker, i);
  }
  bool changed = true;
  for (int round = 0; changed && round < MAX_PATH; round++) {
    changed = false;
    for (size_t i = 0; i < sketch->edge_count; i++) {
      const size_t *nodes = sketch->edges[i].nodes;
      double depth = ranker->depths[nodes[AP_TAIL]] + 0.5 / MAX_PATH;
      if (old_rank_of(ranker, nodes[AP_HEAD]) == AP_NONE &&
          depth < ranker->depths[nodes[AP_HEAD]]) {
        ranker->depths[nodes[AP_HEAD]] = depth;
        changed = true;
      }
    }
  }
}

/* Old edges that follow the flow come first, then new edges from the top down, then the old ones
 * that run against it. So the edge that is turned round in a cycle is the one that returns. */
static void constrain_edges(ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  size_t count = ranker->arc_count = 0;
  memset(ranker->first_arc, 0, sketch->node_count * sizeof *ranker->first_arc);
  find_depths(ranker);
  for (size_t i = 0; i < sketch->edge_count; i++) {
    size_t tail = sketch->edges[i].nodes[AP_TAIL];
    size_t head = sketch->edges[i].nodes[AP_HEAD];
    bool level = ap_is_placed(sketch, tail) && ap_is_placed(sketch, head) &&
                 old_rank_of(ranker, tail) == old_rank_of(ranker, head);
    if (sketch->edges[i].min_ranks < 0 ||
        ap_set_of(ranker->sets, (uint32_t)tail) == ap_set_of(ranker->sets, (uint32_t)head) ||
        (level && is_old(sketch, i) && !ranker->loose)) {
      continue;
    }
    if (is_old(sketch, i) && old_rank_of(ranker, tail) < old_rank_of(ranker, head) &&
        wanted_upper_end(ranker, i) == AP_TAIL) {
      constrain(ranker, i, AP_TAIL);
    } else {
      double depth = isfinite(ranker->depths[tail]) ? ranker->depths[tail] : -1;
      ranker->order[count++] = (ap_keyed){is_old(sketch, i) ? INFINITY : depth, i};
    }
  }
  ap_sort_keyed(ranker->order, count);
  for (size_t i = 0; i < count && ranker->problem->work <= AP_EDIT_WORK; i++) {
    size_t edge = ranker->order[i].id;
    const size_t *nodes = sketch->edges[edge].nodes;
    int upper = wanted_upper_end(ranker, edge);
    bool closes_cycle = leads_to(ranker, ap_set_of(ranker->sets, (uint32_t)nodes[!upper]),
                                 ap_set_of(ranker->sets, (uint32_t)nodes[upper]));
    constrain(ranker, edge, closes_cycle ? !upper : upper);
  }
}

static void take_ranks(ranker_t *ranker) {
  ap_ranking *ranking = ranker->ranking;
  size_t count = ranker->sketch->node_count;
  ranking->count = 0;
  for (size_t i = 0; i < count; i++) {
    ranker->order[i] = (ap_keyed){round(ap_simplex_value(ranker->problem, i)), i};
  }
  ap_sort_keyed(ranker->order, count);
  for (size_t i = 0; i < count; i++) {
    ap_node_rank *node = &ranking->nodes[ranker->order[i].id];
    ranking->count += i == 0 || ranker->order[i].key != ranker->order[i - 1].key;
    node->rank = ranking->count - 1;
    node->strayed =
        node->old_rank != AP_NONE &&
        ranker->order[i].key !=
            round(ap_simplex_value(ranker->problem, variable_of_rank(ranker, node->old_rank)));
  }
}

static ap_status solve(ranker_t *ranker) {
  ap_simplex_clear(ranker->problem);
  add_variables(ranker);
  hold_old_nodes(ranker);
  join_rank_sets(ranker);
  bound_nodes(ranker);
  constrain_edges(ranker);
  return ranker->problem->work > AP_EDIT_WORK ? AP_TOO_LARGE
                                              : ap_simplex_solve(ranker->problem, AP_EDIT_WORK);
}

/* Of the edges that bear on ranks, in the last solution; in points. */
static double total_length(const ranker_t *ranker) {
  const ap_sketch *sketch = ranker->sketch;
  double sum = 0;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    const size_t *nodes = sketch->edges[i].nodes;
    double span = ap_simplex_value(ranker->problem, nodes[AP_HEAD]) -
                  ap_simplex_value(ranker->problem, nodes[AP_TAIL]);
    sum += sketch->edges[i].min_ranks < 0 ? 0 : sketch->edits->edges[i].weight * fabs(span);
  }
  return sum * sketch->pitch;
}

static ap_status rank(ranker_t *ranker) {
  find_old_ranks(ranker);
  number_old_ranks(ranker);
  ap_status status = solve(ranker);
  if (status != AP_OK) {
    return status;
  }
  take_ranks(ranker);
  double held = total_length(ranker);
  ranker->loose = true;
  if (ap_may_loosen(ranker->sketch) && solve(ranker) == AP_OK &&
      ap_is_slack(held, total_length(ranker))) {
    take_ranks(ranker);
  }
  return ranker->problem->out_of_memory ? AP_NO_MEMORY : AP_OK;
}

ap_status ap_rank_nodes(const ap_sketch *sketch, ap_ranking *ranking) {
  size_t nodes = sketch->node_count;
  ap_arena *arena = sketch->arena;
  *ranking = (ap_ranking){.nodes = ap_arena_new(arena, nodes, sizeof(ap_node_rank)),
                          .old_positions = ap_arena_new(arena, nodes, sizeof(double))};
  ranker_t ranker = {.sketch = sketch,
                     .ranking = ranking,
                     .problem = sketch->problem,
                     .levels = ap_arena_new(arena, nodes, sizeof(double)),
                     .sets = ap_arena_new(arena, nodes, sizeof(uint32_t)),
                     .first_arc = ap_arena_new(arena, nodes, sizeof(size_t)),
                     .arcs = ap_arena_new(arena, sketch->edge_count, sizeof(rank_arc_t)),
                     .visits = ap_arena_new(arena, nodes, sizeof(size_t)),
                     .stack = ap_arena_new(arena, nodes, sizeof(uint32_t)),
                     .order = ap_arena_new(arena, nodes + sketch->edge_count, sizeof(ap_keyed)),
                     .depths = ap_arena_new(arena, nodes, sizeof(double))};
  return arena->failed ? AP_NO_MEMORY : rank(&ranker);
}
