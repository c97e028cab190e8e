#include "layout.h"

#include "options/attributes.h"
#include "run.h"

#include <string.h>

static bool is_base(GVC_t *gvc, const char *name) {
  return name && name[0] && strcmp(name, "arrowplace") != 0 && gv_find_engine(gvc, name);
}

/* Graphviz obeys `layout` whatever is selected, so that names `engine` meanwhile. If it names no
 * engine it stays, for Graphviz to complain of. The graph owns the copy of its text. */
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

void lay_out_stock(GVC_t *gvc, graph_t *graph, const char *engine) {
  const char *own = text_named(graph, "arrowplace_base");
  const char *base = strcmp(own, "keep") == 0 ? "nop2"
                     : is_base(gvc, own)      ? own
                                              : asked_base(gvc, graph, engine);
  lay_out_with(gvc, graph, (char *)(base ? base : Nop ? "neato" : "dot"));
}
