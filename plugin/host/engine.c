#include "host/engine.h"

#include "host/measure.h"

#include <string.h>

static bool draws_clusters(graph_t *graph, const char *engine, bool ranks) {
  const char *rule = agget(graph, "clusterrank");
  if (ranks) {
    return !rule || (strcmp(rule, "global") != 0 && strcmp(rule, "none") != 0);
  }
  return strcmp(engine, "circo") != 0 && strcmp(engine, "sfdp") != 0 &&
         strcmp(engine, "twopi") != 0;
}

/* A `phase` of 1 to 3 stops dot before it routes. */
static bool draws_edges(graph_t *graph, const char *engine, bool ranks) {
  const char *text = ranks ? agget(graph, "phase") : NULL;
  long phase = text ? strtol(text, NULL, 10) : 0;
  return (phase < 1 || phase > 3) && strcmp(engine, "patchwork") != 0;
}

engine_t find_engine(graph_t *graph, const char *name) {
  const gvplugin_installed_t *plugin = gv_find_engine(GD_gvc(graph), name);
  if (!plugin) {
    return (engine_t){0};
  }
  const gvlayout_features_t *features = plugin->features;
  bool ranks = features && (features->flags & LAYOUT_USES_RANKDIR);
  return (engine_t){.functions = plugin->engine,
                    .makes_ranks = ranks,
                    .takes_positions =
                        strncmp(name, "nop", 3) == 0 || (Nop > 0 && strcmp(name, "neato") == 0),
                    .draws_clusters = draws_clusters(graph, name, ranks),
                    .draws_edges = draws_edges(graph, name, ranks)};
}

bool is_laid_out_by_dot(graph_t *graph) {
  const gvlayout_engine_t *dot = find_engine(graph, "dot").functions;
  return dot && GD_cleanup(graph) == dot->cleanup;
}

void run_engine(const engine_t *engine, graph_t *graph) {
  /* Our own engine accepts `rankdir`, so Graphviz has set it. For an engine without ranks it must
   * be cleared from the low two bits. The next two keep it for the fields of records. */
  if (!engine->makes_ranks) {
    GD_rankdir2(graph) &= ~3;
  }
  int flag = Nop; /* The nop engines clear it. */
  engine->functions->layout(graph);
  Nop = flag;
}

void end_engine(const engine_t *engine, graph_t *graph) {
  int flag = Nop;
  if (engine->takes_positions) { /* These engines do not free their clusters. */
    free_clusters(graph);
    Nop = 2; /* neato's cleanup must see the mode that its layout ran in. */
  }
  if (engine->makes_ranks) {
    gv_mend_ranks(graph);
  }
  if (engine->functions->cleanup) {
    gv_forget_outlines(graph);
    engine->functions->cleanup(graph);
  }
  Nop = flag;
}
