#include "layout.h"

#include "options/attributes.h"
#include "options/parse.h"
#include "run.h"

#include <string.h>

static bool is_base(GVC_t *gvc, const char *name) {
  return name && name[0] && strcmp(name, "arrowplace") != 0 && gv_find_engine(gvc, name);
}

/* Graphviz obeys `layout` whichever engine is selected, so it is set to `engine` for the call. An
 * unknown value is left for Graphviz to report. The graph owns the copy of the old value. */
static void lay_out_with(GVC_t *gvc, graph_t *graph, char *engine) {
  char *own = text_named(graph, "layout")[0] ? agstrdup(graph, agget(graph, "layout")) : NULL;
  if (own && gv_find_engine(gvc, own)) {
    agset(graph, "layout", engine);
  }
  gvlayout_select(gvc, engine);
  gvLayoutJobs(gvc, graph);
  if (own) {
    agset(graph, "layout", own);
  }
}

static const char *asked_base(GVC_t *gvc, graph_t *graph, const char *engine) {
  const char *own = text_named(graph, "layout");
  return is_base(gvc, own) ? own : is_base(gvc, engine) ? engine : NULL;
}

void lay_out(GVC_t *gvc, graph_t *graph, const char *engine) {
  const char *base = asked_base(gvc, graph, engine);
  if (base) {
    run_t *run = run_of(graph);
    snprintf(run->default_base, sizeof run->default_base, "%s", base);
  }
  lay_out_with(gvc, graph, "arrowplace");
}

/* NULL if neither the graph nor the command line names one. */
static const char *named_base(GVC_t *gvc, graph_t *graph, const char *engine) {
  const char *own = text_named(graph, "arrowplace_base");
  return strcmp(own, "keep") == 0 || is_base(gvc, own) ? own : asked_base(gvc, graph, engine);
}

bool can_start_from_earlier(GVC_t *gvc, graph_t *graph, const char *engine) {
  static const char *const unsuited[] = {"nop", "nop1", "nop2", "patchwork", NULL};
  const char *base = named_base(gvc, graph, engine);
  bool is_laid_out = Nop || (!base && text_named(graph, "bb")[0]);
  return agnnodes(graph) > 0 && !is_laid_out && (!base || find_word(base, unsuited) < 0);
}

void lay_out_stock(GVC_t *gvc, graph_t *graph, const char *engine) {
  const char *base = named_base(gvc, graph, engine);
  if (!base) {
    base = Nop ? "neato" : "dot";
  }
  lay_out_with(gvc, graph, (char *)(strcmp(base, "keep") == 0 ? "nop2" : base));
}

void avoid_graphviz_routers(graph_t *graph) {
  run_of(graph)->avoids_routers = true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): Graphviz sets the type */
static int say_nothing(char *text) {
  (void)text;
  return 0;
}

agusererrf hush_graphviz(void) {
  return gv_set_message_handler(say_nothing);
}

void unhush_graphviz(agusererrf handler) {
  agreseterrors();
  agseterrf(handler);
}
