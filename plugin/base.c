#include "base.h"

#include "attributes.h"
#include "parse.h"

#include <string.h>

/* Whether the graph looks like Graphviz's own output. */
static bool is_laid_out(graph_t *graph) {
  ap_box frame;
  attribute position = stock_attribute(graph, AGNODE, "pos");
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

base_choice choose_base(const run *run) {
  graph_t *graph = run->graph;
  attribute base = attribute_of(graph, AGRAPH, "arrowplace_base");
  base_choice choice = {.automatic = true};
  char name[sizeof choice.engine] = "";
  const char *cause = parse_name(text_of(&base, graph), name, sizeof name);
  if (strcmp(name, "keep") == 0) {
    choice.keep = true;
    choice.automatic = false;
  } else if (strcmp(name, "arrowplace") == 0) {
    cause = "arrowplace cannot be its own base";
  } else if (name[0] && strcmp(name, "auto") != 0) {
    if (gv_find_engine(GD_gvc(graph), name)) {
      choice.automatic = false;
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

void end_engine(run *run) {
  if (run->base_engine && run->base_engine->cleanup) {
    run->base_engine->cleanup(run->graph);
  }
  run->base_engine = NULL;
}

/* Brings the graph back to the state in which Graphviz hands it to an engine. */
static void start_afresh(run *run) {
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

bool run_engine(run *run, const char *name) {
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
  run->takes_positions = Nop > 0 || strncmp(name, "nop", 3) == 0;
  run->base_engine = plugin->engine;
  int flag = Nop; /* the nop engines clear it */
  run->base_engine->layout(graph);
  Nop = flag;
  return true;
}
