#include "stored/renames.h"

#include "stored/former.h"

#include <string.h>

/* The search for renamed nodes stops after looking at this many edges, or about a second. */
#define MAX_WORK 20000000
/* Each pass reaches renamed nodes that are one edge further from those with a match. */
#define MAX_PASSES 16

typedef struct {
  const node_matching_t *matching;
  size_t *shared;   /* by the AGSEQ of a former node: how many edges of the present node it had */
  size_t *counted;  /* by the same: the last edge that was counted for it */
  size_t edges_met; /* numbers the edges for that */
  AP_LIST(node_t *) candidates;
  size_t work;
  bool out_of_memory;
} rename_finder_t;

static node_t *match_of(const node_matching_t *matching, node_t *node) {
  return matching->formers[AGSEQ(node)];
}

static bool has_label_of(node_t *node, node_t *former) {
  return former && strcmp(shown_label(node), shown_label(former)) == 0;
}

static edge_t *former_edge(const node_matching_t *matching, edge_t *edge) {
  node_t *tail = match_of(matching, agtail(edge));
  node_t *head = match_of(matching, aghead(edge));
  return tail && head ? agedge(matching->former, tail, head, NULL, false) : NULL;
}

static size_t count_old_edges_at(const node_matching_t *matching, node_t *node) {
  size_t count = 0;
  for (edge_t *edge = agfstedge(matching->graph, node); edge;
       edge = agnxtedge(matching->graph, edge, node)) {
    count += former_edge(matching, edge) != NULL;
  }
  return count;
}

/* How much is as it was: each label counts once and each edge twice, and both once more for their
 * looks. */
static size_t count_agreements(const node_matching_t *matching) {
  graph_t *graph = matching->graph;
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    node_t *former = match_of(matching, node);
    count += !has_label_of(node, former) ? 0U : looks_alike(node, former) ? 2 : 1;
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      edge_t *was = former_edge(matching, edge);
      count += !was ? 0U : looks_alike(edge, was) ? 3 : 2;
    }
  }
  return count;
}

/* The former node leaves the match that it had. */
static void rematch(const node_matching_t *matching, node_t *node, node_t *former) {
  node_t *rival = matching->successors[AGSEQ(former)];
  if (rival) {
    matching->formers[AGSEQ(rival)] = NULL;
  }
  matching->formers[AGSEQ(node)] = former;
  matching->successors[AGSEQ(former)] = node;
}

/* Counts the edge for each former node that had one like it, to the same neighbour. */
static void count_shared_edge(rename_finder_t *finder, edge_t *edge, node_t *node) {
  graph_t *former = finder->matching->former;
  node_t *neighbour = match_of(finder->matching, edge->node);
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
  const node_matching_t *matching = finder->matching;
  node_t *rival = matching->successors[AGSEQ(former)];
  if (2 * shared <= own || (rival && shared < 2)) {
    return 0;
  }
  size_t had = 0;
  for (edge_t *was = agfstedge(matching->former, former); was;
       was = agnxtedge(matching->former, was, former)) {
    had += was->node != former && matching->successors[AGSEQ(was->node)];
    finder->work++;
  }
  if (2 * shared <= had || (rival && shared <= 2 * count_old_edges_at(matching, rival))) {
    return 0;
  }
  return (double)shared / (double)(own + had);
}

static bool match_by_edges(rename_finder_t *finder, node_t *node) {
  const node_matching_t *matching = finder->matching;
  size_t own = 0;
  finder->candidates.count = 0;
  for (edge_t *edge = agfstedge(matching->graph, node); edge;
       edge = agnxtedge(matching->graph, edge, node)) {
    if (match_of(matching, edge->node)) {
      own++;
      count_shared_edge(finder, edge, node);
    }
  }
  node_t *best = NULL;
  double best_fit = 0;
  for (size_t i = 0; i < finder->candidates.count; i++) {
    node_t *former = finder->candidates.items[i];
    double fit = fit_of(finder, former, finder->shared[AGSEQ(former)], own);
    fit += fit > 0 && has_label_of(node, former);
    finder->shared[AGSEQ(former)] = 0;
    best = fit > best_fit ? former : best;
    best_fit = ap_max(best_fit, fit);
  }
  if (best) {
    rematch(matching, node, best);
  }
  return best != NULL;
}

/* Without a node that is gone, no name was given up, and a new node is just new. */
static bool has_lost_node(const node_matching_t *matching) {
  node_t *was = agfstnode(matching->former);
  while (was && matching->successors[AGSEQ(was)]) {
    was = agnxtnode(matching->former, was);
  }
  return was != NULL;
}

static bool match_the_rest(const node_matching_t *matching) {
  size_t limit = node_limit(matching->former);
  rename_finder_t finder = {.matching = matching,
                            .shared = ap_new(limit, sizeof(size_t)),
                            .counted = ap_new(limit, sizeof(size_t))};
  finder.out_of_memory = !finder.shared || !finder.counted;
  bool found = true;
  for (int pass = 0; found && pass < MAX_PASSES && has_lost_node(matching); pass++) {
    found = false;
    for (node_t *node = agfstnode(matching->graph);
         node && !finder.out_of_memory && finder.work < MAX_WORK;
         node = agnxtnode(matching->graph, node)) {
      found |= !match_of(matching, node) && match_by_edges(&finder, node);
    }
  }
  free(finder.shared);
  free(finder.counted);
  free((void *)finder.candidates.items);
  return !finder.out_of_memory;
}

static bool start_matching(graph_t *graph, graph_t *former, node_matching_t *matching) {
  *matching =
      (node_matching_t){graph, former, (node_t **)ap_new(node_limit(graph), sizeof(node_t *)),
                        (node_t **)ap_new(node_limit(former), sizeof(node_t *))};
  return matching->formers && matching->successors;
}

void node_matching_free(node_matching_t *matching) {
  free((void *)matching->formers);
  free((void *)matching->successors);
}

/* Tools such as Doxygen number their nodes, so that one new node renames many. That can only be so
 * if some node shows something other than its name. */
bool match_nodes(graph_t *graph, graph_t *former, node_matching_t *matching) {
  bool ok = start_matching(graph, former, matching);
  bool labelled = false;
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    node_t *namesake = agnode(former, agnameof(node), false);
    labelled |= strcmp(shown_label(node), agnameof(node)) != 0;
    if (namesake) {
      rematch(matching, node, namesake);
    }
  }
  node_matching_t alike = {0};
  ok = ok && match_the_rest(matching);
  size_t agreements = ok && labelled ? count_agreements(matching) : SIZE_MAX;
  if (agreements < 2 * (size_t)agnnodes(graph) + 3 * (size_t)agnedges(graph)) {
    ok = start_matching(graph, former, &alike) && match_by_likeness(&alike) &&
         match_the_rest(&alike);
    if (ok && count_agreements(&alike) > agreements) {
      node_matching_t by_name = *matching;
      *matching = alike;
      alike = by_name;
    }
  }
  node_matching_free(&alike);
  return ok;
}
