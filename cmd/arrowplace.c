/* The arrowplace command: dot, with the plugin built in and on for every graph. */
#include "batch.h"
#include "compare.h"
#include "diff/diff.h"
#include "identities.h"
#include "output.h"
#include "plugin.h"
#include "request.h"
#include "store/store.h"
#include "workers/pool.h"

static const char usage[] =
    "Usage: arrowplace [--check[=all] | --compare] [--layouts=DIR] [dot's options] [FILE...]\n"
    "       arrowplace --diff [--layouts=DIR] [dot's options] OLD NEW\n"
    "Draws graphs as dot does, with arrowheads and labels out of each other's way.\n"
    "\n"
    "  -TFORMAT      output format, such as svg, png or arrowplace_json\n"
    "  -o FILE, -O   write to FILE, or to a file named after each input\n"
    "  -KENGINE      the base layout, unless the graph names one\n"
    "  -G, -N, -E    set an attribute, such as -Garrowplace_relax=true\n"
    "  -v            say what was moved and what was proven\n"
    "  -j N          draw N files at once; by default, one for each processor\n"
    "  --layouts=DIR keep each graph steady as it is edited, by storing its layout in DIR\n"
    "  --locked      write no layout, and fail if one is missing or out of date\n"
    "  --check       draw nothing; list the collisions that remain, and fail if there are any\n"
    "  --check=all   list bad routes, misread labels and node collisions too, with what to try\n"
    "  --format=gnu, --format=sarif\n"
    "                give the findings with their lines, for editors or for code scanning\n"
    "  --baseline=FILE, --write-baseline\n"
    "                let the findings in FILE pass; write the present ones to it\n"
    "  --diff        list what changed from OLD to NEW, or with -T draw both as one picture\n"
    "  --compare     write one HTML page that shows each changed graph beside stock Graphviz's\n"
    "  -h, --help    show this text; -? lists all of dot's options\n"
    "  --version     show the versions of arrowplace and Graphviz\n"
    "\n"
    "Linked under the name of an engine, such as dot or neato, it stands in for that program.\n"
    "Flags in ARROWPLACE_OPTIONS are read before those on the command line.\n"
    "See arrowplace(1), and arrowplace(7) for the attributes.\n";

/* Loading dot here spares each worker the time. */
static bool has_plugins(GVC_t *gvc, const request_t *request) {
  if (request->engine && gv_find_engine(gvc, request->engine)) {
    return true;
  }
  if (gv_find_engine(gvc, "dot") || gv_find_engine(gvc, "neato")) {
    return true;
  }
  const char *folder = getenv("GVBINDIR");
  fprintf(stderr, "arrowplace: Graphviz has no plugins%s%s; %srun \"dot -c\" to register them\n",
          folder ? " in " : "", folder ? folder : "", folder ? "correct GVBINDIR, or " : "");
  return false;
}

static int run_action(GVC_t *gvc, const request_t *request) {
  static int (*const actions[])(GVC_t *, const request_t *, store_t *) = {[DRAW] = draw_files,
                                                                          [CHECK] = check_files,
                                                                          [CHECK_ALL] = check_files,
                                                                          [COMPARE] = compare_files,
                                                                          [DIFF] = diff_files};
  number_objects_in_order();
  store_t store = open_store(request->layouts, request->locked);
  int status = actions[request->action](gvc, request, &store);
  store_free(&store);
  return status;
}

static int carry_out(GVC_t *gvc, const request_t *request) {
  if (request->action == HELP) {
    fputs(usage, stdout);
    return flush_standard_output() ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  if (request->action == VERSION_INFO) {
    printf("arrowplace %s (Graphviz %s)\n", PACKAGE_VERSION, gvcVersion(gvc));
    return flush_standard_output() ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  if (!request->configure) {
    if (!has_plugins(gvc, request)) {
      return request->action == DIFF ? DIFF_TROUBLE : EXIT_FAILURE;
    }
    gvAddLibrary(gvc, &gvplugin_arrowplace_LTX_library);
  }
  int status = 0;
  char *format = request->action == COMPARE ? "-T" COMPARE_FORMAT : NULL;
  if (!start_graphviz(gvc, request, format, &status)) {
    return status != 0 && request->action == DIFF ? DIFF_TROUBLE : status;
  }
  return run_action(gvc, request);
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
  return status;
}
