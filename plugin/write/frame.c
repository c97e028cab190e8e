#include "write/frame.h"

#include "drawing/ink.h"
#include "host/splines.h"
#include "host/titles.h"
#include "options/attributes.h"
#include "read/nodes.h"

/* A frame closes only by more than this many points, which is about a letter's width. */
#define LEAST_CLOSING 8.0

/* The graph's label still looks centred, or at its corner, this share of the frame's width away. */
#define TITLE_SLACK 0.05

/* The graph's label keeps to its side of the frame, and moves along it only if it must. */
static void set_frame(graph_t *graph, ap_box frame) {
  ap_box old = box_from_gv(GD_bb(graph));
  textlabel_t *title = GD_label(graph);
  int side = GD_label_pos(graph);
  GD_bb(graph) = box_to_gv(frame);
  if (title && title->set) {
    ap_point low = ap_sub(frame.min, old.min);
    ap_point high = ap_sub(frame.max, old.max);
    double share = side & GV_LABEL_AT_RIGHT ? 1 : side & GV_LABEL_AT_LEFT ? 0 : 0.5;
    double shift = ap_lerp(low, high, share).x;
    bool fits =
        ap_min(title->pos.x - frame.min.x, frame.max.x - title->pos.x) >= title->dimen.x / 2;
    title->pos.x += fits && fabs(shift) <= TITLE_SLACK * ap_box_size(frame).x ? 0 : shift;
    title->pos.y += side & GV_LABEL_AT_TOP ? high.y : low.y;
  }
}

void grow_frame(graph_t *graph, ap_box needed) {
  ap_box old = box_from_gv(GD_bb(graph));
  set_frame(graph,
            ap_box_union(old, frame_around(graph, ap_box_union(frame_inside(graph, old), needed))));
}

/* Round all that is drawn but the labels. An invisible edge keeps its room too. */
static ap_box bounds_without_labels(const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < scene->node_count; i++) {
    bounds = ap_box_union(bounds, drawing->nodes[i].box);
    bounds = ap_box_union(bounds, drawing->nodes[i].text);
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    bounds = ap_box_union(bounds, scene->clusters[i].box);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    for (size_t k = 0; k < scene->edges[i].piece_count; k++) {
      bounds = ap_box_union(
          bounds, ap_box_grown(ap_path_bounds(scene->edges[i].pieces[k]), scene->edges[i].pen / 2));
    }
    for (size_t k = 0; !drawing->edges[i].visible && k < drawing->edges[i].curve_count; k++) {
      bounds = ap_box_union(bounds, ap_path_bounds(drawing->edges[i].curves[k].controls));
    }
  }
  for (size_t i = 0; i < scene->arrow_count; i++) {
    ap_shape glyph;
    ap_arrow_shape(&scene->arrows[i], &glyph);
    bounds = ap_box_union(bounds, ap_path_bounds(ap_shape_outline(&glyph)));
  }
  return bounds;
}

/* How far one side closes, given how far out the drawing reached there before and reaches now. */
static double closing(double before, double now) {
  return before - now > LEAST_CLOSING ? before - now : 0;
}

void close_frame(const source_t *source) {
  graph_t *graph = source->graph;
  const ap_scene *scene = &source->drawing.scene;
  ap_box before = ap_box_empty();
  ap_box now = ap_box_empty();
  for (size_t i = 0; i < scene->label_count; i++) {
    const label_source_t *origin = &source->labels[i];
    if (scene->labels[i].owner != AP_NONE && origin->label->set) {
      ap_point size = from_gv(origin->label->dimen);
      before = ap_box_union(
          before, ap_box_around(ap_sub(ap_box_centre(origin->box), origin->ink_offset), size));
      now = ap_box_union(now, ap_box_around(from_gv(origin->label->pos), size));
    }
  }
  /* With `ratio`, the user has chosen the frame's shape. */
  if (ap_box_holds(ap_box_grown(now, LEAST_CLOSING), before) || text_named(graph, "ratio")[0]) {
    return;
  }
  ap_box old = box_from_gv(GD_bb(graph));
  ap_box inside = frame_inside(graph, old);
  now = ap_box_union(now, bounds_without_labels(&source->drawing));
  inside.min.x += closing(-ap_max(before.min.x, inside.min.x), -now.min.x);
  inside.min.y += closing(-ap_max(before.min.y, inside.min.y), -now.min.y);
  inside.max.x -= closing(ap_min(before.max.x, inside.max.x), now.max.x);
  inside.max.y -= closing(ap_min(before.max.y, inside.max.y), now.max.y);
  ap_box closed = frame_around(graph, inside);
  /* The side that has the graph's label stays, as that label has no defect. */
  if (GD_label(graph) && (GD_label_pos(graph) & GV_LABEL_AT_TOP)) {
    closed.max.y = old.max.y;
  } else if (GD_label(graph)) {
    closed.min.y = old.min.y;
  }
  if (ap_box_holds(ap_box_grown(old, AP_FLATNESS), closed) &&
      !ap_box_holds(ap_box_grown(closed, AP_FLATNESS), old)) {
    set_frame(graph, closed);
  }
}

void frame_all_nodes(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (!ap_boxes_meet(box_from_gv(GD_bb(graph)), node_box(node))) {
      grow_frame(graph, node_box(node));
    }
  }
}

bool is_free_to_shift(const run_t *run) {
  graph_t *graph = run->graph;
  return !run->kept && fabs(GD_bb(graph).LL.x) < 0.01 && fabs(GD_bb(graph).LL.y) < 0.01 &&
         !GD_drawing(graph)->xdots && !mapbool(text_named(graph, "notranslate"));
}

static void shift_point(pointf *point, ap_point by) {
  *point = to_gv(ap_add(from_gv(*point), by));
}

static void shift_label(textlabel_t *label, ap_point by) {
  if (label) {
    shift_point(&label->pos, by);
  }
}

static void shift_boxes(graph_t *graph, ap_point by) {
  GD_bb(graph) = box_to_gv(ap_box_moved(box_from_gv(GD_bb(graph)), by));
  shift_label(GD_label(graph), by);
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    shift_boxes(GD_clust(graph)[i], by);
  }
}

ap_point shift_to_origin(run_t *run) {
  graph_t *graph = run->graph;
  ap_point by = ap_scale(from_gv(GD_bb(graph).LL), -1);
  if (ap_length(by) < 0.02) {
    return (ap_point){0, 0};
  }
  shift_boxes(graph, by);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    shift_point(&ND_coord(node), by);
    shift_label(ND_xlabel(node), by);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      shift_splines(ED_spl(edge), by);
      shift_label(ED_label(edge), by);
      shift_label(ED_xlabel(edge), by);
      shift_label(ED_head_label(edge), by);
      shift_label(ED_tail_label(edge), by);
    }
  }
  for (size_t i = 0; i < run->routes.count; i++) {
    shift_splines(run->routes.items[i].other, by);
  }
  return by;
}
