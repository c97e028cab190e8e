#include "likeness.h"

#include "geometry/list.h"
#include "options/attributes.h"

#include <string.h>

static const char *shown_text(node_t *node) {
  const char *label = text_named(node, "label");
  return label[0] && !strstr(label, "\\N") ? label : agnameof(node);
}

static int compare_texts(const void *first, const void *second) {
  return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static void list_texts(graph_t *graph, const char **texts) {
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    texts[count++] = shown_text(node);
  }
  qsort(texts, count, sizeof *texts, compare_texts);
}

static bool share_half_their_texts(graph_t *graph, graph_t *stored) {
  size_t count = (size_t)agnnodes(graph);
  size_t stored_count = (size_t)agnnodes(stored);
  const char **texts = ap_new(count + stored_count, sizeof *texts);
  if (!texts) {
    return false;
  }
  list_texts(graph, texts);
  list_texts(stored, texts + count);
  size_t shared = 0;
  for (size_t i = 0, k = 0; i < count && k < stored_count;) {
    int order = strcmp(texts[i], texts[count + k]);
    shared += order == 0;
    i += order <= 0;
    k += order >= 0;
  }
  free(texts);
  return 2 * shared >= (count < stored_count ? count : stored_count);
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
  return share_half_their_texts(graph, stored) || have_same_structure(graph, stored);
}
