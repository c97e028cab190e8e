#include "stages/route.h"

/* Marks output whose edges were routed on request. Without it, a run on that output would route
 * them again from rounded positions, and undo the work of the later stages. */
#define ROUTED_MARK "_arrowplace_routes"

/* dot makes room for the labels of edges, and that room is there until nodes move. Routes that came
 * with the graph have been seen and accepted, so only false ones change. */
static ap_run_options routing_options(const run_t *run, ap_stage last) {
  ap_run_options options = options_for(run, AP_STAGE_ROUTES, last);
  options.labels_have_room = run->ranked && !run->takes_positions &&
                             run->source.drawing.routing != AP_ARCS && !run->routing.outdated;
  options.mends_only_false = run->takes_positions || run->routing.provisional;
  return options;
}

static void mark_edges(run_t *run, bool is_due(const run_t *, size_t edge)) {
  ap_drawing *drawing = &run->source.drawing;
  for (size_t i = 0; i < run->source.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    /* With `concentrate`, an edge may have no route because another stands for it. */
    edge->needs_route |= is_due(run, i) && (edge->curve_count > 0 || !edge->concentrated);
  }
}

static bool is_provisional(const run_t *run, size_t edge) {
  (void)edge;
  return run->routing.provisional;
}

void route_edges(run_t *run) {
  run->routing.outdated = run->source.drawing.revision > 0;
  mark_edges(run, is_provisional);
  run_stages(run, routing_options(run, AP_STAGE_ROUTES), "routing");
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

void mend_routes(run_t *run) {
  const ap_drawing *drawing = &run->source.drawing;
  bool any_requested = false;
  bool any_ours = false;
  for (size_t i = 0; i < run->source.edge_count; i++) {
    any_requested |= drawing->edges[i].route_mode == AP_ROUTE_ALL;
    any_ours |= drawing->edges[i].route_mode != AP_ROUTE_KEEP;
  }
  size_t revision = drawing->revision;
  mark_edges(run, is_requested_or_unseen);
  ap_run_options options = routing_options(run, AP_STAGE_MEND);
  options.runs[AP_STAGE_MEND] = any_ours && !run->keeps_routes;
  ap_run_result result = run_stages(run, options, "mending routes");
  bool ok = result.status[AP_STAGE_ROUTES] == AP_OK && result.status[AP_STAGE_MEND] == AP_OK;
  bool changed = run->routing.provisional || drawing->revision != revision;
  run->routing.mended = result.mended;
  release_route_complaints(ok && changed && result.false_left == 0);
  set_attribute(run->graph, ROUTED_MARK, any_requested ? "all" : "");
}
