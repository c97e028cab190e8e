#include "stages/ends.h"

#include "options/attributes.h"

/* Marks output whose ends have been spread as far as they may go. Without it, each edit of that
 * output could take an end that still crowds another 30 points from the base layout's route. */
#define SPREAD_MARK "_arrowplace_ends"

static bool is_wanted(const run_t *run) {
  const settings_t *settings = &run->settings;
  return settings->stages.runs[AP_STAGE_ARROWS] &&
         (settings->ends == ENDS_SPREAD || (settings->ends == ENDS_AUTO && !run->keeps_routes));
}

/* Marks the edges that came with a route. */
static void mark_settled(source_t *source, bool from_earlier) {
  attribute_t position = stock_attribute(source->graph, AGEDGE, "pos");
  for (size_t i = 0; i < source->edge_count; i++) {
    source->drawing.edges[i].settled = from_earlier || text_of(&position, source->edges[i])[0];
  }
}

void place_ends_arrows_and_labels(run_t *run) {
  graph_t *graph = run->graph;
  graph_t *former = run->kept_layout.former;
  bool from_earlier = former && former != graph;
  bool marked = run->takes_positions && text_named(former ? former : graph, SPREAD_MARK)[0];
  ap_run_options options = options_for(run, AP_STAGE_ENDS, AP_STAGE_LABELS);
  options.runs[AP_STAGE_ENDS] = is_wanted(run);
  if (options.runs[AP_STAGE_ENDS] && (marked || from_earlier)) {
    mark_settled(&run->source, from_earlier);
  }
  ap_run_result result = run_stages(run, options);
  run->results.arrows = result.arrows;
  run->results.moved_ends = result.moved_ends;
  run->results.merged_ends = result.merged_ends;
  set_attribute(graph, SPREAD_MARK, marked || result.crowded_nodes > 0 ? "spread" : "");
}
