#include "write/frame.h"

#include "host/splines.h"
#include "host/titles.h"
#include "options/attributes.h"
#include "read/nodes.h"

void grow_frame(graph_t *graph, ap_box needed) {
  ap_box old = box_from_gv(GD_bb(graph));
  textlabel_t *title = GD_label(graph);
  int place = GD_label_pos(graph);
  ap_box grown =
      ap_box_union(old, frame_around(graph, ap_box_union(frame_inside(graph, old), needed)));
  GD_bb(graph) = box_to_gv(grown);
  if (title && title->set) {
    ap_point low = ap_sub(grown.min, old.min);
    ap_point high = ap_sub(grown.max, old.max);
    double share = place & GV_LABEL_AT_RIGHT ? 1 : place & GV_LABEL_AT_LEFT ? 0 : 0.5;
    title->pos.x += ap_lerp(low, high, share).x;
    title->pos.y += place & GV_LABEL_AT_TOP ? high.y : low.y;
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
