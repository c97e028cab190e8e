#include "write/graph.h"

#include "drawing/ink.h"
#include "options/attributes.h"
#include "write/frame.h"
#include "write/labels.h"
#include "write/leaders.h"
#include "write/routes.h"

static bool written(graph_t *graph, const char *what, bool ok) {
  return stage_succeeded(graph, what, ok ? AP_OK : AP_NO_MEMORY);
}

static void write_nodes_and_clusters(const source_t *source) {
  const ap_scene *scene = &source->drawing.scene;
  for (size_t i = 0; i < scene->node_count; i++) {
    ND_coord(source->nodes[i]) = to_gv(scene->nodes[i].centre);
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    GD_bb(source->clusters[i]) = box_to_gv(scene->clusters[i].box);
  }
  GD_bb(source->graph) = box_to_gv(scene->frame);
}

/* The frame that keeps a line's ink on the page, which is larger than the frame by the pad. */
static ap_box frame_for(ap_path line, double pen, ap_point pad) {
  ap_box ink = ap_box_grown(ap_path_bounds(line), pen / 2);
  return (ap_box){ap_add(ink.min, pad), ap_sub(ink.max, pad)};
}

/* The frame that the changed edges and the moved arrowheads need. */
static ap_box room_for_edges(const ap_drawing *drawing, ap_point pad) {
  const ap_scene *scene = &drawing->scene;
  ap_box room = ap_box_empty();
  for (size_t i = 0; i < scene->edge_count; i++) {
    const ap_edge *edge = &scene->edges[i];
    for (size_t k = 0; drawing->edges[i].changed && k < edge->piece_count; k++) {
      room = ap_box_union(room, frame_for(edge->pieces[k], edge->pen, pad));
    }
  }
  for (const ap_arrow *arrow = scene->arrows; arrow < scene->arrows + scene->arrow_count; arrow++) {
    if (arrow->moved || drawing->edges[arrow->edge].changed) {
      ap_shape shape;
      ap_arrow_shape(arrow, &shape);
      room = ap_box_union(room, frame_for(ap_shape_outline(&shape), arrow->pen, pad));
    }
  }
  return room;
}

/* A larger pad than usual is blank space that the user wants, so no ink is put there. */
static ap_point usable_pad(graph_t *graph) {
  ap_point pad = pad_of(graph);
  return (ap_point){ap_min(pad.x, GV_DEFAULT_PAD), ap_min(pad.y, GV_DEFAULT_PAD)};
}

static bool has_leader_row(const ap_drawing *drawing) {
  return drawing->leaders.count > 0 && drawing->leaders.items[0].in_row;
}

void write_drawing(run_t *run) {
  const source_t *source = &run->source;
  const ap_drawing *drawing = &source->drawing;
  graph_t *graph = run->graph;
  bool free_to_shift = is_free_to_shift(run);
  write_nodes_and_clusters(source);
  if (written(graph, "routes", write_curves(source)) &&
      written(graph, "arrowheads", write_arrows(source, run))) {
    for (size_t i = 0; i < drawing->scene.arrow_count; i++) {
      run->results.moved_arrows += drawing->scene.arrows[i].moved;
    }
  } else {
    run->results.arrows = (ap_arrow_result){0};
  }
  ap_box room = room_for_edges(drawing, usable_pad(graph));
  run->results.moved_labels = write_labels(source, &room);
  /* Growing the frame moves the graph's title outward, which a row of labels always needs. */
  if (has_leader_row(drawing) || !ap_box_holds(drawing->scene.frame, room)) {
    grow_frame(graph, room);
  }
  if (free_to_shift && run->results.moved_labels > 0 && !has_leader_row(drawing)) {
    close_frame(source);
  }
  ap_point shift = free_to_shift ? shift_to_origin(run) : (ap_point){0, 0};
  if (drawing->leaders.count > 0) {
    written(graph, "leaders", write_leaders(source, shift));
  }
}
