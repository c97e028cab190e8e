#include "stages/room.h"

#include "options/attributes.h"
#include "room/lanes.h"
#include "stages/relax.h"
#include "stages/rows.h"

#include <string.h>

/* Holds the value of `splines` if that is ours and not the user's. cgraph cannot unset one. */
#define STYLE_MARK "_arrowplace_splines"

static bool is_style_open(graph_t *graph) {
  const char *style = agget(graph, "splines");
  return !style || (style[0] && strcmp(style, text_named(graph, STYLE_MARK)) == 0);
}

static void set_style(graph_t *graph, const char *style) {
  set_attribute(graph, "splines", style);
  set_attribute(graph, STYLE_MARK, style);
}

static bool is_in_lanes(graph_t *graph) {
  return is_style_open(graph) && strcmp(text_named(graph, "splines"), "ortho") == 0;
}

void continue_lanes(const run_t *run, graph_t *former) {
  if (run->settings.readable && is_style_open(run->graph) && is_in_lanes(former)) {
    set_style(run->graph, "ortho");
  }
}

void end_lanes(const run_t *run) {
  if (is_in_lanes(run->graph)) {
    set_style(run->graph, "true");
  }
}

typedef struct {
  run_t *run;
  void (*finish)(run_t *run);
} finisher_t;

/* Only the first call may warn, as the others would say the same. */
static ap_status finish_trial(ap_drawing *drawing, void *context, ap_run_result *result) {
  const finisher_t *finisher = context;
  run_t *run = finisher->run;
  (void)drawing;
  finisher->finish(run);
  run->routing.outdated = run->source.reading.quiet = true;
  *result = (ap_run_result){.mended = run->routing.mended,
                            .moved_ends = run->results.moved_ends,
                            .merged_ends = run->results.merged_ends,
                            .arrows = run->results.arrows};
  return AP_OK;
}

void resume_lanes(run_t *run) {
  if (run->settings.readable && run->ranked && is_in_lanes(run->graph)) {
    stage_succeeded(run->graph, "lanes",
                    ap_resume_lanes(&run->source.drawing) ? AP_OK : AP_NO_MEMORY);
  }
}

/* Returns whether any node is pinned. All are, if the graph came with its positions, or if
 * arrowplace_room forbids moving those of its earlier layout. */
static bool pin_nodes(run_t *run) {
  const kept_t *kept = &run->kept_layout;
  bool given = kept->former && (kept->former == run->graph || !kept->makes_room);
  bool all = given || run->keeps_routes || has_edges_to_clusters(run->graph);
  bool any = false;
  for (size_t i = 0; i < run->source.drawing.scene.node_count; i++) {
    any |= run->source.drawing.nodes[i].pinned = all || is_pinned(run, run->source.nodes[i]);
  }
  return any;
}

static bool has_chosen_shape(graph_t *graph) {
  ratio_t ratio = GD_drawing(graph)->ratio_kind;
  return ratio == R_VALUE || (ratio == R_FILL && GD_drawing(graph)->size.x > 0);
}

void make_room(run_t *run, void finish(run_t *run)) {
  graph_t *graph = run->graph;
  source_t *source = &run->source;
  if (agnnodes(graph) == 0 || source->reading.omits_edges) {
    finish(run);
    return;
  }
  bool quiet = source->reading.quiet;
  bool any_pinned = pin_nodes(run);
  ap_room_options options = {.finish = finish_trial,
                             .context = &(finisher_t){run, finish},
                             .style_is_open = is_style_open(graph),
                             .keeps_aspect = has_chosen_shape(graph),
                             .in_a_row = find_row_members(source)};
  ap_routing routing = source->drawing.routing;
  ap_status status = ap_make_readable(&source->drawing, &options, &run->room);
  source->reading.quiet = quiet;
  stage_succeeded(graph, "making room", status);
  run->routing.mended = run->room.finished.mended;
  run->results.moved_ends = run->room.finished.moved_ends;
  run->results.merged_ends = run->room.finished.merged_ends;
  run->results.arrows = run->room.finished.arrows;
  run->kept |= any_pinned && (run->room.used[AP_CURE_RELAX] || run->room.used[AP_CURE_REDRAW]);
  if (source->drawing.routing != routing) {
    set_style(graph, "ortho");
    gv_set_routing(graph, AP_ORTHOGONAL);
  }
  if (run->room.cut_short) {
    warn_about(graph,
               "arrowplace_readable reached its work limit; the best drawing so far has "
               "%zu defect%s",
               run->room.defects_left, run->room.defects_left == 1 ? "" : "s");
  }
}
