#include "stages/route.h"

#include "stages/base_routes.h"

/* Marks output whose edges were routed on request. Without it, a run on that output would route
 * them again from rounded positions, and undo the work of the later stages. */
#define ROUTED_MARK "_arrowplace_routes"

/* dot makes room for the labels of edges, and that room is there until nodes move. Routes that came
 * with the graph have been seen and accepted, so only false ones change. */
static ap_run_options routing_options(const run_t *run, ap_stage last) {
  ap_run_options options = options_for(run, AP_STAGE_ROUTES, last);
  options.labels_have_room = run->ranked && !run->takes_positions &&
                             run->source.drawing.routing != AP_ARCS && !run->routing.outdated;
  options.mends_only_false = run->takes_positions || (run->routing.provisional &&
                                                      run->source.drawing.routing == AP_ORTHOGONAL);
  return options;
}

void route_edges(run_t *run) {
  run->routing.outdated = run->source.drawing.revision > 0;
  stage_succeeded(run->graph, "routing", mark_provisional_routes(run));
  run_stages(run, routing_options(run, AP_STAGE_ROUTES));
}

/* If `neato -n` finds no positions it gives up, and leaves all nodes at one point. */
static bool has_no_length(const ap_scene *scene, size_t number) {
  const ap_edge *edge = &scene->edges[number];
  return edge->tail != edge->head &&
         ap_distance(scene->nodes[edge->tail].centre, scene->nodes[edge->head].centre) == 0;
}

/* The edges that `all` asks for, and those with no route that mending would not see: Graphviz takes
 * it for an error even if an invisible edge has none. */
static bool is_requested_or_unseen(const run_t *run, size_t number) {
  const ap_edge_detail *edge = &run->source.drawing.edges[number];
  if (edge->changed || edge->route_mode == AP_ROUTE_KEEP ||
      run->source.drawing.routing == AP_NO_ROUTES) {
    return false;
  }
  graph_t *former = run->kept_layout.former;
  bool routed_before = former && !run->keeps_routes && text_named(former, ROUTED_MARK)[0];
  return edge->route_mode == AP_ROUTE_ALL
             ? !routed_before
             : edge->curve_count == 0 && (!edge->visible || run->keeps_routes) &&
                   !has_no_length(&run->source.drawing.scene, number);
}

static size_t count_changed(const run_t *run) {
  size_t count = 0;
  for (size_t i = 0; i < run->source.edge_count; i++) {
    count += run->source.drawing.edges[i].changed && run->source.drawing.edges[i].visible;
  }
  return count;
}

void mend_routes(run_t *run) {
  const ap_drawing *drawing = &run->source.drawing;
  bool any_requested = false;
  bool any_ours = false;
  for (size_t i = 0; i < run->source.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    any_requested |= edge->route_mode == AP_ROUTE_ALL;
    any_ours |= edge->route_mode != AP_ROUTE_KEEP;
    edge->needs_route |= is_requested_or_unseen(run, i) && !is_stood_for(edge);
  }
  size_t revision = drawing->revision;
  ap_run_options options = routing_options(run, AP_STAGE_MEND);
  options.runs[AP_STAGE_MEND] = any_ours && !run->keeps_routes;
  ap_run_result result = run_stages(run, options);
  bool ok = result.status[AP_STAGE_ROUTES] == AP_OK && result.status[AP_STAGE_MEND] == AP_OK;
  bool changed = run->routing.provisional || drawing->revision != revision;
  /* A provisional line that is replaced and then mended counts once. */
  run->routing.mended = run->routing.provisional ? count_changed(run) : result.mended;
  release_route_complaints(ok && changed && result.false_left == 0);
  set_attribute(run->graph, ROUTED_MARK, any_requested ? "all" : "");
}
