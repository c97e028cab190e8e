/* The arrowplace command: dot, with the plugin built in and on for every graph. */
#include "check.h"
#include "compare.h"
#include "input.h"
#include "layout.h"
#include "output.h"
#include "plugin.h"
#include "request.h"

static const char usage[] =
    "Usage: arrowplace [--check[=all] | --compare] [dot's options] [FILE...]\n"
    "Draws graphs as dot does, with arrowheads and labels out of each other's way.\n"
    "\n"
    "  -TFORMAT      output format, such as svg, png or arrowplace_json\n"
    "  -o FILE, -O   write to FILE, or to a file named after each input\n"
    "  -KENGINE      the base layout, unless the graph names one\n"
    "  -G, -N, -E    set an attribute, such as -Garrowplace_relax=true\n"
    "  -v            say what was moved and what was proven\n"
    "  --check       draw nothing; list the collisions that remain, and fail if there are any\n"
    "  --check=all   list misread labels and node collisions too, each with what would help\n"
    "  --compare     write one HTML page that shows each changed graph beside stock Graphviz's\n"
    "  -h, --help    show this text; -? lists all of dot's options\n"
    "  --version     show the versions of arrowplace and Graphviz\n"
    "\n"
    "Linked under the name of an engine, such as dot or neato, it stands in for that program.\n"
    "Flags in ARROWPLACE_OPTIONS are read before those on the command line.\n"
    "See arrowplace(1), and arrowplace(7) for the attributes.\n";

/* Returns the exit status that dot would. The last graph stays open, as the output may. */
static int draw_all(GVC_t *gvc, const request_t *request) {
  int status = 0;
  graph_t *previous = gvPluginsGraph(gvc); /* -P */
  if (previous) {
    lay_out(gvc, previous, request->engine);
    gvRenderJobs(gvc, previous);
    return 0;
  }
  for (graph_t *graph; (graph = next_graph(gvc, &request->files)); previous = graph) {
    if (previous) {
      gvFreeLayout(gvc, previous);
      agclose(previous);
    }
    lay_out(gvc, graph, request->engine);
    gvRenderJobs(gvc, graph);
    int errors = agreseterrors();
    status = errors > status ? errors : status;
  }
  return status;
}

static int carry_out(GVC_t *gvc, const request_t *request) {
  static char *const formats[] = {[DRAW] = NULL,
                                  [CHECK] = "-T" CHECK_FORMAT,
                                  [CHECK_ALL] = "-T" CHECK_FORMAT,
                                  [COMPARE] = "-T" COMPARE_FORMAT};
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
  if (request->action == COMPARE) {
    return compare_files(gvc, request);
  }
  watch_output(gvc);
  status = draw_all(gvc, request);
  return end_output(gvc) || status != 0 ? status : EXIT_FAILURE;
}

int main(int argc, char **argv) {
  if (argc < 1) {
    return EXIT_FAILURE;
  }
  GVC_t *gvc = gvContext();
  request_t request;
  int status = read_request(&request, gvc, argc, argv) ? carry_out(gvc, &request) : EXIT_FAILURE;
  int errors = gvFreeContext(gvc);
  request_free(&request);
  status = errors > status ? errors : status;
  return status == 0 && check_failed() ? 1 : status;
}
