#include "insert/relatives.h"

/* How many unplaced nodes in a row are looked through. */
#define MAX_DEPTH 8
/* Each of them weakens the pull of what lies behind it to this share. */
#define FADING 0.5
/* The most nodes that change rank for one edge: so many, or this share of all. */
#define FEW_NODES 2
#define FEW_SHARE 0.1

bool ap_kinship_init(ap_kinship *kinship, const ap_sketch *sketch) {
  *kinship = (ap_kinship){.visit = ap_new(sketch->node_count, sizeof(size_t)),
                          .uprooted = ap_new(sketch->node_count, sizeof(bool))};
  return kinship->visit && kinship->uprooted &&
         ap_incidence_init(&kinship->edges, &sketch->edits->layout) &&
         AP_RESERVE(&kinship->queues[0], sketch->node_count) &&
         AP_RESERVE(&kinship->queues[1], sketch->node_count);
}

void ap_kinship_free(ap_kinship *kinship) {
  ap_incidence_free(&kinship->edges);
  free(kinship->visit);
  free(kinship->uprooted);
  free(kinship->queues[0].items);
  free(kinship->queues[1].items);
}

typedef struct {
  ap_kinship *kinship;
  const ap_sketch *sketch;
  ap_relatives *relatives;
} walk_t;

static void add(const walk_t *walk, ap_relative relative) {
  if (walk->relatives->count < AP_MAX_ANCHORS) {
    walk->relatives->items[walk->relatives->count++] = relative;
  }
}

static bool first_visit(ap_kinship *kinship, size_t node) {
  bool first = kinship->visit[node] != kinship->walks;
  kinship->visit[node] = kinship->walks;
  return first;
}

/* The relative at the far end of one of the edges of `near`. */
static ap_relative beyond(const ap_relative *near, const ap_sketch_edge *link, int depth) {
  bool outward = link->nodes[AP_TAIL] == near->node;
  ap_bearing bearing = outward ? AP_DOWNSTREAM : AP_UPSTREAM;
  bool bears = link->min_ranks >= 0 && (near->bearing == AP_SAME_RANK || near->bearing == bearing);
  return (ap_relative){link->nodes[outward ? AP_HEAD : AP_TAIL], bears ? bearing : AP_ANYWHERE,
                       near->ranks + link->min_ranks, near->pull, depth == 0 ? link : NULL};
}

/* Adds the placed neighbours of `near`, and then looks through the others. */
static void look_through(const walk_t *walk, const ap_relative *near, int depth) {
  const ap_incidence *edges = &walk->kinship->edges;
  for (int round = 0; round < 2; round++) {
    for (size_t i = edges->first[near->node]; i < edges->first[near->node + 1]; i++) {
      ap_relative far = beyond(near, &walk->sketch->links[edges->springs[i]], depth);
      ap_placement placement = walk->sketch->items[far.node].placement;
      bool matters = far.node != near->node && (far.bearing != AP_ANYWHERE || depth <= 1);
      if (round == 0 && matters && placement == AP_PLACED) {
        add(walk, far);
      } else if (round == 0 && matters && placement == AP_TENTATIVE && depth == 0) {
        add(walk, (ap_relative){far.node, AP_ANYWHERE, 0, FADING, far.link});
      } else if (round == 1 && matters && placement != AP_PLACED && depth < MAX_DEPTH &&
                 first_visit(walk->kinship, far.node)) {
        far.pull *= FADING;
        look_through(walk, &far, depth + 1);
      }
    }
  }
}

void ap_find_relatives(ap_kinship *kinship, const ap_sketch *sketch, size_t node,
                       ap_relatives *relatives) {
  const walk_t walk = {kinship, sketch, relatives};
  const ap_node_edit *edits = sketch->edits->nodes;
  size_t set = edits[node].rank_set;
  relatives->count = 0;
  kinship->walks++;
  first_visit(kinship, node);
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
static bool gather(ap_kinship *kinship, const ap_sketch *sketch, size_t start, size_t stop,
                   int end) {
  const ap_item *items = sketch->items;
  double toward = end == AP_HEAD ? 1 : -1;
  ap_ids *queue = &kinship->queues[end];
  kinship->walks++;
  first_visit(kinship, start);
  queue->items[0] = (uint32_t)start;
  queue->count = 1;
  for (size_t next = 0; next < queue->count; next++) {
    size_t node = queue->items[next];
    if (node == stop || items[node].pinned || kinship->uprooted[node] ||
        sketch->edits->nodes[node].rank_set != AP_NONE ||
        (double)queue->count > ap_max(FEW_NODES, FEW_SHARE * (double)sketch->node_count)) {
      return false;
    }
    for (size_t i = kinship->edges.first[node]; i < kinship->edges.first[node + 1]; i++) {
      const ap_sketch_edge *link = &sketch->links[kinship->edges.springs[i]];
      size_t other = link->nodes[end];
      if (link->min_ranks > 0 && ap_is_placed(sketch, other) &&
          toward * (items[other].centre.y - items[node].centre.y) > AP_IN_LINE &&
          toward * (items[other].centre.y - items[stop].centre.y) <= AP_IN_LINE &&
          first_visit(kinship, other)) {
        queue->items[queue->count++] = (uint32_t)other;
      }
    }
  }
  return true;
}

void ap_uproot_for_flow(ap_kinship *kinship, ap_sketch *sketch, size_t upper, size_t lower) {
  if (!ap_is_placed(sketch, upper) || !ap_is_placed(sketch, lower) ||
      sketch->items[lower].centre.y > sketch->items[upper].centre.y + AP_IN_LINE) {
    return;
  }
  bool sink = gather(kinship, sketch, lower, upper, AP_HEAD);
  bool rise = gather(kinship, sketch, upper, lower, AP_TAIL);
  if (sink || rise) {
    sink &= !rise || kinship->queues[AP_HEAD].count <= kinship->queues[AP_TAIL].count;
    const ap_ids *few = &kinship->queues[sink ? AP_HEAD : AP_TAIL];
    for (size_t i = 0; i < few->count; i++) {
      sketch->items[few->items[i]].placement = AP_TENTATIVE;
      kinship->uprooted[few->items[i]] = true;
    }
  }
}
