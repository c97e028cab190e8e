#include "stages/base.h"

#include "host/measure.h"
#include "host/rendered.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/changes.h"
#include "read/earlier.h"
#include "read/matching.h"
#include "read/positions.h"
#include "stages/base_routes.h"
#include "stages/pages.h"
#include "write/leaders.h"

#include <string.h>

/* What arrowplace_base asks for. */
typedef struct {
  bool keep;       /* it names the positions that the graph came with */
  bool automatic;  /* it leaves the choice to us, so a graph that is laid out stays so */
  char engine[64]; /* for a fresh layout */
} base_choice_t;

static base_choice_t choose_base(const run_t *run) {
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
  const char *engine = Nop ? "neato" : "dot"; /* neato obeys -n */
  snprintf(choice.engine, sizeof choice.engine, "%s",
           run->default_base[0] ? run->default_base : engine);
  choice.automatic = !Nop && !run->default_base[0];
  return choice;
}

static bool may_make_room(graph_t *graph) {
  static const char *const modes[] = {"auto", "never", NULL};
  attribute_t room = attribute_of(graph, AGRAPH, "arrowplace_room");
  bool on = false;
  return parse_bool(text_of(&room, graph), &on) ? choice_of(&room, graph, 0, modes) == 0 : on;
}

static void forget_kept_layout(kept_t *kept) {
  if (has_earlier_file(kept)) {
    agclose(kept->former);
  }
  free(kept->nodes);
  free(kept->edges);
  free(kept->successors);
  *kept = (kept_t){0};
}

static bool keeping_succeeded(graph_t *graph, bool ok) {
  return stage_succeeded(graph, "keeping the layout", ok ? AP_OK : AP_NO_MEMORY);
}

/* Matches the graph with the file that arrowplace_from names, if that can be used. */
static bool match_earlier_file(kept_t *kept, const base_choice_t *choice) {
  kept->former = open_earlier_layout(kept->graph);
  if (!kept->former) {
    return false;
  }
  char buffer[256];
  if (keeping_succeeded(kept->graph, match_objects(kept, choice->keep))) {
    const char *cause = why_afresh(kept, choice->engine, buffer, sizeof buffer);
    if (!cause) {
      return true;
    }
    reject_earlier_layout(kept->graph, agnnodes(kept->graph) > 0 ? cause : NULL);
  }
  forget_kept_layout(kept);
  return false;
}

/* Matches the graph with itself, if it is to keep positions of its own and has any. Graphviz's own
 * output is known by its frame. */
static bool match_own_positions(kept_t *kept, const base_choice_t *choice) {
  graph_t *graph = kept->former = kept->graph;
  ap_box frame;
  if (!choice->keep && !(choice->automatic && !is_rendered_position(graph) &&
                         !parse_box(text_named(graph, "bb"), &frame))) {
    return false;
  }
  bool ok = keeping_succeeded(graph, match_objects(kept, true));
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    if (kept_node(kept, node)->former) {
      return true;
    }
  }
  forget_kept_layout(kept);
  return false;
}

static bool keep_layout(run_t *run, const base_choice_t *choice, const engine_t *engine) {
  graph_t *graph = run->graph;
  const kept_t blank = {
      .graph = graph, .draws_clusters = engine->draws_clusters, .makes_room = may_make_room(graph)};
  kept_t kept = blank;
  kept.in_ranks = engine->makes_ranks;
  if (!match_earlier_file(&kept, choice)) {
    kept = blank;
    if (!match_own_positions(&kept, choice)) {
      return false;
    }
  }
  int direction = GD_rankdir2(graph);
  int flags = GD_flags(graph);
  measure_graph(graph);
  if (!keeping_succeeded(graph, restore_layout(&kept))) {
    forget_kept_layout(&kept);
    unmeasure_graph(graph);
    GD_rankdir2(graph) = direction;
    GV_SET(GD_flags(graph), flags);
    return false;
  }
  run->kept_layout = kept;
  run->kept = run->measured = run->takes_positions = true;
  run->ranked = kept.in_ranks;
  return true;
}

bool lay_out_base(run_t *run) {
  graph_t *graph = run->graph;
  snprintf(run->given_frame, sizeof run->given_frame, "%s", text_named(graph, "bb"));
  remove_leaders(graph);
  base_choice_t choice = choose_base(run);
  engine_t engine = find_engine(graph, choice.engine);
  run->keeps_routes = choice.keep || engine.takes_positions;
  if (keep_layout(run, &choice, &engine)) {
    return true;
  }
  if (!engine.functions) {
    agerr(AGERR, "arrowplace: the layout engine %s is not installed\n", choice.engine);
    return false;
  }
  run->engine = engine;
  run->ranked = engine.makes_ranks;
  run->takes_positions = engine.takes_positions;
  run_base_engine(run);
  store_page_size(graph);
  return true;
}

void finish_base(run_t *run) {
  forget_kept_layout(&run->kept_layout);
}

/* gvLayout writes `bb` with spaces, in which form it would not mark the graph as laid out. */
static void restore_frame(const run_t *run) {
  ap_box frame;
  if (!parse_box(run->given_frame, &frame) && parse_box(text_named(run->graph, "bb"), &frame)) {
    set_attribute(run->graph, "bb", run->given_frame);
  }
}

void end_base(run_t *run) {
  restore_frame(run);
  if (run->measured) {
    unmeasure_graph(run->graph);
  } else if (run->engine.functions) {
    end_engine(&run->engine, run->graph);
  }
}
