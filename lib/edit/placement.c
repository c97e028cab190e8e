#include "edit/placement.h"

#include "drawing/scene.h"
#include "edit/candidates.h"
#include "edit/cost.h"

/* Work as ap_room counts it: about a second for all nodes, and a twentieth of that for one.
 * Past its share a node takes the best position so far; past the limit, none is placed here. */
#define BUDGET 400000000
#define NODE_BUDGET 20000000
#define MAX_WORK 2000000000

/* A tentative node stays where that costs no more than this. */
#define STAYING 4.0
/* If it leaves, it pays STAYING, and this for each rank's pitch that it moves. */
#define LEAVING 0.5
/* The cost of each old node that must find a new position, as a cluster has formed round it. */
#define EVICTION 5.0
/* Making room may shorten a node's edges by this much. */
#define SHORTENING 1.0

typedef struct {
  ap_sketch *sketch;
  ap_room *room;
  ap_sketch trial, best;
  double least;    /* the cost of `best` */
  ap_point chosen; /* where the node was put in it, before room was made */
  ap_relative_finder finder;
  ap_relatives relatives;
  ap_node_candidates candidates;
  bool *passed_over; /* by node */
  size_t budget;     /* for one node */
  ap_status status;
} node_placer_t;

static bool are_tangled(const ap_room *room, size_t a, size_t b) {
  bool parted = false;
  for (int axis = 0; axis < AP_AXES; axis++) {
    parted |= ap_precedes(&room->orders[axis], a, b) || ap_precedes(&room->orders[axis], b, a);
  }
  return !parted;
}

/* Makes the nodes of an item tentative. Returns the cost, which is infinite if one must stay. */
static double evict(node_placer_t *placer, size_t item) {
  ap_sketch *trial = &placer->trial;
  double cost = 0;
  for (size_t i = 0; i < trial->item_count; i++) {
    ap_item *each = &trial->items[i];
    if (!ap_is_placed(trial, i) || !ap_is_inside(trial, i, item)) {
      continue;
    }
    if (i < trial->node_count) {
      each->placement = AP_TENTATIVE;
      cost += each->pinned || placer->finder.unsettled[i] ? INFINITY : EVICTION;
    } else {
      *each = (ap_item){.box = ap_box_empty(), .parent = each->parent, .placement = AP_UNPLACED};
    }
  }
  return cost;
}

/* No shift gets rid of a stranger that lies among a cluster's nodes, so it must find a new
 * position.
 */
static double evict_strangers(node_placer_t *placer, size_t node) {
  ap_sketch *trial = &placer->trial;
  double cost = 0;
  for (int axis = 0; trial->items[node].parent != AP_NONE && axis < AP_AXES; axis++) {
    ap_find_order(&placer->room->orders[axis], trial, axis);
  }
  for (size_t own = trial->items[node].parent; own != AP_NONE; own = trial->items[own].parent) {
    for (size_t i = 0; i < trial->item_count; i++) {
      if (i != own && trial->items[i].parent == trial->items[own].parent &&
          ap_is_placed(trial, i) && are_tangled(placer->room, own, i)) {
        cost += are_tangled(placer->room, node, i) ? INFINITY : evict(placer, i);
      }
    }
  }
  return cost;
}

/* Puts the node in the trial sketch and makes room. Returns what that change costs. */
static double try_room(node_placer_t *placer, size_t node, ap_point centre, double limit) {
  ap_sketch *trial = &placer->trial;
  ap_sketch_copy(placer->sketch, trial);
  ap_put_node(trial, node, centre);
  placer->room->work += trial->point_count + 16 * trial->item_count;
  double cost = evict_strangers(placer, node);
  ap_outcome outcome = cost < limit ? ap_make_room(placer->room, trial) : AP_BLOCKED;
  placer->status = outcome == AP_OUT_OF_MEMORY ? AP_NO_MEMORY : placer->status;
  return outcome == AP_SEPARATED ? cost + ap_change_cost(placer->sketch, trial, node) : INFINITY;
}

static void keep_trial(node_placer_t *placer, ap_point centre, double cost) {
  placer->chosen = centre;
  ap_sketch passed = placer->best;
  placer->best = placer->trial;
  placer->trial = passed;
  placer->least = cost;
}

/* What a candidate costs for leaving the old position, if the node has one. */
static double leaving_cost(const ap_sketch *sketch, size_t node, ap_point centre) {
  const ap_item *item = &sketch->items[node];
  double distance = ap_distance(item->centre, centre);
  return item->placement == AP_TENTATIVE && distance > 0
             ? STAYING + LEAVING * distance / sketch->pitch
             : 0;
}

static void try_candidate(node_placer_t *placer, size_t node, const ap_node_candidate *candidate) {
  const ap_sketch *trial = &placer->trial;
  double cost = candidate->base_cost;
  cost += try_room(placer, node, candidate->centre, placer->least - cost);
  cost += ap_length_cost(trial, node, &placer->relatives, trial->items[node].centre);
  if (cost < placer->least) {
    cost += ap_crossing_cost(trial, node, &placer->relatives);
    placer->room->work += (placer->relatives.count + 1) * (trial->point_count + trial->item_count);
  }
  if (cost < placer->least - 1e-9) {
    keep_trial(placer, candidate->centre, cost);
  }
}

/* Tries the candidates, most promising first, until none left can win or the budget is spent. */
static void search(node_placer_t *placer, size_t node) {
  const ap_sketch *sketch = placer->sketch;
  ap_node_candidate *candidates = placer->candidates.items;
  size_t count = placer->candidates.count;
  ap_keyed *order = ap_new(count, sizeof *order);
  placer->status = order ? placer->status : AP_NO_MEMORY;
  for (size_t i = 0; order && i < count; i++) {
    candidates[i].base_cost += leaving_cost(sketch, node, candidates[i].centre);
    order[i] = (ap_keyed){candidates[i].base_cost + ap_length_cost(sketch, node, &placer->relatives,
                                                                   candidates[i].centre),
                          i};
  }
  ap_sort_keyed(order, order ? count : 0);
  size_t start = placer->room->work;
  for (size_t i = 0; placer->status == AP_OK && i < count; i++) {
    size_t spent = placer->room->work - start;
    if (order[i].key - SHORTENING >= placer->least ||
        spent > (isfinite(placer->least) ? placer->budget : 4 * (size_t)NODE_BUDGET)) {
      break;
    }
    if (i == 0 ||
        ap_distance(candidates[order[i].id].centre, candidates[order[i - 1].id].centre) > 0) {
      try_candidate(placer, node, &candidates[order[i].id]);
    }
  }
  free(order);
}

/* A path through the node may ask two old nodes to change their order. */
static void find_relatives(node_placer_t *placer, size_t node) {
  const ap_relatives *relatives = &placer->relatives;
  ap_find_relatives(&placer->finder, placer->sketch, node, &placer->relatives);
  const ap_relative *end = relatives->items + relatives->count;
  for (const ap_relative *upper = relatives->items; upper < end; upper++) {
    for (const ap_relative *lower = relatives->items; lower < end; lower++) {
      if (placer->sketch->items[node].placement == AP_UNPLACED && upper->bearing == AP_UPSTREAM &&
          lower->bearing == AP_DOWNSTREAM) {
        ap_unsettle_for_flow(&placer->finder, placer->sketch, upper->node, lower->node);
      }
    }
  }
  ap_find_relatives(&placer->finder, placer->sketch, node, &placer->relatives);
}

static bool has_own_lengths(const node_placer_t *placer, size_t node) {
  const ap_incidence *edges = &placer->finder.edges;
  bool found = false;
  for (size_t i = edges->first[node]; i < edges->first[node + 1]; i++) {
    found |= placer->sketch->edits->layout.springs[edges->springs[i]].length > 0;
  }
  return found;
}

static void find_position(node_placer_t *placer, size_t node) {
  const ap_sketch *sketch = placer->sketch;
  const ap_item *item = &sketch->items[node];
  ap_order *ranks = &placer->room->orders[AP_ALONG];
  ap_node_candidate home = {.centre = item->centre};
  bool searches = sketch->ranked && !has_own_lengths(placer, node);
  if (searches) {
    find_relatives(placer, node);
    ap_find_order(ranks, sketch, AP_ALONG);
    placer->status =
        ap_list_node_candidates(sketch, ranks, node, &placer->relatives, &placer->candidates);
  }
  if (searches && item->placement == AP_TENTATIVE) {
    home.base_cost = ap_rank_cost(sketch, ranks, node, &placer->relatives,
                                  ranks->spans[node].first_line, item->centre.y);
    placer->status = AP_PUSH(&placer->candidates, home) ? placer->status : AP_NO_MEMORY;
  }
  if (item->placement == AP_TENTATIVE &&
      home.base_cost + try_room(placer, node, item->centre, STAYING) < STAYING) {
    keep_trial(placer, item->centre, 0);
  } else if (searches) {
    search(placer, node);
  }
}

static void forget_routes_at(node_placer_t *placer, size_t node) {
  const ap_incidence *edges = &placer->finder.edges;
  for (size_t i = edges->first[node]; i < edges->first[node + 1]; i++) {
    placer->sketch->edges[edges->springs[i]].count = 0;
  }
}

static void place(node_placer_t *placer, size_t node) {
  ap_sketch *sketch = placer->sketch;
  placer->least = INFINITY;
  find_position(placer, node);
  if (!isfinite(placer->least)) {
    sketch->items[node].placement = AP_UNPLACED;
    placer->passed_over[node] = true;
    forget_routes_at(placer, node);
    return;
  }
  if (ap_distance(placer->chosen, sketch->items[node].centre) > 0) {
    forget_routes_at(placer, node);
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    placer->finder.unsettled[i] |= ap_is_placed(sketch, i) && !ap_is_placed(&placer->best, i);
  }
  ap_sketch_copy(&placer->best, sketch);
}

/* Tentative nodes come first, then the one with the most placed neighbours. AP_NONE at the end. */
static size_t next_node(const node_placer_t *placer, size_t *waiting) {
  const ap_sketch *sketch = placer->sketch;
  const ap_incidence *edges = &placer->finder.edges;
  size_t next = AP_NONE;
  double most = -INFINITY;
  *waiting = 0;
  for (size_t node = 0; node < sketch->node_count; node++) {
    if (ap_is_placed(sketch, node) || placer->passed_over[node]) {
      continue;
    }
    double merit = sketch->items[node].placement == AP_TENTATIVE ? (double)AP_MAX_OBJECTS : 0;
    for (size_t i = edges->first[node]; i < edges->first[node + 1]; i++) {
      merit += ap_is_placed(sketch, ap_other_end(edges, node, i));
    }
    next = merit > most ? node : next;
    most = ap_max(most, merit);
    ++*waiting;
  }
  return next;
}

/* An old edge that runs against the flow stays so. Nodes may change rank for a new one. */
static void check_flow(node_placer_t *placer) {
  ap_sketch *sketch = placer->sketch;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    ap_sketch_edge *edge = &sketch->edges[i];
    const ap_item *tail = &sketch->items[edge->nodes[AP_TAIL]];
    const ap_item *head = &sketch->items[edge->nodes[AP_HEAD]];
    if (tail->placement == AP_UNPLACED || head->placement == AP_UNPLACED ||
        head->centre.y > tail->centre.y + AP_IN_LINE) {
      continue;
    }
    if (!sketch->edits->edges[i].added) {
      edge->min_ranks = -1;
    } else if (edge->min_ranks > 0 && sketch->edits->edges[i].one_way) {
      ap_unsettle_for_flow(&placer->finder, sketch, edge->nodes[AP_TAIL], edge->nodes[AP_HEAD]);
    }
  }
}

static void place_all(node_placer_t *placer) {
  if (placer->sketch->ranked) {
    check_flow(placer);
  }
  size_t waiting = 0;
  size_t node = next_node(placer, &waiting);
  size_t share = BUDGET / (waiting + 1);
  placer->budget = share < NODE_BUDGET ? share : NODE_BUDGET;
  for (size_t done = 1; node != AP_NONE && placer->status == AP_OK; done++) {
    if (placer->room->work > MAX_WORK) {
      placer->status = AP_TOO_LARGE;
      return;
    }
    place(placer, node);
    node = next_node(placer, &waiting);
    ap_progress_report(placer->sketch->edits->progress, (double)done / (double)(done + waiting));
  }
}

static bool start_copy(const ap_sketch *sketch, ap_sketch *copy) {
  *copy = *sketch;
  copy->items = ap_new(sketch->item_count, sizeof(ap_item));
  copy->points = ap_new(sketch->point_count, sizeof(ap_point));
  return copy->items && copy->points;
}

ap_status ap_place_nodes(ap_sketch *sketch, ap_room *room) {
  node_placer_t placer = {
      .sketch = sketch, .room = room, .passed_over = ap_new(sketch->node_count, sizeof(bool))};
  if (placer.passed_over && start_copy(sketch, &placer.trial) && start_copy(sketch, &placer.best) &&
      ap_relative_finder_init(&placer.finder, sketch)) {
    place_all(&placer);
  } else {
    placer.status = AP_NO_MEMORY;
  }
  free(placer.passed_over);
  free(placer.trial.items);
  free(placer.trial.points);
  free(placer.best.items);
  free(placer.best.points);
  free(placer.candidates.items);
  ap_relative_finder_free(&placer.finder);
  return placer.status;
}
