#include "advice.h"

#include "../layout.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "run.h"
#include "stored/values.h"

#include <string.h>

/* Each trial takes as long as the check itself, so a graph gets only this many. */
#define MAX_TRIALS 4
/* A graph with more nodes and edges than this gets none. */
#define MAX_OBJECTS 2000

enum {
  FOR_ARROWS = 1 << AP_ARROWHEAD_RULES,
  FOR_LABELS = 1 << AP_LABEL_RULES | 1 << AP_READING_RULES,
  FOR_NODES = 1 << AP_NODE_RULES,
  FOR_ROUTES = 1 << AP_ROUTE_RULES,
  FOR_ALL = FOR_ARROWS | FOR_LABELS | FOR_NODES | FOR_ROUTES
};

typedef enum {
  IF_OFF,      /* the attribute turns something off, and the trial unsets it */
  IF_GIVEN,    /* it is a position that the graph brought, and the trial unsets it */
  IF_STRAIGHT, /* edges are straight */
  IF_FREE,     /* the layout has no ranks */
  IF_RANKED,
  IF_ANY
} condition_t;

typedef struct {
  const char *attribute;
  const char *value; /* that is set, or under IF_OFF unset. NULL for twice the gap between ranks */
  condition_t condition;
  int groups; /* of the rules that it may help with */
} remedy_t;

/* Those that change the drawing least come first. */
static const remedy_t remedies[] = {{"arrowplace_arrows", "off", IF_OFF, FOR_ARROWS | FOR_LABELS},
                                    {"arrowplace_slide", "false", IF_OFF, FOR_ARROWS},
                                    {"arrowplace_ends", "keep", IF_OFF, FOR_ARROWS},
                                    {"arrowplace_labels", "off", IF_OFF, FOR_LABELS},
                                    {"arrowplace_route", "keep", IF_OFF, FOR_ROUTES},
                                    {"lp", "", IF_GIVEN, FOR_LABELS},
                                    {"xlp", "", IF_GIVEN, FOR_LABELS},
                                    {"head_lp", "", IF_GIVEN, FOR_LABELS},
                                    {"tail_lp", "", IF_GIVEN, FOR_LABELS},
                                    {"splines", "true", IF_STRAIGHT, FOR_NODES | FOR_ROUTES},
                                    {"arrowplace_relax", "true", IF_FREE, FOR_NODES},
                                    {"arrowplace_route", "all", IF_ANY, FOR_ROUTES},
                                    {"arrowplace_readable", "true", IF_ANY, FOR_ALL},
                                    {"ranksep", NULL, IF_RANKED, FOR_ALL}};

static bool is_to_be_unset(const remedy_t *remedy, void *object) {
  const char *text = text_named(object, remedy->attribute);
  bool on = true;
  parse_bool(text, &on);
  return remedy->condition == IF_GIVEN ? !is_blank(text) : !on || is_word(text, "keep");
}

static size_t unset_on(const remedy_t *remedy, void *object, bool only_count) {
  bool applies = is_to_be_unset(remedy, object);
  if (applies && !only_count) {
    set_attribute(object, remedy->attribute, "");
  }
  return applies;
}

/* Returns on how many objects the attribute is to be unset. */
static size_t unset_everywhere(const remedy_t *remedy, graph_t *graph, bool only_count) {
  size_t count = unset_on(remedy, graph, only_count);
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    count += unset_everywhere(remedy, sub, only_count);
  }
  for (node_t *node = graph == agroot(graph) ? agfstnode(graph) : NULL; node;
       node = agnxtnode(graph, node)) {
    count += unset_on(remedy, node, only_count);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      count += unset_on(remedy, edge, only_count);
    }
  }
  return count;
}

static bool suits(const remedy_t *remedy, graph_t *graph) {
  const run_t *run = find_run(graph);
  ap_routing routing = run->source.drawing.routing;
  switch (remedy->condition) {
  case IF_OFF:
    return unset_everywhere(remedy, graph, true) > 0;
  case IF_GIVEN:
    return run->takes_positions && unset_everywhere(remedy, graph, true) > 0;
  case IF_RANKED:
    return run->ranked;
  default:
    return !is_word(text_named(graph, remedy->attribute), remedy->value) &&
           (remedy->condition != IF_FREE || !run->ranked) &&
           (remedy->condition != IF_STRAIGHT || routing == AP_LINES || routing == AP_ARCS);
  }
}

/* Changes the graph, and returns the advice that says how. */
static advice_t apply(const remedy_t *remedy, graph_t *graph) {
  advice_t advice = {0};
  if (remedy->condition == IF_OFF || remedy->condition == IF_GIVEN) {
    unset_everywhere(remedy, graph, false);
    snprintf(advice.text, sizeof advice.text, "without %s%s%s", remedy->attribute,
             remedy->condition == IF_OFF ? "=" : "", remedy->value);
    return advice;
  }
  char gap[16];
  snprintf(gap, sizeof gap, "%.3g", 2 * rank_gap_of(graph) / POINTS_PER_INCH);
  const char *value = remedy->value ? remedy->value : gap;
  set_attribute(graph, remedy->attribute, value);
  snprintf(advice.text, sizeof advice.text, "%s=%s", remedy->attribute, value);
  return advice;
}

static int compare_pairs(const void *one, const void *other) {
  return memcmp(one, other, sizeof(party_pair_t));
}

/* Gives the advice to each finding that wants some, and has no contact left in the trial. */
static void note_cures(const findings_t *findings, const findings_t *trial, advice_t cure,
                       advice_t *advice) {
  party_pair_t *left = ap_new(trial->contacts.count, sizeof *left);
  bool *stays = ap_new(findings->list.count, sizeof *stays);
  if (left && stays) {
    for (size_t i = 0; i < trial->contacts.count; i++) {
      left[i] = pair_of_contact(&trial->contacts.items[i]);
    }
    qsort(left, trial->contacts.count, sizeof *left, compare_pairs);
    for (size_t i = 0; i < findings->contacts.count; i++) {
      party_pair_t pair = pair_of_contact(&findings->contacts.items[i]);
      stays[findings->finding_of[i]] |=
          bsearch(&pair, left, trial->contacts.count, sizeof pair, compare_pairs) != NULL;
    }
    for (size_t i = 0; i < findings->list.count; i++) {
      advice[i] = advice[i].is_wanted && !stays[i] ? cure : advice[i];
    }
  }
  free(left);
  free(stays);
}

static void try_remedy(const original_t *original, const remedy_t *remedy,
                       const findings_t *findings, advice_t *advice) {
  graph_t *graph = read_graph_again(original->input, original->text);
  if (!graph) {
    return;
  }
  /* New versions of Graphviz skip a second graph on one line, so the text may be another's. */
  if (agnnodes(graph) != agnnodes(original->input.graph) ||
      agnedges(graph) != agnedges(original->input.graph)) {
    agclose(graph);
    return;
  }
  advice_t cure = apply(remedy, graph);
  findings_t trial = {0};
  lay_out_from(original->entry, original->gvc, graph, original->engine);
  if (agreseterrors() < AGERR && GD_drawing(graph) &&
      list_contacts(graph, original->groups, &trial) && trial.contacts.count < original->contacts) {
    note_cures(findings, &trial, cure, advice);
  }
  findings_free(&trial);
  gvFreeLayout(original->gvc, graph);
  agclose(graph);
}

static bool may_help(const remedy_t *remedy, const findings_t *findings, const advice_t *advice) {
  for (size_t i = 0; i < findings->list.count; i++) {
    int kind = findings->list.items[i].first->kind;
    /* No route parts two nodes. */
    bool is_vain =
        remedy->condition == IF_STRAIGHT && (kind == AP_NODES_OVERLAP || kind == AP_TEXT_OVERFLOWS);
    if (advice[i].is_wanted && (remedy->groups & 1 << ap_rule_of(kind)->group) && !is_vain) {
      return true;
    }
  }
  return false;
}

void find_advice(const original_t *original, const findings_t *findings, advice_t *advice) {
  graph_t *graph = original->input.graph;
  if (!find_run(graph) || agerrors() >= AGERR || agnnodes(graph) + agnedges(graph) > MAX_OBJECTS) {
    return;
  }
  agusererrf handler = hush_graphviz();
  unsigned char verbose = Verbose;
  Verbose = 0;
  for (size_t i = 0, trials = 0; i < sizeof remedies / sizeof *remedies && trials < MAX_TRIALS;
       i++) {
    if (may_help(&remedies[i], findings, advice) && suits(&remedies[i], graph)) {
      try_remedy(original, &remedies[i], findings, advice);
      trials++;
    }
  }
  Verbose = verbose;
  unhush_graphviz(handler);
}
