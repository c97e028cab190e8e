/* What JavaScript calls: build a graph, lay it out, and render it to standard output.
 * Little is freed, since package/runtime.ts puts the whole memory back before each job. */
#include "../../cmd/layout.h"
#include "imports.h"
#include "input.h"
#include "plugin.h"
#include "text.h"

#include <emscripten/stack.h>
#include <string.h>
#include <unistd.h>

extern gvplugin_library_t gvplugin_core_LTX_library;
extern gvplugin_library_t gvplugin_dot_layout_LTX_library;
extern gvplugin_library_t gvplugin_neato_layout_LTX_library;
char *gvplugin_list(GVC_t *context, api_t api, const char *prefix);

static GVC_t *gvc;

EXPORTED(start) void web_start(void) {
  static const lt_symlist_t plugins[] = {
      {"gvplugin_core_LTX_library", &gvplugin_core_LTX_library},
      {"gvplugin_dot_layout_LTX_library", &gvplugin_dot_layout_LTX_library},
      {"gvplugin_neato_layout_LTX_library", &gvplugin_neato_layout_LTX_library},
      {"gvplugin_arrowplace_LTX_library", &gvplugin_arrowplace_LTX_library},
      {"gvplugin_javascript_LTX_library", &web_text_library},
      {0}};
  static char buffer[1 << 14];
  setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
  gvc = gvContextPlugins(plugins, false);
  install_reader();
  gv_set_message_handler(NULL); /* Its first call is slow, and would else be made in every job. */
}

/* The stack lies first, so all that lasts from one call to the next is between these two. */
EXPORTED(stateStart) uintptr_t web_state_start(void) {
  return emscripten_stack_get_base();
}

EXPORTED(stateEnd) void *web_state_end(void) {
  return sbrk(0);
}

EXPORTED(graphvizVersion) const char *web_graphviz_version(void) {
  return gvcVersion(gvc);
}

/* Prints the names of the engines or of the formats, parted by spaces. */
EXPORTED(listPlugins) void web_list_plugins(bool engines) {
  const char *list = gvplugin_list(gvc, engines ? API_layout : API_device, "");
  fputs(list, stdout);
  fflush(stdout);
}

/* Takes one of dot's flags, such as -y or -Gsize=4. Returns false if it is refused. */
EXPORTED(setFlag) bool web_set_flag(char *flag) {
  int status = gvParseArgs(gvc, 2, (char *[]){"dot", flag, NULL});
  gvjobs_delete(gvc); /* it has added one for -Tdot */
  return status == 0;
}

EXPORTED(newGraph) graph_t *web_new_graph(char *name, bool directed, bool strict) {
  return agopen(name,
                directed ? (strict ? Agstrictdirected : Agdirected)
                         : (strict ? Agstrictundirected : Agundirected),
                NULL);
}

EXPORTED(addSubgraph) graph_t *web_add_subgraph(graph_t *graph, char *name) {
  return agsubg(graph, name, true);
}

EXPORTED(addNode) node_t *web_add_node(graph_t *graph, char *name) {
  return agnode(graph, name, true);
}

EXPORTED(addEdge) edge_t *web_add_edge(graph_t *graph, node_t *tail, node_t *head) {
  return agedge(graph, tail, head, NULL, true);
}

/* Graphviz knows an HTML label by a mark on the graph's own copy of its text. */
static char *value_of(void *object, char *text, bool html) {
  return html ? agstrdup_html(agraphof(object), text) : text;
}

/* `kind` is AGRAPH, AGNODE or AGEDGE. With no graph, it is for those yet to be made. */
EXPORTED(setDefault)
void web_set_default(graph_t *graph, int kind, char *name, char *text, bool html) {
  if (graph && graph != agroot(graph) && !agattr(agroot(graph), kind, name, NULL)) {
    agattr(agroot(graph), kind, name, ""); /* else old versions give the root this value too */
  }
  agattr(graph, kind, name, value_of(graph, text, html));
}

EXPORTED(setAttribute) void web_set_attribute(void *object, char *name, char *text, bool html) {
  agsafeset(object, name, value_of(object, text, html), "");
}

static bool has_layout(graph_t *graph) {
  return aggetrec(graph, "Agraphinfo_t", false) && GD_drawing(graph);
}

/* `engine` may be NULL. Returns false if there is no layout. */
EXPORTED(layOut) bool web_lay_out(graph_t *graph, const char *engine, bool stock) {
  if (engine && !gv_find_engine(gvc, engine)) {
    agerr(AGERR, "Layout type: \"%s\" not recognized. Use one of:%s\n", engine,
          gvplugin_list(gvc, API_layout, ""));
    return false;
  }
  (stock ? lay_out_stock : lay_out)(gvc, graph, engine);
  return has_layout(graph);
}

/* Old versions of gvRender do not notice an unknown format. */
static bool has_format(const char *format) {
  size_t length = strcspn(format, ":");
  for (const char *name = gvplugin_list(gvc, API_device, ""); (name = strchr(name, ' '));) {
    name++;
    if (strcspn(name, " ") == length && strncmp(name, format, length) == 0) {
      return true;
    }
  }
  return false;
}

EXPORTED(render) bool web_render(graph_t *graph, const char *format) {
  if (!has_format(format)) {
    agerr(AGERR, "Format: \"%s\" not recognized. Use one of:%s\n", format,
          gvplugin_list(gvc, API_device, ""));
    return false;
  }
  int status = gvRender(gvc, graph, format, stdout);
  fflush(stdout);
  return status == 0;
}

/* Only a job with several graphs needs this. */
EXPORTED(closeGraph) void web_close_graph(graph_t *graph) {
  if (has_layout(graph)) {
    gvFreeLayout(gvc, graph);
  }
  agclose(graph);
}

EXPORTED(hadError) bool web_had_error(void) {
  return agerrors() >= AGERR;
}
