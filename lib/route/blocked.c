/* Finds the routes that nodes stand in the way of. */
#include "geometry/index.h"
#include "geometry/overlap.h"
#include "route/stage.h"

typedef struct {
  const ap_drawing *drawing;
  double clearance;
  ap_index nodes;
  ap_ids found;
} finder_t;

static bool touches_found(const finder_t *finder, size_t edge, ap_path segment) {
  const ap_drawing *drawing = finder->drawing;
  const ap_edge *line = &drawing->scene.edges[edge];
  for (size_t i = 0; i < finder->found.count; i++) {
    size_t node = finder->found.items[i];
    if (node != line->tail && node != line->head &&
        (drawing->nodes[node].layers & drawing->edges[edge].layers)) {
      ap_shape shape;
      ap_shape_init(&shape, drawing->scene.nodes[node].outline);
      if (ap_overlaps(&shape, segment, finder->clearance)) {
        return true;
      }
    }
  }
  return false;
}

static bool mark_if_blocked(finder_t *finder, size_t edge, bool *blocked) {
  const ap_edge *line = &finder->drawing->scene.edges[edge];
  for (size_t k = 0; k < line->piece_count; k++) {
    for (size_t i = 1; !*blocked && i < line->pieces[k].count; i++) {
      ap_path segment = {line->pieces[k].points + i - 1, 2};
      if (!ap_index_find(&finder->nodes, ap_path_bounds(segment), &finder->found)) {
        return false;
      }
      *blocked = touches_found(finder, edge, segment);
    }
  }
  return true;
}

ap_status ap_mark_blocked_edges(ap_drawing *drawing, const bool *among, double clearance) {
  const ap_scene *scene = &drawing->scene;
  finder_t finder = {.drawing = drawing, .clearance = clearance};
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    if ((!among || among[i]) && scene->nodes[i].outline.count > 0) {
      ap_box box = ap_box_grown(ap_path_bounds(scene->nodes[i].outline), ap_max(clearance, 0));
      ok = ap_index_add(&finder.nodes, box, (uint32_t)i);
    }
  }
  ok = ok && ap_index_seal(&finder.nodes);
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = scene->edges[i].head == AP_NONE ||
         mark_if_blocked(&finder, i, &drawing->edges[i].needs_route);
  }
  ap_index_free(&finder.nodes);
  free(finder.found.items);
  return ok ? AP_OK : AP_NO_MEMORY;
}
