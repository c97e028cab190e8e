#include "report/ignore.h"

#include "check/rules.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "report/naming.h"

#include <string.h>

#define SEPARATORS ", ;\t\r\n"
#define EVERY_RULE "all"

/* Takes the next name of a list, in lower case. It is empty at the end. */
static printable_t next_name(const char **list) {
  printable_t name = {""};
  *list += strspn(*list, SEPARATORS);
  size_t length = strcspn(*list, SEPARATORS);
  for (size_t i = 0; i < length && i + 1 < sizeof name.text; i++) {
    char letter = (*list)[i];
    name.text[i] = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
  }
  *list += length;
  return name;
}

static bool names_rule(void *object, int kind) {
  const char *list = text_named(object, IGNORE);
  while (*list) {
    printable_t name = next_name(&list);
    if (strcmp(name.text, ap_rule_name(kind)) == 0 || strcmp(name.text, EVERY_RULE) == 0) {
      return true;
    }
  }
  return false;
}

static bool is_ignored_between(graph_t *graph, node_t *tail, node_t *head, int kind) {
  bool ignored = names_rule(graph, kind);
  for (graph_t *sub = agfstsubg(graph); sub && !ignored; sub = agnxtsubg(sub)) {
    ignored = agsubnode(sub, tail, false) && agsubnode(sub, head, false) &&
              is_ignored_between(sub, tail, head, kind);
  }
  return ignored;
}

bool is_ignored(void *object, int kind) {
  if (AGTYPE(object) == AGRAPH) {
    graph_t *parent = agparent(object);
    return names_rule(object, kind) || (parent && is_ignored(parent, kind));
  }
  graph_t *root = agroot(object);
  edge_t *edge = is_edge(object) ? object : NULL;
  return names_rule(object, kind) || (attribute_of(root, AGRAPH, IGNORE).symbol &&
                                      is_ignored_between(root, edge ? agtail(edge) : object,
                                                         edge ? aghead(edge) : object, kind));
}

static const char *nearest_rule(const char *name) {
  int nearest = 0;
  for (int kind = 1; kind < AP_DEFECT_KINDS; kind++) {
    if (edit_distance(name, ap_rule_name(kind)) < edit_distance(name, ap_rule_name(nearest))) {
      nearest = kind;
    }
  }
  return ap_rule_name(nearest);
}

typedef struct {
  complaint_t *complain;
  void *context;
  const char *reported[MAX_COMPLAINTS]; /* the values that were complained of */
  size_t count;
} review_t;

static void review_object(review_t *review, void *object) {
  const char *value = text_named(object, IGNORE);
  for (size_t i = 0; i < review->count; i++) {
    if (strcmp(review->reported[i], value) == 0) {
      return;
    }
  }
  for (const char *list = value; *list && review->count < MAX_COMPLAINTS;) {
    printable_t name = next_name(&list);
    if (name.text[0] && ap_kind_of_rule(name.text) < 0 && strcmp(name.text, EVERY_RULE) != 0) {
      phrase_t complaint;
      snprintf(complaint.text, sizeof complaint.text,
               IGNORE "=%s: there is no rule %s; did you mean %s?", quoted(value).text,
               quoted(name.text).text, nearest_rule(name.text));
      review->complain(review->context, object, complaint.text);
      review->reported[review->count++] = value;
      return;
    }
  }
}

static void review_graphs(review_t *review, graph_t *graph) {
  review_object(review, graph);
  for (graph_t *sub = NULL; (sub = gv_next_subgraph(graph, sub));) {
    review_graphs(review, sub);
  }
}

bool check_ignored_rules(graph_t *graph, complaint_t *complain, void *context) {
  review_t review = {.complain = complain, .context = context};
  if (attribute_of(graph, AGRAPH, IGNORE).symbol) {
    review_graphs(&review, graph);
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    review_object(&review, node);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      review_object(&review, edge);
    }
  }
  return review.count == 0;
}
