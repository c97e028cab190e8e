/* The arrowplace command: dot, with the plugin built in and on for every graph. */
#include "check.h"
#include "options/attributes.h"
#include "plugin.h"

#include <string.h>

static const char usage[] =
    "Usage: arrowplace [--check] [dot's options] [FILE...]\n"
    "Draws graphs as dot does, with arrowheads and labels out of each other's way.\n"
    "\n"
    "  -TFORMAT      output format, such as svg, png or arrowplace_json\n"
    "  -o FILE, -O   write to FILE, or to a file named after each input\n"
    "  -KENGINE      the base layout, unless the graph names one\n"
    "  -G, -N, -E    set an attribute, such as -Garrowplace_relax=true\n"
    "  -v            say what was moved and what was proven\n"
    "  --check       draw nothing; list the collisions that remain, and fail if there are any\n"
    "  --help        show this text; -? lists all of dot's options\n"
    "  --version     show the versions of arrowplace and Graphviz\n"
    "\n"
    "Linked under the name of an engine, such as dot or neato, it stands in for that program.\n"
    "See arrowplace(1), and arrowplace(7) for the attributes.\n";

typedef struct {
  bool check, help, version;
  bool configure;     /* dot's -c */
  const char *engine; /* from -K */
  int count;          /* of the arguments left for Graphviz */
} request_t;

static bool is_flag(const char *argument, const char *letters) {
  return argument[0] == '-' && argument[1] && strchr(letters, argument[1]);
}

/* Copies to `rest` the arguments that Graphviz should see. */
static request_t read_arguments(int argc, char **argv, char **rest) {
  request_t request = {.count = 1};
  for (int i = 1; i < argc; i++) {
    request.check |= strcmp(argv[i], "--check") == 0;
  }
  rest[0] = argv[0];
  for (int i = 1; i < argc; i++) {
    const char *argument = argv[i];
    bool has_value = is_flag(argument, "KTol") && !argument[2] && i + 1 < argc;
    request.help |= strcmp(argument, "--help") == 0;
    request.version |= strcmp(argument, "--version") == 0;
    request.configure |= is_flag(argument, "c");
    if (is_flag(argument, "K")) {
      request.engine = has_value ? argv[i + 1] : argument + 2;
    }
    if (strcmp(argument, "--check") != 0 && !(request.check && is_flag(argument, "ToO"))) {
      rest[request.count++] = argv[i];
      rest[request.count] = has_value ? argv[i + 1] : NULL;
      request.count += has_value;
    }
    i += has_value;
  }
  if (request.check) {
    rest[request.count++] = "-T" CHECK_FORMAT;
  }
  rest[request.count] = NULL;
  return request;
}

/* The engine that the program's name asks for, or NULL. */
static const char *engine_by_name(GVC_t *gvc, const char *path) {
  const char *slash = strrchr(path, '/');
  const char *name = slash ? slash + 1 : path;
  return gv_find_engine(gvc, name) ? name : NULL;
}

/* As in dot, the graph's own `layout` beats the command line's engine. */
static void draw(GVC_t *gvc, graph_t *graph, const char *engine) {
  char own[sizeof run_of(graph)->default_base];
  snprintf(own, sizeof own, "%s", text_named(graph, "layout"));
  bool names_base = false;
  engine = own[0] && strcmp(own, "arrowplace") != 0 ? own : engine;
  if (engine && strcmp(engine, "arrowplace") != 0 && gv_find_engine(gvc, engine)) {
    run_t *run = run_of(graph);
    snprintf(run->default_base, sizeof run->default_base, "%s", engine);
    names_base = own[0];
  }
  if (names_base) {
    agset(graph, "layout", "arrowplace");
  }
  gvlayout_select(gvc, "arrowplace");
  gvLayoutJobs(gvc, graph);
  if (names_base) {
    agset(graph, "layout", own);
  }
  gvRenderJobs(gvc, graph);
  gvFinalize(gvc);
}

/* Returns the exit status that dot would. */
static int draw_all(GVC_t *gvc, const char *engine) {
  int status = 0;
  graph_t *previous = gvPluginsGraph(gvc); /* -P */
  if (previous) {
    draw(gvc, previous, engine);
    return 0;
  }
  for (graph_t *graph = gvNextInputGraph(gvc); graph; graph = gvNextInputGraph(gvc)) {
    if (previous) {
      gvFreeLayout(gvc, previous);
      agclose(previous);
    }
    draw(gvc, graph, engine);
    int errors = agreseterrors();
    status = errors > status ? errors : status;
    previous = graph;
  }
  return status;
}

static int run_graphviz(GVC_t *gvc, request_t request, char **arguments) {
  const char *named = engine_by_name(gvc, arguments[0]);
  if (!request.configure) {
    gvAddLibrary(gvc, &gvplugin_arrowplace_LTX_library);
    add_check_format(gvc);
  }
  if (!named) {
    arguments[0] = "arrowplace";
  }
  GvExitOnUsage = 1;
  gvParseArgs(gvc, request.count, arguments);
  return draw_all(gvc, request.engine ? request.engine : named);
}

int main(int argc, char **argv) {
  char **arguments = calloc((size_t)argc + 2, sizeof *arguments);
  if (!arguments || argc < 1) {
    free(arguments);
    return EXIT_FAILURE;
  }
  request_t request = read_arguments(argc, argv, arguments);
  GVC_t *gvc = gvContext();
  int status = 0;
  if (request.help) {
    fputs(usage, stdout);
  } else if (request.version) {
    printf("arrowplace %s (Graphviz %s)\n", PACKAGE_VERSION, gvcVersion(gvc));
  } else {
    status = run_graphviz(gvc, request, arguments);
  }
  int errors = gvFreeContext(gvc);
  free(arguments);
  status = errors > status ? errors : status;
  return status == 0 && check_failed() ? 1 : status;
}
