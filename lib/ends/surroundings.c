#include "ends/surroundings.h"

#include "drawing/obstacles.h"
#include "geometry/curve.h"

/* So many segments of an edge share one box in the index. */
#define CHUNK 8
/* Most drawings need so few queries that scanning is quicker than packing the index. */
#define QUERIES_PER_PACKING 48

static bool add(ap_surroundings *surroundings, ap_end_obstacle obstacle, ap_box box) {
  return ap_index_add(&surroundings->index, box, (uint32_t)surroundings->obstacles.count) &&
         AP_PUSH(&surroundings->obstacles, obstacle);
}

static bool add_line(ap_surroundings *surroundings, size_t number) {
  const ap_edge *edge = &surroundings->drawing->scene.edges[number];
  bool ok = true;
  for (size_t k = 0; surroundings->drawing->edges[number].visible && k < edge->piece_count; k++) {
    ap_path piece = edge->pieces[k];
    for (size_t first = 0; ok && first + 1 < piece.count; first += CHUNK) {
      size_t left = piece.count - first;
      ap_path chunk = {piece.points + first, left > CHUNK ? CHUNK + 1 : left};
      ok = add(surroundings, (ap_end_obstacle){AP_NEAR_EDGE, 0, number, chunk, edge->pieces},
               ap_path_bounds(chunk));
    }
  }
  return ok;
}

static size_t place_corners(ap_path glyph, ap_point tip, ap_point direction, ap_point *corners) {
  ap_shape reduced;
  if (glyph.count > AP_SHAPE_CORNERS) {
    ap_shape_init(&reduced, glyph);
    glyph = ap_shape_outline(&reduced);
  }
  for (size_t i = 0; i < glyph.count; i++) {
    corners[i] = ap_add(tip, ap_rotate(glyph.points[i], direction));
  }
  return glyph.count;
}

size_t ap_arrow_corners(const ap_edge_detail *edge, const ap_curve *curve, int side,
                        ap_point *corners) {
  ap_point axis = ap_sub(curve->tips[side], ap_path_end(curve->controls, side));
  if (!curve->arrowed[side] || ap_dot(axis, axis) == 0) {
    return 0;
  }
  return place_corners(edge->ends[side].glyph, curve->tips[side], ap_unit(axis), corners);
}

static bool add_arrow(ap_surroundings *surroundings, size_t edge, int side, ap_path outline) {
  ap_end_obstacle arrow = {
      AP_NEAR_ARROW, side, edge, {0}, surroundings->drawing->scene.edges[edge].pieces};
  return outline.count == 0 ||
         (ap_arena_keep_path(&surroundings->outlines, outline.points, outline.count, &arrow.line) &&
          add(surroundings, arrow, ap_path_bounds(outline)));
}

bool ap_surroundings_update(ap_surroundings *surroundings, size_t edge) {
  const ap_edge_detail *detail = &surroundings->drawing->edges[edge];
  bool ok = add_line(surroundings, edge);
  for (size_t i = 0; ok && i < AP_ENDS * detail->curve_count; i++) {
    ap_point corners[AP_SHAPE_CORNERS];
    int side = (int)(i % AP_ENDS);
    size_t count = ap_arrow_corners(detail, &detail->curves[i / AP_ENDS], side, corners);
    ok = add_arrow(surroundings, edge, side, (ap_path){corners, count});
  }
  return ok;
}

static bool add_labels_and_clusters(ap_surroundings *surroundings) {
  const ap_scene *scene = &surroundings->drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = scene->labels[i].hidden ||
         add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_LABEL, .owner = i},
             scene->labels[i].box);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible ||
         add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_CLUSTER, .owner = i},
             scene->clusters[i].box);
  }
  return ok;
}

bool ap_surroundings_init(ap_surroundings *surroundings, const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  *surroundings = (ap_surroundings){.drawing = drawing};
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ap_path outline = scene->nodes[i].outline;
    ok = outline.count == 0 ||
         add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_NODE, .owner = i, .line = outline},
             ap_path_bounds(outline));
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = add_line(surroundings, i);
  }
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    ap_point corners[AP_SHAPE_CORNERS];
    size_t count = place_corners(arrow->glyph, arrow->tip, arrow->direction, corners);
    ok = add_arrow(surroundings, arrow->edge, arrow->at_head ? AP_HEAD : AP_TAIL,
                   (ap_path){corners, count});
  }
  return ok && add_labels_and_clusters(surroundings);
}

void ap_surroundings_free(ap_surroundings *surroundings) {
  free(surroundings->obstacles.items);
  ap_index_free(&surroundings->index);
  ap_arena_free(&surroundings->outlines);
}

/* Returns no layer for what is left of an edge that has changed since. */
static ap_layers layers_of(const ap_drawing *drawing, const ap_end_obstacle *obstacle) {
  size_t owner = obstacle->owner;
  switch (obstacle->kind) {
  case AP_NEAR_NODE:
    return drawing->nodes[owner].layers;
  case AP_NEAR_LABEL:
    return drawing->labels[owner].layers;
  case AP_NEAR_CLUSTER:
    return AP_ALL_LAYERS;
  default:
    return obstacle->pieces == drawing->scene.edges[owner].pieces ? drawing->edges[owner].layers
                                                                  : 0;
  }
}

bool ap_find_end_obstacles(ap_surroundings *surroundings, ap_box box, ap_layers layers,
                           ap_ids *found) {
  if ((++surroundings->queries % QUERIES_PER_PACKING == 0 &&
       !ap_index_pack(&surroundings->index)) ||
      !ap_index_find(&surroundings->index, box, found)) {
    return false;
  }
  size_t kept = 0;
  for (size_t i = 0; i < found->count; i++) {
    if (layers &
        layers_of(surroundings->drawing, &surroundings->obstacles.items[found->items[i]])) {
      found->items[kept++] = found->items[i];
    }
  }
  found->count = kept;
  return true;
}
