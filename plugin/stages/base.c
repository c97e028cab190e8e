#include "stages/base.h"

#include "host/measure.h"
#include "host/rendered.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/leaders.h"
#include "stages/base_routes.h"
#include "stages/pages.h"
#include "stages/unchanged.h"
#include "stored/changes.h"
#include "stored/earlier.h"
#include "stored/matching.h"
#include "write/leaders.h"

#include <string.h>

/* What arrowplace_base asks for. */
typedef struct {
  bool keep;       /* it names the positions that the graph came with */
  bool automatic;  /* it leaves the choice to us, so a graph that is laid out stays so */
  bool is_named;   /* it names the engine */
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
      choice.is_named = true;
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

static void forget_kept_layout(run_t *run) {
  kept_t *kept = &run->kept_layout;
  if (has_earlier_file(kept) && kept->former != run->stored_layout) {
    agclose(kept->former);
  }
  free_matches(kept);
  *kept = (kept_t){0};
}

static bool keeping_succeeded(graph_t *graph, bool ok) {
  return stage_succeeded(graph, "keeping the layout", ok ? AP_OK : AP_NO_MEMORY);
}

/* Matches the graph with the file that arrowplace_from names, if that can be used. */
static bool match_earlier_file(run_t *run, const base_choice_t *choice) {
  kept_t *kept = &run->kept_layout;
  kept->former = run->stored_layout ? run->stored_layout : open_earlier_layout(kept->graph);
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
  forget_kept_layout(run);
  return false;
}

/* Matches the graph with itself, if it is to keep positions of its own and has any. Graphviz's own
 * output is known by its frame. Our unedited output is kept even if it names the engine that made
 * it. */
static bool match_own_positions(run_t *run, const base_choice_t *choice) {
  kept_t *kept = &run->kept_layout;
  graph_t *graph = kept->former = kept->graph;
  ap_box frame;
  bool may_be_output = choice->automatic || (Nop != 1 && (choice->is_named || run->keeps_routes) &&
                                             is_own_output(graph));
  if (!choice->keep && !(may_be_output && !is_rendered_position(graph) &&
                         !parse_box(text_named(graph, "bb"), &frame))) {
    forget_kept_layout(run);
    return false;
  }
  bool ok = keeping_succeeded(graph, match_objects(kept, true));
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    if (kept_node(kept, node)->former) {
      return true;
    }
  }
  forget_kept_layout(run);
  return false;
}

static bool keep_layout(run_t *run, const base_choice_t *choice, const engine_t *engine) {
  graph_t *graph = run->graph;
  const kept_t blank = {
      .graph = graph, .draws_clusters = engine->draws_clusters, .makes_room = may_make_room(graph)};
  run->kept_layout = blank;
  run->kept_layout.in_ranks = engine->makes_ranks;
  if (!match_earlier_file(run, choice)) {
    run->kept_layout = blank;
    if (!match_own_positions(run, choice)) {
      return false;
    }
  }
  int direction = GD_rankdir2(graph);
  int flags = GD_flags(graph);
  if (!keeping_succeeded(graph, restore_kept_layout(run))) {
    forget_kept_layout(run);
    unmeasure_graph(graph);
    GD_rankdir2(graph) = direction;
    GV_SET(GD_flags(graph), flags);
    return false;
  }
  run->kept = run->measured = run->takes_positions = true;
  run->ranked = run->kept_layout.in_ranks;
  return true;
}

static void route_all_edges(run_t *run) {
  graph_t *graph = run->graph;
  run->settings.route = AP_ROUTE_ALL;
  set_attribute(graph, "arrowplace_route", "all");
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      set_attribute(edge, "arrowplace_route", "");
    }
  }
}

static bool keep_or_make_layout(run_t *run) {
  graph_t *graph = run->graph;
  base_choice_t choice = choose_base(run);
  engine_t engine = find_engine(graph, choice.engine);
  run->steady.source = hash_source(graph, choice.keep ? "keep" : choice.engine);
  run->keeps_routes = choice.keep || engine.takes_positions;
  if (keep_layout(run, &choice, &engine)) {
    return true;
  }
  if (!engine.functions) {
    agerr(AGERR, "arrowplace: the layout engine %s is not installed\n", choice.engine);
    return false;
  }
  if (run->avoids_routers) {
    route_all_edges(run);
  }
  run->engine = engine;
  run->ranked = engine.makes_ranks;
  run->takes_positions = engine.takes_positions;
  run_base_engine(run);
  store_page_size(graph);
  return true;
}

/* The graph's own leaders are taken out of its background first, so their text is copied. */
bool lay_out_base(run_t *run) {
  graph_t *graph = run->graph;
  snprintf(run->given_frame, sizeof run->given_frame, "%s", text_named(graph, "bb"));
  char *leaders = agstrdup(graph, (char *)text_named(graph, PLAIN_LEADERS));
  char *layered = agstrdup(graph, (char *)text_named(graph, LAYERED_LEADERS));
  remove_leaders(graph);
  bool ok = keep_or_make_layout(run);
  graph_t *former = run->kept_layout.former;
  if (run->steady.is_unchanged) {
    draw_unchanged(run, former == graph ? leaders : text_named(former, PLAIN_LEADERS),
                   former == graph ? layered : text_named(former, LAYERED_LEADERS));
  } else if (ok) {
    run->steady.base_drawing = hash_drawing(graph);
  }
  return ok;
}

void finish_base(run_t *run) {
  mark_drawing(run);
  forget_kept_layout(run);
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
