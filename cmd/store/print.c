/* Each node and edge has one line. Graphviz's own writer will not do: it spreads an object over
 * many lines, includes what the last output format left on the graph, and in some versions orders
 * subgraphs by their addresses. */
#include "print.h"

#include "../input.h"
#include "options/parse.h"

#include <string.h>

/* Bytes. Graphviz 2.42 cannot read 16,384 bytes of a quoted string without a line break. */
#define LONGEST_LINE 8000

static bool is_bare_word(const char *text) {
  static const char *const keywords[] = {"node",     "edge",   "graph", "digraph",
                                         "subgraph", "strict", NULL};
  static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  return text[0] > '9' && !text[strspn(text, letters)] && find_word(text, keywords) < 0;
}

/* DOT keeps backslashes as they are, but for the one before a quotation mark or a line break. */
static void print_word(FILE *out, const char *text) {
  if (is_bare_word(text)) {
    fputs(text, out);
    return;
  }
  putc('"', out);
  bool is_escaped = false;
  for (size_t length = 0; *text; text++, length++) {
    if (length >= LONGEST_LINE && !is_escaped) {
      fputs("\\\n", out);
      length = 0;
    }
    fputs(*text == '"' ? (is_escaped ? "\\\\" : "\\") : "", out);
    putc(*text, out);
    is_escaped = *text == '\\' && !is_escaped;
  }
  fputs(is_escaped ? "\\\"" : "\"", out);
}

/* `text` is one of the graph's own strings, which know whether they are HTML. */
static void print_string(FILE *out, char *text) {
  if (aghtmlstr(text)) {
    fprintf(out, "<%s>", text);
  } else {
    print_word(out, text);
  }
}

static void print_node_name(FILE *out, node_t *node) {
  if (own_name(node)) {
    print_string(out, agnameof(node));
  } else {
    print_word(out, agnameof(node));
  }
}

/* These depend on the output format or on where the files lie, or follow from the rest. */
static bool is_left_out(const char *name) {
  static const char *const names[] = {"_draw_",   "_ldraw_",  "_hdraw_",     "_tdraw_",
                                      "_hldraw_", "_tldraw_", "xdotversion", "arrowplace_from",
                                      "rects",    NULL};
  return find_word(name, names) >= 0;
}

typedef struct {
  FILE *out;
  const char *opening; /* goes before the first attribute, if there is one */
  size_t count;
} attribute_list_t;

static void add_attribute(attribute_list_t *list, const char *name, char *value) {
  if (!is_left_out(name)) {
    fputs(list->count++ ? ", " : list->opening, list->out);
    print_word(list->out, name);
    putc('=', list->out);
    print_string(list->out, value);
  }
}

static bool differ(char *value, char *other) {
  return strcmp(value, other) != 0 || !aghtmlstr(value) != !aghtmlstr(other);
}

/* An empty label must be written, since a node's label is its name unless it is set. */
static void print_defaults(FILE *out, graph_t *graph, int kind, const char *opening) {
  attribute_list_t list = {out, opening, 0};
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(graph, kind, symbol));) {
    if (symbol->defval[0] || (kind == AGNODE && strcmp(symbol->name, "label") == 0)) {
      add_attribute(&list, symbol->name, symbol->defval);
    }
  }
  fputs(list.count ? "];\n" : "", out);
}

/* Names that start with "_" are not for people, so they come last. */
static void add_own_attributes(attribute_list_t *list, void *object, int kind, bool internal) {
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(agroot(object), kind, symbol));) {
    if ((symbol->name[0] == '_') == internal && differ(agxget(object, symbol), symbol->defval)) {
      add_attribute(list, symbol->name, agxget(object, symbol));
    }
  }
}

/* Ends the line of a node or an edge with what differs from the defaults. */
static void print_attributes(FILE *out, void *object, int kind) {
  attribute_list_t list = {out, " [", 0};
  if (kind == AGEDGE && own_name(object)) {
    add_attribute(&list, "key", agnameof(object));
  }
  add_own_attributes(&list, object, kind, false);
  add_own_attributes(&list, object, kind, true);
  fputs(list.count ? "];\n" : ";\n", out);
}

/* A subgraph inherits from its parent, but its box counts only if it is its own. */
static void print_graph_attributes(FILE *out, graph_t *graph, int indent) {
  graph_t *parent = agparent(graph);
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(agroot(graph), AGRAPH, symbol));) {
    char *value = agxget(graph, symbol);
    bool is_box = strcmp(symbol->name, "bb") == 0;
    bool is_own = parent ? gv_sets_attribute(graph, symbol->name) &&
                               (is_box || differ(value, agxget(parent, symbol)))
                         : value[0] != '\0';
    if (is_own && !is_left_out(symbol->name)) {
      fprintf(out, "%*s", indent, "");
      add_attribute(&(attribute_list_t){out, "", 0}, symbol->name, value);
      fputs(";\n", out);
    }
  }
}

static void open_graph(FILE *out, graph_t *graph, const char *keyword, int indent) {
  fprintf(out, "%*s%s ", indent, "", keyword);
  if (own_name(graph)) {
    print_string(out, agnameof(graph));
    putc(' ', out);
  }
  fputs("{\n", out);
  print_graph_attributes(out, graph, indent + 2);
}

static void print_subgraphs(FILE *out, graph_t *parent, int indent) {
  for (graph_t *graph = NULL; (graph = gv_next_subgraph(parent, graph));) {
    open_graph(out, graph, "subgraph", indent);
    print_subgraphs(out, graph, indent + 2);
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
      fprintf(out, "%*s", indent + 2, "");
      print_node_name(out, node);
      fputs(";\n", out);
    }
    fprintf(out, "%*s}\n", indent, "");
  }
}

static void print_graph(FILE *out, graph_t *graph) {
  fputs(agisstrict(graph) ? "strict " : "", out);
  open_graph(out, graph, agisdirected(graph) ? "digraph" : "graph", 0);
  print_defaults(out, graph, AGNODE, "  node [");
  print_defaults(out, graph, AGEDGE, "  edge [");
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    fputs("  ", out);
    print_node_name(out, node);
    print_attributes(out, node, AGNODE);
  }
  print_subgraphs(out, graph, 2);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      fputs("  ", out);
      print_node_name(out, node);
      fputs(agisdirected(graph) ? " -> " : " -- ", out);
      print_node_name(out, aghead(edge));
      print_attributes(out, edge, AGEDGE);
    }
  }
  fputs("}\n", out);
}

char *print_layout(graph_t *graph) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out) {
    return NULL;
  }
  attach_attrs(graph);
  print_graph(out, graph);
  bool has_failed = ferror(out);
  if (fclose(out) != 0 || has_failed) {
    free(text);
    return NULL;
  }
  return text;
}
