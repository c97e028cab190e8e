/* arrowplace_relax: spreads the nodes, and brings the titles and the frame along. */
#include "stages/relax.h"
#include "host/titles.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "relax/stage.h"
#include "room/frame.h"
#include "stages/bodies.h"
#include "stages/rows.h"

#include <string.h>

bool is_pinned(const run_t *run, node_t *node) {
  const char *position = text_named(node, "pos");
  return !run->ranked && position[0] && (strchr(position, '!') || mapbool(text_named(node, "pin")));
}

static void move_frame_and_titles(source_t *source) {
  ap_scene *scene = &source->drawing.scene;
  scene->frame = frame_around(source->graph, ap_content_bounds(&source->drawing));
  for (size_t i = 0; i < scene->label_count; i++) {
    if (scene->labels[i].kind == AP_LABEL_TITLE) {
      seat_title(source, i);
    }
  }
}

static ap_status relax_source(run_t *run, ap_relax_request request, bool *changed) {
  source_t *source = &run->source;
  ap_layout layout;
  if (!read_layout(source, &layout)) {
    return AP_NO_MEMORY;
  }
  if (run->ranked) {
    request.options.ranks = GD_flip(source->graph) ? AP_RANKS_ARE_COLUMNS : AP_RANKS_ARE_ROWS;
  }
  bool any_pinned = false;
  for (size_t i = 0; i < layout.body_count; i++) {
    layout.bodies[i].fixed = is_pinned(run, source->nodes[i]);
    any_pinned |= layout.bodies[i].fixed;
  }
  request.options.progress = progress_of(&run->meter, "relaxing");
  ap_status status =
      ap_relax_drawing(&source->drawing, &layout, request, find_row_members(source), changed);
  progress_clear(&run->meter);
  if (*changed) {
    /* Where nodes touched, neato drew all edges straight, whatever `splines` asked. */
    bool all_stale = !run->ranked && !run->kept && source->drawing.routing >= AP_POLYLINES;
    for (size_t i = 0; all_stale && i < source->drawing.scene.edge_count; i++) {
      source->drawing.edges[i].needs_route |= source->drawing.edges[i].curve_count > 0;
    }
    move_frame_and_titles(source);
    run->kept |= any_pinned;
  }
  return status;
}

bool has_edges_to_clusters(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (ND_clustnode(node)) {
      return true;
    }
  }
  return false;
}

static ap_relax_request read_options(graph_t *graph) {
  attribute_t share = attribute_of(graph, AGRAPH, "arrowplace_relax");
  attribute_t aspect = attribute_of(graph, AGRAPH, "arrowplace_aspect");
  const char *text = text_of(&share, graph);
  bool on = false;
  ap_relax_options options = ap_relax_defaults();
  if (is_word(text, "1") || parse_bool(text, &on)) { /* 1 is a share, not a yes */
    options.share = number_of(&share, graph, 0, 0, 1);
    on = false;
  } else if (!on) {
    options.share = 0;
  }
  if (!is_word(text_of(&aspect, graph), "auto")) {
    options.aspect = number_of(&aspect, graph, 0, 1 / AP_MAX_ASPECT, AP_MAX_ASPECT);
  }
  return (ap_relax_request){.options = options, .only_overlaps = on};
}

void relax_nodes(run_t *run) {
  graph_t *graph = run->graph;
  ap_relax_request request = read_options(graph);
  bool wanted = request.options.share > 0 && agnnodes(graph) > 0;
  bool changed = false;
  if (wanted && has_edges_to_clusters(graph)) {
    warn_about(graph,
               "arrowplace_relax is ignored: edges that end at a cluster cannot be routed again");
  } else if (wanted) {
    stage_succeeded(graph, "relaxing", relax_source(run, request, &changed));
  }
  if (!changed && !run->settings.readable && run->fallback.text[0]) {
    agerr(AGWARN, "%s", run->fallback.text);
  }
}
