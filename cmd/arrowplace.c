/* The arrowplace command: dot, with the plugin built in and on for every graph. */
#include "check.h"
#include "compare.h"
#include "input.h"
#include "layout.h"
#include "output.h"
#include "plugin.h"
#include "request.h"
#include "store/store.h"

/* The exit status with which diff tells of trouble, since 1 means that the files differ. */
#define DIFF_TROUBLE 2

static const char usage[] =
    "Usage: arrowplace [--check[=all] | --compare] [--layouts=DIR] [dot's options] [FILE...]\n"
    "Draws graphs as dot does, with arrowheads and labels out of each other's way.\n"
    "\n"
    "  -TFORMAT      output format, such as svg, png or arrowplace_json\n"
    "  -o FILE, -O   write to FILE, or to a file named after each input\n"
    "  -KENGINE      the base layout, unless the graph names one\n"
    "  -G, -N, -E    set an attribute, such as -Garrowplace_relax=true\n"
    "  -v            say what was moved and what was proven\n"
    "  --layouts=DIR keep each graph steady as it is edited, by storing its layout in DIR\n"
    "  --check       draw nothing; list the collisions that remain, and fail if there are any\n"
    "  --check=all   list bad routes, misread labels and node collisions too, with what to try\n"
    "  --compare     write one HTML page that shows each changed graph beside stock Graphviz's\n"
    "  -h, --help    show this text; -? lists all of dot's options\n"
    "  --version     show the versions of arrowplace and Graphviz\n"
    "\n"
    "Linked under the name of an engine, such as dot or neato, it stands in for that program.\n"
    "Flags in ARROWPLACE_OPTIONS are read before those on the command line.\n"
    "See arrowplace(1), and arrowplace(7) for the attributes.\n";

static int worse(int status, int other) {
  return other > status ? other : status;
}

/* Returns the exit status that dot would. */
static int draw_graph(GVC_t *gvc, const request_t *request, store_t *store, input_graph_t input) {
  int earlier_errors = agreseterrors(); /* such as a file before this one that has bad syntax */
  entry_t entry = recall_layout(store, gvc, input, request->engine);
  lay_out_from(&entry, gvc, input.graph, request->engine);
  bool is_drawn = gvRenderJobs(gvc, input.graph) == 0;
  int errors = agreseterrors();
  if (is_drawn && errors == 0 && request->action == DRAW) {
    note_layout(store, &entry, input.graph);
  }
  entry_free(&entry);
  return worse(earlier_errors, errors);
}

/* The last graph is not closed, since an output with pages is still open and may read it. */
static int draw_graphs(GVC_t *gvc, const request_t *request, store_t *store) {
  int status = 0;
  graph_t *previous = gvPluginsGraph(gvc); /* -P */
  if (previous) {
    lay_out(gvc, previous, request->engine);
    gvRenderJobs(gvc, previous);
    return 0;
  }
  for (input_graph_t input; (input = next_graph(gvc, &request->files)).graph;
       previous = input.graph) {
    if (previous) {
      gvFreeLayout(gvc, previous);
      agclose(previous);
    }
    status = worse(status, draw_graph(gvc, request, store, input));
  }
  return status;
}

/* Some formats are written only as they are closed, so layouts are saved after that. */
static int draw_and_save(GVC_t *gvc, const request_t *request, store_t *store) {
  watch_output(gvc);
  int status = draw_graphs(gvc, request, store);
  return worse(status, end_output(gvc) && save_layouts(store) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static int carry_out(GVC_t *gvc, const request_t *request) {
  static char *const formats[] = {[DRAW] = NULL,
                                  [CHECK] = "-T" CHECK_FORMAT,
                                  [CHECK_ALL] = "-T" CHECK_FORMAT,
                                  [COMPARE] = "-T" COMPARE_FORMAT,
                                  [DIFF] = NULL};
  if (request->action == HELP) {
    fputs(usage, stdout);
    return flush_standard_output() ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  if (request->action == VERSION_INFO) {
    printf("arrowplace %s (Graphviz %s)\n", PACKAGE_VERSION, gvcVersion(gvc));
    return flush_standard_output() ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  if (!request->configure) {
    gvAddLibrary(gvc, &gvplugin_arrowplace_LTX_library);
    add_check_format(gvc, request->action == CHECK_ALL);
  }
  int status = 0;
  if (!start_graphviz(gvc, request, formats[request->action], &status)) {
    return status;
  }
  store_t store = open_store(request->layouts);
  status = (request->action == COMPARE ? compare_files : draw_and_save)(gvc, request, &store);
  store_free(&store);
  return status;
}

int main(int argc, char **argv) {
  if (argc < 1) {
    return EXIT_FAILURE;
  }
  GVC_t *gvc = gvContext();
  request_t request;
  int status = read_request(&request, gvc, argc, argv) ? carry_out(gvc, &request)
               : request.action == DIFF                ? DIFF_TROUBLE
                                                       : EXIT_FAILURE;
  status = worse(status, gvFreeContext(gvc));
  request_free(&request);
  return status == 0 && check_failed() ? 1 : status;
}
