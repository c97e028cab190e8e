#include "likeness.h"

#include "geometry/list.h"
#include "options/attributes.h"

#include <string.h>

/* A node, or an edge, by the texts that its nodes show. */
typedef struct {
  const char *tail, *head; /* `head` is NULL for a node */
} item_t;

typedef AP_LIST(item_t) items_t;

static const char *shown_text(node_t *node) {
  const char *label = text_named(node, "label");
  return label[0] && !strstr(label, "\\N") ? label : agnameof(node);
}

static int compare_items(const void *first, const void *second) {
  const item_t *a = first;
  const item_t *b = second;
  int order = strcmp(a->tail, b->tail);
  return order ? order : a->head && b->head ? strcmp(a->head, b->head) : !b->head - !a->head;
}

static bool list_items(graph_t *graph, bool with_edges, items_t *items) {
  bool ok = true;
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    const char *text = shown_text(node);
    ok = AP_PUSH(items, (item_t){text, NULL});
    for (edge_t *edge = with_edges ? agfstout(graph, node) : NULL; ok && edge;
         edge = agnxtout(graph, edge)) {
      ok = AP_PUSH(items, (item_t){text, shown_text(aghead(edge))});
    }
  }
  if (ok && items->count > 0) {
    qsort(items->items, items->count, sizeof(item_t), compare_items);
  }
  return ok;
}

static size_t count_shared(graph_t *graph, graph_t *stored, bool with_edges) {
  items_t ours = {0};
  items_t theirs = {0};
  bool ok = list_items(graph, with_edges, &ours) && list_items(stored, with_edges, &theirs);
  size_t shared = 0;
  for (size_t i = 0, k = 0; ok && i < ours.count && k < theirs.count;) {
    int order = compare_items(&ours.items[i], &theirs.items[k]);
    shared += order == 0;
    i += order <= 0;
    k += order >= 0;
  }
  free(ours.items);
  free(theirs.items);
  return shared;
}

double shared_part(graph_t *graph, graph_t *stored) {
  return (double)count_shared(graph, stored, true) /
         ap_max(agnnodes(graph) + agnedges(graph), agnnodes(stored) + agnedges(stored));
}

static bool have_same_structure(graph_t *graph, graph_t *stored) {
  bool same = agnnodes(graph) == agnnodes(stored) && agnedges(graph) == agnedges(stored);
  for (node_t *node = agfstnode(graph); same && node; node = agnxtnode(graph, node)) {
    node_t *tail = agnode(stored, agnameof(node), false);
    same = tail != NULL;
    for (edge_t *edge = agfstout(graph, node); same && edge; edge = agnxtout(graph, edge)) {
      node_t *head = agnode(stored, agnameof(aghead(edge)), false);
      same = head && agedge(stored, tail, head, NULL, false);
    }
  }
  return same;
}

bool is_same_diagram(graph_t *graph, graph_t *stored) {
  return 2 * (double)count_shared(graph, stored, false) >=
             ap_min(agnnodes(graph), agnnodes(stored)) ||
         have_same_structure(graph, stored);
}
