#include "host/engine.h"

#include "core/geometry.h"
#include "host/message.h"
#include "host/overrides.h"
#include "host/rehearsal.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stages/bodies.h"

#include <string.h>

/* Whether the graph looks like Graphviz's own output. */
static bool is_laid_out(graph_t *graph) {
  ap_box frame;
  attribute_t position = stock_attribute(graph, AGNODE, "pos");
  if (parse_box(text_named(graph, "bb"), &frame)) {
    return false;
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (text_of(&position, node)[0]) {
      return true;
    }
  }
  return false;
}

base_choice_t choose_base(const run_t *run) {
  graph_t *graph = run->graph;
  attribute_t base = attribute_of(graph, AGRAPH, "arrowplace_base");
  base_choice_t choice = {0};
  char name[sizeof choice.engine] = "";
  const char *cause = parse_name(text_of(&base, graph), name, sizeof name);
  if (strcmp(name, "keep") == 0) {
    choice.keep = true;
  } else if (strcmp(name, "arrowplace") == 0) {
    cause = "arrowplace cannot be its own base";
  } else if (name[0] && strcmp(name, "auto") != 0) {
    if (gv_find_engine(GD_gvc(graph), name)) {
      memcpy(choice.engine, name, sizeof name);
      return choice;
    }
    cause = "it is not auto, keep or an installed layout engine";
  }
  reject(&base, graph, cause);
  const char *engine = Nop > 1 ? "nop2" : Nop == 1 ? "nop" : "dot"; /* as -n asks */
  snprintf(choice.engine, sizeof choice.engine, "%s",
           run->default_base[0] ? run->default_base : engine);
  choice.keep |= !Nop && !run->default_base[0] && is_laid_out(graph);
  return choice;
}

/* The nop engines leave these behind. */
static void free_clusters(graph_t *graph) {
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    free_clusters(cluster);
    free_label(GD_label(cluster));
    GD_label(cluster) = NULL;
  }
  free(GD_clust(graph));
  GD_clust(graph) = NULL;
  GD_n_cluster(graph) = 0;
}

void end_engine(run_t *run) {
  int flag = Nop;
  if (run->takes_positions) {
    free_clusters(run->graph);
    Nop = 2;
  }
  if (run->base_engine && run->base_engine->cleanup) {
    gv_forget_outlines(run->graph);
    run->base_engine->cleanup(run->graph);
  }
  Nop = flag;
  run->base_engine = NULL;
}

/* Brings the graph back to the state in which Graphviz hands it to an engine. */
static void start_afresh(run_t *run) {
  graph_t *graph = run->graph;
  GVC_t *gvc = GD_gvc(graph);
  end_engine(run);
  graph_cleanup(graph);
  agbindrec(graph, "Agraphinfo_t", sizeof(Agraphinfo_t), true);
  agbindrec(agroot(graph), "Agraphinfo_t", sizeof(Agraphinfo_t), true);
  GD_gvc(graph) = GD_gvc(agroot(graph)) = gvc;
  graph_init(graph, true);
  GD_drawing(agroot(graph)) = GD_drawing(graph);
}

/* `given` is NULL for a layout that the user asked of the engine. */
static bool lay_out(run_t *run, const char *name, const redrawing_t *given) {
  graph_t *graph = run->graph;
  const gvplugin_installed_t *plugin = gv_find_engine(GD_gvc(graph), name);
  if (!plugin) {
    return false;
  }
  if (run->base_engine) {
    start_afresh(run);
  }
  /* The low two bits are the direction in force; the next two keep the one asked for. */
  const gvlayout_features_t *features = plugin->features;
  run->ranked = features && (features->flags & LAYOUT_USES_RANKDIR);
  if (!run->ranked) {
    GD_rankdir2(graph) &= ~3;
  }
  if (given) {
    GD_drawing(graph)->ratio_kind = R_NONE;
    Concentrate = Concentrate && given->merged;
  }
  if (given && given->curves) {
    gv_ask_for_curves(graph);
  }
  run->takes_positions = strncmp(name, "nop", 3) == 0 || (Nop > 0 && strcmp(name, "neato") == 0);
  run->base_engine = plugin->engine;
  int flag = Nop; /* the nop engines clear it */
  run->base_engine->layout(graph);
  Nop = flag;
  return true;
}

bool run_engine(run_t *run, const char *name) {
  return lay_out(run, name, NULL);
}

/* Puts a cluster first in its parent's list, so that it is drawn beneath any that it holds. */
static void adopt_cluster(graph_t *parent, graph_t *cluster, ap_box box) {
  size_t count = (size_t)GD_n_cluster(parent);
  graph_t **list = realloc(GD_clust(parent), (count + 2) * sizeof *list);
  if (!list) {
    return;
  }
  memmove(list + 2, list + 1, count * sizeof *list);
  list[1] = cluster;
  GD_clust(parent) = list;
  GD_n_cluster(parent)++;
  agbindrec(cluster, "Agraphinfo_t", sizeof(Agraphinfo_t), true);
  GD_bb(cluster) = box_to_gv(box);
  GD_bb(agroot(cluster)) = box_to_gv(ap_box_union(box_from_gv(GD_bb(agroot(cluster))), box));
  do_graph_label(cluster);
  place_graph_label(cluster);
}

static bool is_listed(graph_t *parent, graph_t *cluster) {
  for (int i = 1; i <= GD_n_cluster(parent); i++) {
    if (GD_clust(parent)[i] == cluster) {
      return true;
    }
  }
  return false;
}

/* Old nop engines know a cluster only by a name that starts with "cluster" in lower case. */
static void adopt_clusters(graph_t *parent, graph_t *graph) {
  for (graph_t *sub = gv_next_subgraph(graph, NULL); sub; sub = gv_next_subgraph(graph, sub)) {
    bool listed = is_listed(parent, sub);
    adopt_clusters(listed ? sub : parent, sub);
    ap_box box;
    if (!listed && gv_is_cluster(sub) && !parse_box(text_named(sub, "bb"), &box)) {
      adopt_cluster(parent, sub, box);
    }
  }
}

static bool routes_around_nodes(graph_t *graph, redrawing_t how) {
  static const char *const direct[] = {"", "0", "curved", "false", "line", "no", "none", NULL};
  return how.curves || find_word(text_named(graph, "splines"), direct) < 0;
}

static bool lacks_a_route(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (has_no_given_route(edge)) {
        return true;
      }
    }
  }
  return false;
}

typedef struct {
  run_t *run;
  const redrawing_t *how;
} attempt_t;

static void make_attempt(void *context) {
  const attempt_t *attempt = context;
  lay_out(attempt->run, "nop2", attempt->how);
}

/* neato's routers abort or loop for ever on some drawings that dot draws well, such as those with
 * ports on a cylinder. The time allowed is some twenty times what they need when they work. */
static bool can_route(run_t *run, const redrawing_t *how) {
  double size = agnnodes(run->graph) / 55.0;
  double seconds = 3 + size * size * size + size * agnedges(run->graph) / 20;
  if (survives_rehearsal(make_attempt, &(attempt_t){run, how}, (unsigned)ap_min(seconds, 1e6))) {
    return true;
  }
  warn_about(run->graph, "new edges are drawn straight: Graphviz fails to route them around nodes");
  return false;
}

bool draw_as_given(run_t *run, redrawing_t how) {
  graph_t *graph = run->graph;
  overrides_t settings = {0};
  override_text(&settings, graph, "notranslate", "true");
  if (routes_around_nodes(graph, how) && !(lacks_a_route(graph) && can_route(run, &how))) {
    how.curves = false;
    override_declared(&settings, graph, "splines", "line");
  }
  agerrlevel_t level = agseterr(AGERR);
  agseterr(how.quiet && level < AGERR ? AGERR : level);
  bool drawn = lay_out(run, "nop2", &how);
  agseterr(level);
  restore_attributes(&settings);
  if (drawn) {
    adopt_clusters(graph, graph);
    gv_mark_routed();
  }
  return drawn;
}
