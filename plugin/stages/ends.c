#include "stages/ends.h"

#include "ends/stage.h"
#include "options/attributes.h"
#include "read/changes.h"

/* Marks output whose ends have been spread as far as they may go. Without it, each run on that
 * output could take an end that still crowds another 30 points from the base layout's route. */
#define SPREAD_MARK "_arrowplace_ends"

static bool is_wanted(const run_t *run) {
  const settings_t *settings = &run->settings;
  return settings->tidy.move_arrows &&
         (settings->ends == ENDS_SPREAD || (settings->ends == ENDS_AUTO && !run->keeps_routes));
}

/* The edges that keep the route that they came with. NULL if memory ran out. */
static bool *find_settled(const source_t *source, bool from_earlier) {
  bool *settled = ap_new(source->drawing.scene.edge_count, sizeof *settled);
  attribute_t position = stock_attribute(source->graph, AGEDGE, "pos");
  for (size_t i = 0; settled && i < source->edge_count; i++) {
    settled[i] = !source->drawing.edges[i].changed &&
                 (from_earlier || text_of(&position, source->edges[i])[0]);
  }
  return settled;
}

void spread_ends(run_t *run) {
  graph_t *graph = run->graph;
  graph_t *former = run->kept_layout.former;
  bool from_earlier = former && former != graph;
  bool marked = run->takes_positions && text_named(former ? former : graph, SPREAD_MARK)[0];
  run->settled = marked && run->source.drawing.revision == 0 && is_unedited(&run->kept_layout);
  ap_ends_result result = {0};
  if (is_wanted(run)) {
    bool settles = marked || from_earlier;
    bool *settled = settles ? find_settled(&run->source, from_earlier) : NULL;
    ap_ends_options options = {run->settings.tidy.arrows.margin, settled,
                               progress_of(&run->meter, "spreading ends")};
    ap_status status = settles && !settled
                           ? AP_NO_MEMORY
                           : ap_spread_ends(&run->source.drawing, &options, &result);
    progress_clear(&run->meter);
    stage_succeeded(graph, "edge ends", status);
    free(settled);
  }
  run->results.moved_ends = result.moved;
  run->results.merged_ends = result.merged;
  set_attribute(graph, SPREAD_MARK, marked || result.crowded > 0 ? "spread" : "");
}
