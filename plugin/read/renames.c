#include "read/renames.h"

#include "options/attributes.h"
#include "read/former.h"

#include <string.h>

/* The search for renamed nodes stops after looking at this many edges, or about a second. */
#define MAX_WORK 20000000
/* Each pass reaches renamed nodes that are one edge further from those with a match. */
#define MAX_PASSES 16

typedef struct {
  const char *label;
  node_t *node;
} labelled_node_t;

typedef struct {
  kept_t *kept;
  size_t *shared;   /* by the AGSEQ of a former node: how many edges of the present node it had */
  size_t *counted;  /* by the same: the last edge that was counted for it */
  size_t edges_met; /* numbers the edges for that */
  AP_LIST(node_t *) candidates;
  size_t work;
  bool out_of_memory;
} rename_finder_t;

/* The node's match in the earlier file, if it has one there. */
static node_t *match_of(const kept_t *kept, node_t *node) {
  node_t *former = kept_node(kept, node)->former;
  return former == node ? NULL : former;
}

static bool had_edge(const kept_t *kept, edge_t *edge) {
  node_t *tail = match_of(kept, agtail(edge));
  node_t *head = match_of(kept, aghead(edge));
  return tail && head && agedge(kept->former, tail, head, NULL, false);
}

static size_t count_old_edges_at(const kept_t *kept, node_t *node) {
  size_t count = 0;
  for (edge_t *edge = agfstedge(kept->graph, node); edge;
       edge = agnxtedge(kept->graph, edge, node)) {
    count += had_edge(kept, edge);
  }
  return count;
}

static size_t count_old_edges(const kept_t *kept) {
  size_t count = 0;
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    count += count_old_edges_at(kept, node);
  }
  return count;
}

/* Gives the node another match. Both it and the former node leave the matches that they had. */
static void rematch(kept_t *kept, node_t *node, node_t *former) {
  node_t *rival = kept->successors[AGSEQ(former)];
  node_t *left = match_of(kept, node);
  if (rival == node || kept_node(kept, node)->fixed || (rival && kept_node(kept, rival)->fixed) ||
      !take_former_node(kept, node, former)) {
    return;
  }
  if (rival) {
    kept_node(kept, rival)->former = NULL;
  }
  if (left) {
    kept->successors[AGSEQ(left)] = NULL;
  }
}

static int compare_labels(const void *one, const void *other) {
  return strcmp(((const labelled_node_t *)one)->label, ((const labelled_node_t *)other)->label);
}

/* Lists the nodes whose label no other has, in the order of the labels. */
static size_t list_unique_labels(graph_t *graph, labelled_node_t *nodes) {
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    const char *label = text_named(node, "label");
    nodes[count] = (labelled_node_t){strcmp(label, "\\N") == 0 ? agnameof(node) : label, node};
    count += label[0] != '\0';
  }
  qsort(nodes, count, sizeof *nodes, compare_labels);
  size_t unique = 0;
  for (size_t first = 0, next = 0; first < count; first = next) {
    while (next < count && compare_labels(&nodes[first], &nodes[next]) == 0) {
      next++;
    }
    if (next == first + 1) {
      nodes[unique++] = nodes[first];
    }
  }
  return unique;
}

static void rematch_by_label(kept_t *kept, labelled_node_t *nodes) {
  size_t count = list_unique_labels(kept->graph, nodes);
  labelled_node_t *formers = nodes + count;
  size_t former_count = list_unique_labels(kept->former, formers);
  for (size_t i = 0, k = 0; i < count && k < former_count;) {
    int order = compare_labels(&nodes[i], &formers[k]);
    if (order == 0) {
      rematch(kept, nodes[i].node, formers[k].node);
    }
    i += order <= 0;
    k += order >= 0;
  }
}

/* Tools such as Doxygen number their nodes, so that one new node renames many. */
static bool match_by_label(kept_t *kept) {
  kept_t trial = *kept;
  trial.nodes = ap_copy(kept->nodes, node_limit(kept->graph), sizeof *kept->nodes);
  trial.successors = ap_copy((void *)kept->successors, node_limit(kept->former), sizeof(node_t *));
  labelled_node_t *nodes =
      ap_new((size_t)agnnodes(kept->graph) + (size_t)agnnodes(kept->former), sizeof *nodes);
  bool ok = trial.nodes && trial.successors && nodes;
  if (ok) {
    rematch_by_label(&trial, nodes);
  }
  if (ok && count_old_edges(&trial) >= count_old_edges(kept)) {
    kept_t by_name = *kept;
    *kept = trial;
    trial = by_name;
  }
  free(trial.nodes);
  free((void *)trial.successors);
  free(nodes);
  return ok;
}

/* Counts the edge for each former node that had one like it, to the same neighbour. */
static void count_shared_edge(rename_finder_t *finder, edge_t *edge, node_t *node) {
  graph_t *former = finder->kept->former;
  node_t *neighbour = match_of(finder->kept, edge->node);
  finder->edges_met++;
  for (edge_t *was = agfstedge(former, neighbour); was; was = agnxtedge(former, was, neighbour)) {
    size_t other = AGSEQ(was->node);
    bool same_way = (agtail(edge) == node) == (aghead(was) == neighbour) || !agisdirected(former);
    finder->work++;
    if (same_way && was->node != neighbour && finder->counted[other] != finder->edges_met) {
      finder->counted[other] = finder->edges_met;
      finder->out_of_memory |=
          finder->shared[other]++ == 0 && !AP_PUSH(&finder->candidates, was->node);
    }
  }
}

/* How well a former node fits one that has `shared` of its edges, out of `own` to nodes with a
 * match; 0 if it does not. A node loses its name's position only to one that plainly took its part.
 */
static double fit_of(rename_finder_t *finder, node_t *former, size_t shared, size_t own) {
  const kept_t *kept = finder->kept;
  node_t *rival = kept->successors[AGSEQ(former)];
  if (2 * shared <= own || (rival && shared < 2)) {
    return 0;
  }
  size_t had = 0;
  for (edge_t *was = agfstedge(kept->former, former); was;
       was = agnxtedge(kept->former, was, former)) {
    had += was->node != former && kept->successors[AGSEQ(was->node)];
    finder->work++;
  }
  if (2 * shared <= had || (rival && shared <= 2 * count_old_edges_at(kept, rival))) {
    return 0;
  }
  return (double)shared / (double)(own + had);
}

static bool match_by_edges(rename_finder_t *finder, node_t *node) {
  kept_t *kept = finder->kept;
  size_t own = 0;
  finder->candidates.count = 0;
  for (edge_t *edge = agfstedge(kept->graph, node); edge;
       edge = agnxtedge(kept->graph, edge, node)) {
    if (match_of(kept, edge->node)) {
      own++;
      count_shared_edge(finder, edge, node);
    }
  }
  node_t *best = NULL;
  double best_fit = 0;
  for (size_t i = 0; i < finder->candidates.count; i++) {
    node_t *former = finder->candidates.items[i];
    double fit = fit_of(finder, former, finder->shared[AGSEQ(former)], own);
    finder->shared[AGSEQ(former)] = 0;
    best = fit > best_fit ? former : best;
    best_fit = ap_max(best_fit, fit);
  }
  if (best) {
    rematch(kept, node, best);
  }
  return kept_node(kept, node)->former != NULL;
}

/* Without a node that is gone, no name was given up, and a new node is just new. */
static bool has_lost_node(const kept_t *kept) {
  node_t *was = agfstnode(kept->former);
  while (was && kept->successors[AGSEQ(was)]) {
    was = agnxtnode(kept->former, was);
  }
  return was != NULL;
}

bool match_renamed_nodes(kept_t *kept) {
  size_t limit = node_limit(kept->former);
  rename_finder_t finder = {.kept = kept,
                            .shared = ap_new(limit, sizeof(size_t)),
                            .counted = ap_new(limit, sizeof(size_t))};
  finder.out_of_memory = !finder.shared || !finder.counted || !match_by_label(kept);
  bool found = true;
  for (int pass = 0; found && pass < MAX_PASSES && has_lost_node(kept); pass++) {
    found = false;
    for (node_t *node = agfstnode(kept->graph);
         node && !finder.out_of_memory && finder.work < MAX_WORK;
         node = agnxtnode(kept->graph, node)) {
      found |= !kept_node(kept, node)->former && match_by_edges(&finder, node);
    }
  }
  free(finder.shared);
  free(finder.counted);
  free((void *)finder.candidates.items);
  return !finder.out_of_memory;
}
