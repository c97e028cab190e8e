#include "stages/follow.h"

#include "read/graph.h"
#include "read/paint.h"
#include "render/following.h"
#include "render/wrap.h"

static bool number_edges(following_t *following) {
  source_t *source = &following->source;
  for (size_t i = 0; i < source->edge_count; i++) {
    size_t limit = (size_t)AGSEQ(source->edges[i]) + 1;
    following->edge_limit = limit > following->edge_limit ? limit : following->edge_limit;
  }
  following->edge_numbers =
      ap_arena_new(&source->drawing.arena, following->edge_limit, sizeof(size_t));
  for (size_t i = 0; following->edge_numbers && i < source->edge_count; i++) {
    following->edge_numbers[AGSEQ(source->edges[i])] = i + 1;
  }
  return following->edge_numbers != NULL;
}

static ap_status find_hops(following_t *following, ap_crossing_style style) {
  source_t *source = &following->source;
  ap_drawing *drawing = &source->drawing;
  bool *tapered = ap_arena_new(&drawing->arena, drawing->scene.edge_count, sizeof *tapered);
  if (!tapered) {
    return AP_NO_MEMORY;
  }
  paint_attributes_t paints = paint_attributes_of(source->graph);
  for (size_t i = 0; i < source->edge_count; i++) {
    tapered[i] = paint_of(&paints, source->edges[i]).tapered; /* It is drawn as a polygon. */
  }
  return ap_find_crossings(drawing, style, tapered, &following->crossings);
}

static ap_status find_buses(following_t *following) {
  ap_drawing *drawing = &following->source.drawing;
  following->bus_ends =
      ap_arena_new(&drawing->arena, drawing->scene.edge_count, sizeof *following->bus_ends);
  return following->bus_ends ? ap_find_buses(drawing, following->bus_ends, &following->bus_count)
                             : AP_NO_MEMORY;
}

static ap_status read_drawing(following_t *following, graph_t *graph) {
  ap_row_result rows;
  ap_status status = read_finished_drawing(&following->source, graph, &rows);
  return status == AP_OK && !number_edges(following) ? AP_NO_MEMORY : status;
}

/* The graph is read again, since writing it may have shifted it, and a stored layout is drawn
 * without being read at all. */
void prepare_following(run_t *run) {
  const settings_t *settings = &run->settings;
  graph_t *graph = run->graph;
  if (settings->crossings == AP_PLAIN_CROSSINGS && !settings->traces) {
    return;
  }
  following_t *following = run->following = ap_new(1, sizeof *following);
  ap_status status = following ? read_drawing(following, graph) : AP_NO_MEMORY;
  if (status != AP_OK) {
    stage_succeeded(graph, "hops and tracing", status);
    end_following(run);
    return;
  }
  if (settings->crossings != AP_PLAIN_CROSSINGS) {
    status = find_hops(following, settings->crossings);
    if (status == AP_TOO_LARGE) {
      warn_about(graph,
                 "arrowplace_crossings is ignored: there are over %d crossings, or too many lines "
                 "lie on each other",
                 AP_MAX_CROSSINGS);
    } else {
      stage_succeeded(graph, "hops", status);
    }
  }
  following->traces = settings->traces && stage_succeeded(graph, "tracing", find_buses(following));
  wrap_renderers(GD_gvc(graph), !following->crossings.firsts);
}

void end_following(run_t *run) {
  if (run->following) {
    ap_crossings_free(&run->following->crossings);
    source_free(&run->following->source);
    free(run->following);
    run->following = NULL;
  }
}
