/* Finds the routes that nodes stand in the way of. */
#include "drawing/ink.h"
#include "geometry/overlap.h"
#include "route/stage.h"

/* Marks the edges of the sections that were found, if they come too near to the node. */
static void mark_near(ap_drawing *drawing, size_t node, const ap_ids *found, double clearance) {
  ap_shape shape;
  ap_shape_init(&shape, drawing->scene.nodes[node].outline);
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, found->items[i]);
    const ap_edge *edge = part->kind == AP_OF_EDGE ? &drawing->scene.edges[part->owner] : NULL;
    if (edge && edge->head != AP_NONE && edge->tail != node && edge->head != node) {
      bool *blocked = &drawing->edges[part->owner].needs_route;
      for (size_t k = 1; !*blocked && k < part->path.count; k++) {
        *blocked = ap_overlaps(&shape, (ap_path){part->path.points + k - 1, 2}, clearance);
      }
    }
  }
}

ap_status ap_mark_blocked_edges(ap_drawing *drawing, const bool *among, double clearance) {
  const ap_scene *scene = &drawing->scene;
  ap_ids found = {0};
  bool ok = ap_update_ink(drawing);
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    if ((!among || among[i]) && scene->nodes[i].outline.count > 0) {
      ap_box box = ap_box_grown(ap_path_bounds(scene->nodes[i].outline), ap_max(clearance, 0));
      ok = ap_find_ink(drawing, box, drawing->nodes[i].layers, SIZE_MAX, &found);
      mark_near(drawing, i, &found, clearance);
    }
  }
  free(found.items);
  return ok ? AP_OK : AP_NO_MEMORY;
}
