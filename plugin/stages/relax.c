/* arrowplace_relax: spreads the nodes, and brings the titles and the frame along. */
#include "stages/relax.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "relax/stage.h"
#include "stages/bodies.h"
#include "stages/rows.h"

#include <string.h>

/* Points that Graphviz leaves beside a title, and above and below it, on each side. */
#define TITLE_MARGIN_X 8
#define TITLE_MARGIN_Y 4

static bool is_pinned(node_t *node) {
  const char *position = text_named(node, "pos");
  return position[0] && (strchr(position, '!') || mapbool(text_named(node, "pin")));
}

/* Where Graphviz puts the title of a graph or cluster that has this box. */
static ap_point title_position(graph_t *graph, ap_box box) {
  int place = GD_label_pos(graph);
  ap_point half = ap_scale(from_gv(GD_label(graph)->dimen), 0.5);
  return (ap_point){place & GV_LABEL_AT_RIGHT  ? box.max.x - half.x - TITLE_MARGIN_X
                    : place & GV_LABEL_AT_LEFT ? box.min.x + half.x + TITLE_MARGIN_X
                                               : ap_box_centre(box).x,
                    place & GV_LABEL_AT_TOP ? box.max.y - half.y - TITLE_MARGIN_Y
                                            : box.min.y + half.y + TITLE_MARGIN_Y};
}

/* Edges that need a route are left out: the router makes room for those. */
static ap_box bounds_of(const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < scene->node_count; i++) {
    bounds = ap_box_union(bounds, ap_box_union(drawing->nodes[i].box, drawing->nodes[i].text));
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    bounds = ap_box_union(bounds, scene->clusters[i].box);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    for (size_t k = 0; !drawing->edges[i].needs_route && k < scene->edges[i].piece_count; k++) {
      bounds = ap_box_union(bounds, ap_path_bounds(scene->edges[i].pieces[k]));
    }
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind != AP_LABEL_TITLE && !label->hidden &&
        (label->kind == AP_LABEL_NODE || !drawing->edges[label->owner].needs_route)) {
      bounds = ap_box_union(bounds, label->box);
    }
  }
  return bounds;
}

/* The frame around the drawing, with a band for the graph's label. */
static ap_box frame_of(const source_t *source) {
  ap_box frame = bounds_of(&source->drawing);
  const textlabel_t *title = GD_label(source->graph);
  if (title && title->set) {
    double band = title->dimen.y + 2 * TITLE_MARGIN_Y;
    double lack = ap_max(0, title->dimen.x + 2 * TITLE_MARGIN_X - ap_box_size(frame).x);
    bool on_top = GD_label_pos(source->graph) & GV_LABEL_AT_TOP;
    frame.min = ap_sub(frame.min, (ap_point){lack / 2, on_top ? 0 : band});
    frame.max = ap_add(frame.max, (ap_point){lack / 2, on_top ? band : 0});
  }
  return frame;
}

static void move_frame_and_titles(source_t *source) {
  ap_scene *scene = &source->drawing.scene;
  scene->frame = frame_of(source);
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_TITLE) {
      ap_box box = label->owner == AP_NONE ? scene->frame : scene->clusters[label->owner].box;
      ap_point position = title_position(source->labels[i].owner, box);
      label->box =
          ap_box_around(ap_add(position, source->labels[i].ink_offset), ap_box_size(label->box));
    }
  }
}

static void reroute_all(ap_drawing *drawing) {
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    drawing->edges[i].needs_route |= drawing->edges[i].curve_count > 0;
  }
}

static ap_status relax_source(run_t *run, ap_relax_stage stage) {
  source_t *source = &run->source;
  ap_layout layout;
  if (!read_layout(source, &layout)) {
    return AP_NO_MEMORY;
  }
  if (run->ranked) {
    stage.options.ranks = GD_flip(source->graph) ? AP_RANKS_ARE_COLUMNS : AP_RANKS_ARE_ROWS;
  }
  bool any_pinned = false;
  for (size_t i = 0; i < layout.body_count; i++) {
    layout.bodies[i].fixed = !run->ranked && is_pinned(source->nodes[i]); /* dot knows no pins */
    any_pinned |= layout.bodies[i].fixed;
  }
  stage.options.progress = progress_of(&run->meter, "relaxing");
  stage.in_a_row = find_row_members(source);
  bool changed = false;
  ap_status status = ap_relax_drawing(&source->drawing, &layout, &stage, &changed);
  progress_clear(&run->meter);
  if (changed) {
    /* Concentrated edges share stretches, so none keeps its route if another loses it. And where
     * nodes touched, neato drew all edges straight, whatever `splines` asked. */
    if (Concentrate || (!run->ranked && !run->kept && source->drawing.routing >= AP_POLYLINES)) {
      reroute_all(&source->drawing);
    }
    move_frame_and_titles(source);
    run->kept |= any_pinned;
  }
  return status;
}

static bool has_edges_to_clusters(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (ND_clustnode(node)) {
      return true;
    }
  }
  return false;
}

static ap_relax_stage read_options(graph_t *graph) {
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
  return (ap_relax_stage){.options = options, .only_overlaps = on};
}

void relax_nodes(run_t *run) {
  graph_t *graph = run->graph;
  ap_relax_stage stage = read_options(graph);
  if (stage.options.share == 0 || agnnodes(graph) == 0) {
    return;
  }
  if (has_edges_to_clusters(graph)) {
    warn_about(graph,
               "arrowplace_relax is ignored: edges that end at a cluster cannot be routed again");
    return;
  }
  stage_succeeded(graph, "relaxing", relax_source(run, stage));
}
