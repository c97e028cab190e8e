/* The rules depend on no drawing: one that reaches another drawing in the same page is that
 * drawing's own rule too, or matches nothing. */
#include "render/style.h"

/* Chromium drops what follows the 8,192nd part of one rule, so a rule lists few selectors. */
enum { SELECTORS_IN_A_RULE = 256, SELECTORS_ON_A_LINE = 8 };

/* In a nested rule, whatever is pointed at or has the focus. */
#define ACTIVE "&amp;"
/* Orange and blue are told apart with any kind of colour blindness. */
#define LIT "{opacity:1;stroke-width:2;color:#d50}"
#define OUTGOING "{color:#06c}"

typedef struct {
  GVJ_t *job;
  const char *declarations;
  bool has_blocks;
  size_t count;
} css_rule_t;

static void end_rule(css_rule_t *rule) {
  if (rule->count > 0) {
    gvprintf(rule->job, "%s\n", rule->declarations);
  }
  rule->count = 0;
}

static void next_selector(css_rule_t *rule) {
  if (rule->count == SELECTORS_IN_A_RULE) {
    end_rule(rule);
  }
  if (rule->count > 0) {
    gvputs(rule->job, rule->count % SELECTORS_ON_A_LINE ? "," : ",\n");
  }
  rule->count++;
}

/* Pointing at a thing of one class selects the things of another in its drawing. */
static void select_by(css_rule_t *rule, char pointed, const char *selected, size_t number) {
  next_selector(rule);
  if (rule->has_blocks) {
    gvprintf(rule->job, ":has(.apg%zu" ACTIVE ")", number / BLOCK);
  }
  gvprintf(rule->job, ":has(.ap%c%zu" ACTIVE ")>%s%zu", pointed, number, selected, number);
}

bool is_traced(const following_t *following, edge_t *edge) {
  const ap_drawing *drawing = &following->source.drawing;
  size_t number = edge_number(following, edge);
  return number != AP_NONE &&
         (drawing->scene.edges[number].piece_count > 0 || drawing->edges[number].visible);
}

static bool has_edge(const following_t *following, node_t *node, bool outgoing) {
  graph_t *graph = following->source.graph;
  for (edge_t *edge = agfstedge(graph, node); edge; edge = agnxtedge(graph, edge, node)) {
    if (is_traced(following, edge) && (!outgoing || agtail(edge) == node)) {
      return true;
    }
  }
  return false;
}

static void light_neighbours(const following_t *following, GVJ_t *job) {
  graph_t *graph = following->source.graph;
  css_rule_t rule = {job, LIT, has_blocks(following), 0};
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (has_edge(following, node, false)) {
      select_by(&rule, 'n', ".ape", AGSEQ(node));
      select_by(&rule, 'e', ".apn", AGSEQ(node));
    }
  }
  for (size_t bus = 0; bus < following->bus_count; bus++) {
    select_by(&rule, 's', ".apb", bus);
  }
  end_rule(&rule);
}

/* The `g` makes these rules outweigh the others, whichever drawing in the page wrote those last. */
static void colour_by_direction(const following_t *following, GVJ_t *job) {
  graph_t *graph = following->source.graph;
  gvputs(job, ":has(.node" ACTIVE ")>[class*=apo] path[stroke]:not([stroke=none],[stroke^=transp])"
              "{stroke:currentColor}\n");
  css_rule_t rule = {job, OUTGOING, has_blocks(following), 0};
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (has_edge(following, node, true)) {
      select_by(&rule, 'n', "g.apo", AGSEQ(node));
    }
  }
  end_rule(&rule);
}

void write_style(const following_t *following, GVJ_t *job) {
  gvputs(job, "<style>.aph,.apw{pointer-events:stroke;stroke-width:3}.apw{stroke-width:9}"
              ".apt>.node{pointer-events:all}\n"
              ":hover,:focus-within{.apt>:is(.node,.edge)" ACTIVE "{opacity:1;stroke-width:2}"
              ".apt:has(:where(.node,.edge)" ACTIVE ")>:where(.node,.edge){opacity:.15}\n");
  light_neighbours(following, job);
  if (agisdirected(following->source.graph)) {
    colour_by_direction(following, job);
  }
  gvputs(job, "}</style>\n");
}
