/* arrowplace_from: positions from an earlier -Tdot output, for whatever has not changed since. */
#include "options/attributes.h"
#include "options/parse.h"
#include "stages/insert.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* An edge keeps its route only if all of these are as they were. */
static const char *const shaping[] = {"dir",      "arrowhead", "arrowtail", "arrowsize", "headport",
                                      "tailport", "headclip",  "tailclip",  "lhead",     "ltail"};

/* Each label's text, and the attribute that holds its place. */
static const char *const edge_labels[][2] = {
    {"label", "lp"}, {"xlabel", "xlp"}, {"headlabel", "head_lp"}, {"taillabel", "tail_lp"}};

static bool same(void *now, void *before, const char *name) {
  return strcmp(text_named(now, name), text_named(before, name)) == 0;
}

static void take(overrides_t *overrides, void *now, void *before, const char *name, bool valid) {
  override_text(overrides, now, name, valid ? text_named(before, name) : "");
}

static void take_label(overrides_t *overrides, void *now, void *before, const char *text,
                       const char *place) {
  take(overrides, now, before, place, same(now, before, text) && text_named(now, text)[0]);
}

/* The file's graph of the same name, or else its first. */
static graph_t *read_graph(FILE *file, const char *name) {
  graph_t *first = gv_read_aside(file);
  while (first && name[0] != '%' && strcmp(agnameof(first), name) != 0) {
    graph_t *next = gv_read_aside(file);
    if (!next) {
      break;
    }
    bool matches = strcmp(agnameof(next), name) == 0;
    agclose(matches ? first : next);
    first = matches ? next : first;
  }
  return first;
}

/* Graphviz would take one for the start of the word that follows it. */
static void skip_byte_order_mark(FILE *file) {
  char start[3];
  if (fread(start, sizeof start, 1, file) != 1 ||
      memcmp(start, "\xef\xbb\xbf", sizeof start) != 0) {
    rewind(file);
  }
}

/* Returns NULL, and the cause, if there is no graph to be had. */
static graph_t *open_graph(const char *path, const char *name, const char **cause) {
  struct stat status;
  if (getenv("SERVER_NAME")) {
    *cause = "no file is read while SERVER_NAME is set";
    return NULL;
  }
  if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) { /* a pipe would block */
    *cause = "it is not a regular file";
    return NULL;
  }
  FILE *file = fopen(path, "r");
  if (!file) {
    *cause = strerror(errno);
    return NULL;
  }
  skip_byte_order_mark(file);
  graph_t *graph = read_graph(file, name);
  fclose(file);
  *cause = graph ? NULL : "it holds no graph in the DOT language";
  return graph;
}

static bool holds(graph_t *graph, const char *node) {
  return graph && agnode(graph, (char *)node, false);
}

/* Named subgraphs are found at any depth. */
static graph_t *find_subgraph(graph_t *graph, const char *name) {
  graph_t *found = agsubg(graph, (char *)name, false);
  for (graph_t *sub = agfstsubg(graph); !found && sub; sub = agnxtsubg(sub)) {
    found = find_subgraph(sub, name);
  }
  return found;
}

/* Takes the clusters' boxes. A node that has joined or left an old cluster loses its place. */
static void take_clusters(overrides_t *overrides, graph_t *graph, graph_t *old_root) {
  for (graph_t *sub = agfstsubg(graph); sub; sub = agnxtsubg(sub)) {
    graph_t *old = gv_is_cluster(sub) ? find_subgraph(old_root, agnameof(sub)) : NULL;
    if (old) {
      take(overrides, sub, old, "bb", true);
      take_label(overrides, sub, old, "label", "lp");
      for (node_t *node = agfstnode(agroot(sub)); node; node = agnxtnode(agroot(sub), node)) {
        if (holds(sub, agnameof(node)) != holds(old, agnameof(node))) {
          override_text(overrides, node, "pos", "");
        }
      }
    }
    take_clusters(overrides, sub, old_root);
  }
}

/* The old edge between the same nodes that has as many parallels before it. */
static edge_t *former_edge(edge_t *edge, graph_t *old, node_t *old_tail) {
  graph_t *graph = agroot(edge);
  node_t *old_head = agnode(old, agnameof(aghead(edge)), false);
  size_t before = 0;
  for (edge_t *other = agfstout(graph, agtail(edge)); other != edge;
       other = agnxtout(graph, other)) {
    before += aghead(other) == aghead(edge);
  }
  edge_t *found = agfstout(old, old_tail);
  while (found && (aghead(found) != old_head || before-- > 0)) {
    found = agnxtout(old, found);
  }
  return found;
}

static void take_edge(overrides_t *overrides, edge_t *edge, edge_t *old) {
  bool valid = old != NULL;
  for (size_t i = 0; valid && i < sizeof shaping / sizeof *shaping; i++) {
    valid = same(edge, old, shaping[i]);
  }
  take(overrides, edge, old, "pos", valid);
  for (size_t i = 0; valid && i < sizeof edge_labels / sizeof *edge_labels; i++) {
    take_label(overrides, edge, old, edge_labels[i][0], edge_labels[i][1]);
  }
}

static bool take_nodes_and_edges(overrides_t *overrides, graph_t *graph, graph_t *old,
                                 former_sizes_t *sizes) {
  attribute_t width = stock_attribute(old, AGNODE, "width");
  attribute_t height = stock_attribute(old, AGNODE, "height");
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    node_t *former = agnode(old, agnameof(node), false);
    ap_point position;
    if (!former || parse_position(text_named(former, "pos"), &position)) {
      continue;
    }
    take(overrides, node, former, "pos", true);
    take_label(overrides, node, former, "xlabel", "xlp");
    ap_point inches = {stock_number(&width, former, 0), stock_number(&height, former, 0)};
    overrides->failed |= !AP_PUSH(sizes, (former_size_t){node, ap_scale(inches, POINTS_PER_INCH)});
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      take_edge(overrides, edge, former_edge(edge, old, former));
    }
  }
  return sizes->count > 0;
}

bool take_earlier_layout(run_t *run, former_sizes_t *sizes) {
  graph_t *graph = run->graph;
  attribute_t from = attribute_of(graph, AGRAPH, "arrowplace_from");
  const char *path = text_of(&from, graph);
  if (is_blank(path)) {
    return false;
  }
  const char *cause = NULL;
  graph_t *old = open_graph(path, agnameof(graph), &cause);
  if (old && take_nodes_and_edges(&run->overrides, graph, old, sizes)) {
    take_clusters(&run->overrides, graph, old);
    take_label(&run->overrides, graph, old, "label", "lp");
    take(&run->overrides, graph, old, "bb", true);
  } else if (old && agnnodes(graph) > 0) {
    cause = "it gives no position for any of this graph's nodes";
  }
  if (old) {
    agclose(old);
  }
  reject(&from, graph, cause);
  return sizes->count > 0;
}
