#include "stored/likeness.h"

#include "geometry/sort.h"
#include "options/attributes.h"
#include "stored/fingerprint.h"
#include "stored/former.h"
#include "stored/values.h"

#include <string.h>

/* A node's colour at depth 0 stands for its label. At each further depth it takes in its
 * neighbours' colours at the depth before. */
#define DEPTHS 5
/* From this depth on it takes in the looks of the node and its edges too. */
#define LOOKS_DEPTH 3
/* So many ties are broken one pair at a time, which is right however symmetric the graph is. Later
 * ones are broken a whole colour at a time, which is quicker. */
#define SINGLE_TIES 24
/* The search stops after colouring this many nodes and edges, or about a second. */
#define MAX_WORK 10000000

typedef struct {
  node_t *node;
  uint64_t colours[DEPTHS];
  uint64_t setting; /* stands for its shape and the titles of its clusters */
  uint64_t looks;
} coloured_node_t;

typedef struct {
  const node_matching_t *matching;
  coloured_node_t *nodes; /* by AGSEQ: the graph's, and then the former graph's */
  size_t first_former, count;
  ap_keyed *order;
  size_t work;
} refiner_t;

static const char *const looks[] = {"xlabel", "color",    "fillcolor", "style",
                                    "URL",    "tailport", "headport",  NULL};

bool looks_alike(void *object, void *former) {
  return are_same(object, former, looks) &&
         (AGTYPE(object) == AGNODE || is_same(object, former, "label"));
}

const char *shown_label(node_t *node) {
  const char *label = agget(node, "label");
  return !label || strcmp(label, "\\N") == 0 ? agnameof(node) : label;
}

static uint64_t hash_of_looks(void *object) {
  uint64_t hash = 0;
  for (size_t i = 0; looks[i]; i++) {
    hash = mix_hashes(hash, stable_hash_of(effective_text(object, looks[i])));
  }
  return hash;
}

static void add_clusters(coloured_node_t *nodes, graph_t *graph) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    for (node_t *node = agfstnode(sub); node && gv_is_cluster(sub); node = agnxtnode(sub, node)) {
      nodes[AGSEQ(node)].setting += mix_hashes(1, stable_hash_of(text_named(sub, "label")));
    }
    add_clusters(nodes, sub);
  }
}

static void colour_by_label(coloured_node_t *nodes, graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    uint64_t shape = stable_hash_of(effective_text(node, "shape"));
    const char *label = shown_label(node);
    nodes[AGSEQ(node)] = (coloured_node_t){
        node, {label[0] ? stable_hash_of(label) : ~shape}, shape, hash_of_looks(node)};
    for (edge_t *edge = agfstedge(graph, node); edge; edge = agnxtedge(graph, edge, node)) {
      nodes[AGSEQ(node)].looks +=
          mix_hashes(hash_of_looks(edge), stable_hash_of(text_named(edge, "label")));
    }
  }
  add_clusters(nodes, graph);
}

static bool is_free(const refiner_t *refiner, size_t number) {
  const node_matching_t *matching = refiner->matching;
  return refiner->nodes[number].node &&
         !(number < refiner->first_former ? matching->formers[number]
                                          : matching->successors[number - refiner->first_former]);
}

static void refine(refiner_t *refiner, int depth) {
  for (size_t i = 0; i < refiner->count; i++) {
    if (!is_free(refiner, i)) {
      continue;
    }
    coloured_node_t *own = &refiner->nodes[i];
    const coloured_node_t *peers = own - AGSEQ(own->node);
    graph_t *graph = agroot(own->node);
    uint64_t around = own->setting + (depth >= LOOKS_DEPTH ? own->looks : 0);
    for (edge_t *edge = agfstedge(graph, own->node); edge;
         edge = agnxtedge(graph, edge, own->node)) {
      around += mix_hashes(peers[AGSEQ(edge->node)].colours[depth - 1],
                           agisdirected(graph) && agtail(edge) == own->node);
      refiner->work++;
    }
    own->colours[depth] = mix_hashes(own->colours[depth - 1] * 3, around);
  }
  refiner->work += refiner->count;
}

/* The two take a colour of their own, which tells their neighbours apart. */
static void pair(const refiner_t *refiner, size_t number, size_t former_number) {
  coloured_node_t *own = &refiner->nodes[number];
  coloured_node_t *former = &refiner->nodes[former_number];
  refiner->matching->formers[number] = former->node;
  refiner->matching->successors[AGSEQ(former->node)] = own->node;
  for (int depth = 0; depth < DEPTHS; depth++) {
    own->colours[depth] = former->colours[depth] = mix_hashes(UINT64_MAX, number);
  }
}

/* With `ties` 0, pairs the nodes whose colour no other has. Otherwise makes at most that many pairs
 * within one colour. True if it made any. */
static bool pair_by_colour(const refiner_t *refiner, int depth, size_t ties) {
  ap_keyed *order = refiner->order;
  size_t count = 0;
  for (size_t i = 0; i < refiner->count; i++) {
    if (is_free(refiner, i)) {
      order[count++] = (ap_keyed){(double)(refiner->nodes[i].colours[depth] >> 11), i};
    }
  }
  ap_sort_keyed(order, count);
  bool found = false;
  for (size_t first = 0, end = 0; first < count && !(found && ties > 0); first = end) {
    size_t formers = first; /* where the former nodes of this colour begin */
    for (; end < count && order[end].key == order[first].key; end++) {
      formers += order[end].id < refiner->first_former;
    }
    size_t most = ties > 0 ? ties : end - first == 2;
    for (size_t i = 0; i < most && first + i < formers && formers + i < end; i++) {
      pair(refiner, order[first + i].id, order[formers + i].id);
      found = true;
    }
  }
  return found;
}

bool match_by_likeness(const node_matching_t *matching) {
  refiner_t refiner = {.matching = matching, .first_former = node_limit(matching->graph)};
  refiner.count = refiner.first_former + node_limit(matching->former);
  refiner.nodes = ap_new(refiner.count, sizeof *refiner.nodes);
  refiner.order = ap_new(refiner.count, sizeof *refiner.order);
  bool ok = refiner.nodes && refiner.order;
  if (ok) {
    colour_by_label(refiner.nodes, matching->graph);
    colour_by_label(refiner.nodes + refiner.first_former, matching->former);
  }
  size_t ties = 0;
  for (bool found = ok; found && refiner.work < MAX_WORK;) {
    found = pair_by_colour(&refiner, 0, 0);
    for (int depth = 1; depth < DEPTHS; depth++) {
      refine(&refiner, depth);
      found |= pair_by_colour(&refiner, depth, 0);
    }
    ties += !found;
    for (int depth = DEPTHS - 1; !found && depth > 0; depth--) {
      found = pair_by_colour(&refiner, depth, ties <= SINGLE_TIES ? 1 : SIZE_MAX);
    }
  }
  free(refiner.nodes);
  free(refiner.order);
  return ok;
}
