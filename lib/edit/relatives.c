#include "edit/relatives.h"

/* A placed node counts as a relative through a path of at most this many unplaced ones. */
#define MAX_DEPTH 8
/* Each of them weakens the pull of what lies behind it to this share. */
#define FADING 0.5
/* For one edge, at most FEW_NODES change rank, or FEW_SHARE of all nodes if that is more. */
#define FEW_NODES 2
#define FEW_SHARE 0.1

bool ap_relative_finder_init(ap_relative_finder *finder, const ap_sketch *sketch) {
  *finder = (ap_relative_finder){.visit = ap_new(sketch->node_count, sizeof(size_t)),
                                 .unsettled = ap_new(sketch->node_count, sizeof(bool))};
  return finder->visit && finder->unsettled &&
         ap_incidence_init(&finder->edges, &sketch->edits->layout) &&
         AP_RESERVE(&finder->queues[0], sketch->node_count) &&
         AP_RESERVE(&finder->queues[1], sketch->node_count);
}

void ap_relative_finder_free(ap_relative_finder *finder) {
  ap_incidence_free(&finder->edges);
  free(finder->visit);
  free(finder->unsettled);
  free(finder->queues[0].items);
  free(finder->queues[1].items);
}

typedef struct {
  ap_relative_finder *finder;
  const ap_sketch *sketch;
  ap_relatives *relatives;
} relative_walk_t;

static void add(const relative_walk_t *walk, ap_relative relative) {
  if (walk->relatives->count < AP_MAX_NODE_ANCHORS) {
    walk->relatives->items[walk->relatives->count++] = relative;
  }
}

static bool first_visit(ap_relative_finder *finder, size_t node) {
  bool first = finder->visit[node] != finder->walks;
  finder->visit[node] = finder->walks;
  return first;
}

/* The relative at the far end of one of the edges of `near`. */
static ap_relative beyond(const ap_relative *near, const ap_sketch_edge *edge, int depth) {
  bool outward = edge->nodes[AP_TAIL] == near->node;
  ap_bearing bearing = outward ? AP_DOWNSTREAM : AP_UPSTREAM;
  bool bears = edge->min_ranks >= 0 && (near->bearing == AP_SAME_RANK || near->bearing == bearing);
  return (ap_relative){edge->nodes[outward ? AP_HEAD : AP_TAIL], bears ? bearing : AP_ANYWHERE,
                       near->ranks + edge->min_ranks, near->pull, depth == 0 ? edge : NULL};
}

/* Adds the placed neighbours of `near`, and then looks through the others. */
static void look_through(const relative_walk_t *walk, const ap_relative *near, int depth) {
  const ap_incidence *edges = &walk->finder->edges;
  for (int round = 0; round < 2; round++) {
    for (size_t i = edges->first[near->node]; i < edges->first[near->node + 1]; i++) {
      ap_relative far = beyond(near, &walk->sketch->edges[edges->springs[i]], depth);
      ap_placement placement = walk->sketch->items[far.node].placement;
      bool matters = far.node != near->node && (far.bearing != AP_ANYWHERE || depth <= 1);
      if (round == 0 && matters && placement == AP_PLACED) {
        add(walk, far);
      } else if (round == 0 && matters && placement == AP_TENTATIVE && depth == 0) {
        add(walk, (ap_relative){far.node, AP_ANYWHERE, 0, FADING, far.edge});
      } else if (round == 1 && matters && placement != AP_PLACED && depth < MAX_DEPTH &&
                 first_visit(walk->finder, far.node)) {
        far.pull *= FADING;
        look_through(walk, &far, depth + 1);
      }
    }
  }
}

void ap_find_relatives(ap_relative_finder *finder, const ap_sketch *sketch, size_t node,
                       ap_relatives *relatives) {
  const relative_walk_t walk = {finder, sketch, relatives};
  const ap_node_edit *edits = sketch->edits->nodes;
  size_t set = edits[node].rank_set;
  relatives->count = 0;
  finder->walks++;
  first_visit(finder, node);
  for (size_t i = 0; set != AP_NONE && i < sketch->node_count && relatives->count == 0; i++) {
    if (edits[i].rank_set == set && ap_is_placed(sketch, i)) {
      add(&walk, (ap_relative){.node = i, .bearing = AP_SAME_RANK});
    }
  }
  bool rank_is_open = set != AP_NONE && relatives->count == 0;
  look_through(&walk, &(ap_relative){.node = node, .bearing = AP_SAME_RANK, .pull = 1}, 0);
  for (size_t i = 0; rank_is_open && i < sketch->node_count; i++) {
    if (edits[i].rank_set == set && i != node) {
      look_through(&walk, &(ap_relative){.node = i, .bearing = AP_SAME_RANK}, 2);
    }
  }
}

/* Lists the nodes that must pass the rank of `stop` along with `start`, toward `end` of their
 * edges. False if they cannot, or are too many. */
static bool gather(ap_relative_finder *finder, const ap_sketch *sketch, size_t start, size_t stop,
                   int end) {
  const ap_item *items = sketch->items;
  double toward = end == AP_HEAD ? 1 : -1;
  ap_ids *queue = &finder->queues[end];
  finder->walks++;
  first_visit(finder, start);
  queue->items[0] = (uint32_t)start;
  queue->count = 1;
  for (size_t next = 0; next < queue->count; next++) {
    size_t node = queue->items[next];
    if (node == stop || items[node].pinned || finder->unsettled[node] ||
        sketch->edits->nodes[node].rank_set != AP_NONE ||
        (double)queue->count > ap_max(FEW_NODES, FEW_SHARE * (double)sketch->node_count)) {
      return false;
    }
    for (size_t i = finder->edges.first[node]; i < finder->edges.first[node + 1]; i++) {
      const ap_sketch_edge *edge = &sketch->edges[finder->edges.springs[i]];
      size_t other = edge->nodes[end];
      if (edge->min_ranks > 0 && ap_is_placed(sketch, other) &&
          toward * (items[other].centre.y - items[node].centre.y) > AP_IN_LINE &&
          toward * (items[other].centre.y - items[stop].centre.y) <= AP_IN_LINE &&
          first_visit(finder, other)) {
        queue->items[queue->count++] = (uint32_t)other;
      }
    }
  }
  return true;
}

void ap_unsettle_for_flow(ap_relative_finder *finder, ap_sketch *sketch, size_t upper,
                          size_t lower) {
  if (!ap_is_placed(sketch, upper) || !ap_is_placed(sketch, lower) ||
      sketch->items[lower].centre.y > sketch->items[upper].centre.y + AP_IN_LINE) {
    return;
  }
  bool sink = gather(finder, sketch, lower, upper, AP_HEAD);
  bool rise = gather(finder, sketch, upper, lower, AP_TAIL);
  if (sink || rise) {
    sink &= !rise || finder->queues[AP_HEAD].count <= finder->queues[AP_TAIL].count;
    const ap_ids *few = &finder->queues[sink ? AP_HEAD : AP_TAIL];
    for (size_t i = 0; i < few->count; i++) {
      sketch->items[few->items[i]].placement = AP_TENTATIVE;
      finder->unsettled[few->items[i]] = true;
    }
  }
}
