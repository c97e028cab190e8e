#include "stages/route.h"

#include "mend/stage.h"
#include "route/stage.h"

/* Marks output whose edges were routed on request. Without it, a run on that output would route
 * them again from rounded positions, and undo the work of the later stages. */
#define ROUTED_MARK "_arrowplace_routes"

/* dot makes room for the labels of edges, and that room is there until nodes move. */
static ap_route_options options_for(run_t *run, const char *stage) {
  return (ap_route_options){.progress = progress_of(&run->meter, stage),
                            .past_labels = run->ranked && !run->takes_positions &&
                                           run->source.drawing.routing != AP_ARCS &&
                                           !run->routing.outdated};
}

/* Routes the edges that have `needs_route`, and those for which `is_due` holds. */
static bool route_due_edges(run_t *run, bool is_due(const run_t *, size_t edge)) {
  ap_drawing *drawing = &run->source.drawing;
  for (size_t i = 0; i < run->source.edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    /* With `concentrate`, an edge may have no route because another stands for it. */
    edge->needs_route |= is_due(run, i) && (edge->curve_count > 0 || !edge->concentrated);
  }
  ap_route_options options = options_for(run, "routing");
  ap_status status = ap_route_edges(drawing, &options);
  progress_clear(&run->meter);
  return stage_succeeded(run->graph, "routing round nodes", status);
}

static bool is_provisional(const run_t *run, size_t edge) {
  (void)edge;
  return run->routing.provisional;
}

void route_edges(run_t *run) {
  run->routing.outdated = run->source.drawing.revision > 0;
  route_due_edges(run, is_provisional);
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

/* The titles that the label stage may slide. NULL if there are none, or memory ran out. */
static bool *find_sliding_titles(const run_t *run) {
  const ap_scene *scene = &run->source.drawing.scene;
  bool any = run->settings.tidy.move_labels && scene->cluster_count > 0;
  bool *sliding = any ? ap_new(scene->label_count, sizeof *sliding) : NULL;
  for (size_t i = 0; sliding && i < scene->label_count; i++) {
    sliding[i] = scene->labels[i].kind == AP_LABEL_TITLE && scene->labels[i].owner != AP_NONE &&
                 !text_named(run->source.labels[i].owner, "labeljust")[0];
  }
  return sliding;
}

/* Routes that came with the graph have been seen and accepted, so only false ones change. */
static bool mend_defects(run_t *run, ap_mend_result *result) {
  bool *sliding = find_sliding_titles(run);
  ap_mend_options options = {.only_false = run->takes_positions || run->routing.provisional,
                             .sliding_label = sliding,
                             .routing = options_for(run, "mending routes")};
  ap_status status = ap_mend_routes(&run->source.drawing, &options, result);
  progress_clear(&run->meter);
  free(sliding);
  return stage_succeeded(run->graph, "mending routes", status);
}

/* The reader fixes the labels of an edge that has no route. Now that it has one, they may move. */
static void free_labels_of_lost_edges(run_t *run) {
  ap_scene *scene = &run->source.drawing.scene;
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    if (ap_is_edge_label(label) && !ED_spl(run->source.edges[label->owner])) {
      label->movable = scene->edges[label->owner].piece_count > 0;
    }
  }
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
  ap_mend_result result = {0};
  bool ok = route_due_edges(run, is_requested_or_unseen) &&
            (!any_ours || run->keeps_routes || mend_defects(run, &result));
  bool changed = run->routing.provisional || drawing->revision != revision;
  run->routing.mended = result.mended;
  free_labels_of_lost_edges(run);
  release_route_complaints(ok && changed && result.false_left == 0);
  set_attribute(run->graph, ROUTED_MARK, any_requested ? "all" : "");
}
