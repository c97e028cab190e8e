/* The plain format has no arrowheads, and runs an edge's pieces into one list of points, which
 * for a cut edge would be no curve at all. So a context in which we have laid out a graph gets a
 * renderer that shows Graphviz's own plain writer the edges uncut. */
#include "write/plain.h"

#include "host/formats.h"
#include "run.h"
#include "write/cut.h"

static const char *const stock_formats[] = {"plain:dot:core", "plain-ext:dot:core"};

/* Gives whole routes to the edges that were cut in the input, and notes them in `joined`. */
static void join_given_routes(graph_t *graph, run_t *joined) {
  stroke_attributes_t stroke = stroke_attributes_of(graph, AGEDGE);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      const splines *route = ED_spl(edge);
      if (!route || route->size < 2) {
        continue;
      }
      strand_t strand = strand_of(route, GV_COUNT(route->size) - 1, pen_of(&stroke, edge));
      splines *whole =
          strand.main && (strand_has_slid(&strand, AP_TAIL) || strand_has_slid(&strand, AP_HEAD))
              ? mend_route(route, &strand)
              : NULL;
      if (whole && !AP_PUSH(&joined->routes, (route_change_t){edge, whole})) {
        free_splines(whole);
      }
    }
  }
  swap_routes(joined);
}

static void write_uncut(GVJ_t *job) {
  int format = job->render.id;
  GVJ_t stock = {.gvc = job->gvc};
  gvrender_select(&stock, stock_formats[format]);
  run_t *run = find_run(job->obj->u.g);
  run_t joined = {0};
  if (run && !forget_deleted_edges(run)) {
    stage_succeeded(run->graph, "joining the pieces of edges", AP_NO_MEMORY);
    run = NULL;
  }
  if (run) {
    swap_routes(run);
    join_given_routes(run->graph, &joined);
  }
  job->render.id = stock.render.id;
  stock.render.engine->end_graph(job);
  job->render.id = format;
  if (run) {
    swap_routes(&joined);
    run_reset(&joined);
    swap_routes(run);
  }
}

static gvrender_engine_t engine = {.end_graph = write_uncut};
static gvplugin_installed_t renderers[] = {{0, "uncut", 1, &engine, &text_render_features}, {0}};

/* The quality is above that of Graphviz's own, which is 1. */
static gvdevice_features_t device = {.default_dpi = {72, 72}};
static gvplugin_installed_t devices[] = {
    {0, "plain:uncut", 2, NULL, &device}, {1, "plain-ext:uncut", 2, NULL, &device}, {0}};

static gvplugin_api_t apis[] = {{API_render, renderers}, {API_device, devices}, {0}};
static gvplugin_library_t library = {"arrowplace_plain", apis};

void mend_plain_output(GVC_t *gvc) {
  GVJ_t probe = {.gvc = gvc};
  gvrender_select(&probe, "plain");
  if (probe.render.engine && probe.render.engine != &engine) {
    gvAddLibrary(gvc, &library);
  }
}
