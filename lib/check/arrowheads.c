#include "check/arrowheads.h"

#include "drawing/obstacles.h"
#include "geometry/curve.h"

/* So many segments of an edge are looked up together. */
#define CHUNK 12
/* Two arrowheads point the same way if their cosine is at least this: 25 degrees. */
#define SAME_WAY 0.9
/* The search may meet so many arrowheads, and so many more for each. That is under a second. */
#define WORK_BASE 30000000
#define WORK_PER_ARROW 500
/* Testing an arrowhead takes as long as meeting this many. */
#define WORK_PER_TEST 20

typedef struct {
  const ap_drawing *drawing;
  double margin;
  ap_arrow_defect *defects;
  ap_box *boxes;  /* round each arrowhead, its pen and the margin */
  ap_index index; /* of those boxes */
  ap_ids found;
  size_t work;
  ap_status status;
} arrow_search_t;

double ap_defect_gap(double margin, double pen, double other_pen) {
  return ap_crowding_is_defect(margin) ? margin + (pen + other_pen) / 2
                                       : ap_ink(pen) + ap_ink(other_pen) - AP_ARROW_TOUCH;
}

static bool index_arrows(arrow_search_t *search) {
  const ap_scene *scene = &search->drawing->scene;
  bool ok = AP_RESERVE(&search->index.entries, scene->arrow_count);
  for (uint32_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    ap_box box = ap_box_empty();
    for (size_t k = 0; k < arrow->glyph.count; k++) {
      box = ap_box_with(box, ap_rotate(arrow->glyph.points[k], arrow->direction));
    }
    double gap = ap_max(0, ap_defect_gap(search->margin, arrow->pen, 1));
    search->boxes[i] = ap_box_grown(ap_box_moved(box, arrow->tip), 2 * gap);
    ok = ap_index_add(&search->index, search->boxes[i], i);
  }
  return ok && ap_index_pack(&search->index);
}

static bool is_own(const ap_scene *scene, size_t arrow, const ap_obstacle *obstacle) {
  size_t edge = scene->arrows[arrow].edge;
  switch (obstacle->kind) {
  case AP_OF_NODE:
    return obstacle->owner == scene->edges[edge].tail || obstacle->owner == scene->edges[edge].head;
  case AP_OF_EDGE:
    return obstacle->owner == edge;
  default:
    return obstacle->kind == AP_OF_ARROW && obstacle->owner == arrow;
  }
}

/* Here the `convex` of an edge is a few segments, and that of an arrowhead is not set. */
static bool lies_on(const arrow_search_t *search, size_t number, const ap_obstacle *obstacle) {
  const ap_arrow *arrows = search->drawing->scene.arrows;
  double gap = obstacle->kind == AP_OF_LABEL
                   ? ap_ink(arrows[number].pen) - AP_LABEL_TOUCH
                   : ap_defect_gap(search->margin, arrows[number].pen, obstacle->pen);
  ap_shape shape;
  if (obstacle->kind == AP_OF_ARROW) {
    ap_shape other;
    ap_arrow_shape(&arrows[number], &shape);
    ap_arrow_shape(&arrows[obstacle->owner], &other);
    return ap_overlaps(&shape, ap_shape_outline(&other), gap);
  }
  ap_path line = obstacle->convex;
  if (obstacle->kind != AP_OF_EDGE) {
    ap_arrow_shape(&arrows[number], &shape);
    return ap_overlaps(&shape, line, gap);
  }
  ap_box near = ap_box_grown(search->boxes[number], 2 * ap_ink(obstacle->pen));
  bool has_shape = false;
  for (size_t i = 0; i + 1 < line.count; i++) {
    if (ap_boxes_meet(near, ap_segment_box(line.points[i], line.points[i + 1]))) {
      if (!has_shape) {
        ap_arrow_shape(&arrows[number], &shape);
        has_shape = true;
      }
      if (ap_overlaps(&shape, (ap_path){line.points + i, 2}, gap)) {
        return true;
      }
    }
  }
  return false;
}

/* Whether the line under `a` enters `b` at its base, and runs on along its axis. */
static bool is_in_line(const ap_arrow *a, const ap_arrow *b) {
  ap_point tip = ap_unrotate(ap_sub(b->tip, a->tip), a->direction);
  if (fabs(tip.y) > 2 * AP_TIP_CLEARANCE || ap_dot(a->direction, b->direction) < SAME_WAY) {
    return false;
  }
  double reach = ap_glyph_reach(b->glyph);
  return fabs(tip.x) < reach &&
         fabs(tip.y - reach * ap_cross(a->direction, b->direction)) < AP_TIP_CLEARANCE;
}

/* Flags the arrowheads that lie on the obstacle, which is within `box`. */
static void flag_arrows_on(arrow_search_t *search, ap_obstacle obstacle, ap_box box) {
  const ap_drawing *drawing = search->drawing;
  if (search->status != AP_OK) {
    return;
  }
  if (!ap_index_find(&search->index, ap_box_grown(box, 2 * ap_ink(obstacle.pen)), &search->found)) {
    search->status = AP_NO_MEMORY;
    return;
  }
  for (size_t i = 0; i < search->found.count; i++) {
    size_t arrow = search->found.items[i];
    ap_arrow_defect *defect = &search->defects[arrow];
    bool pair = obstacle.kind == AP_OF_ARROW;
    if (*defect > (pair ? AP_ARROW_OVERLAPS : AP_ARROW_SOUND) ||
        is_own(&drawing->scene, arrow, &obstacle) ||
        !(ap_layers_of(drawing, AP_OF_ARROW, arrow) &
          ap_layers_of(drawing, obstacle.kind, obstacle.owner))) {
      continue;
    }
    if (pair && is_in_line(&drawing->scene.arrows[arrow], &drawing->scene.arrows[obstacle.owner])) {
      *defect = AP_ARROW_IN_LINE;
    } else if (*defect == AP_ARROW_SOUND) {
      *defect = lies_on(search, arrow, &obstacle) ? AP_ARROW_OVERLAPS : AP_ARROW_SOUND;
      search->work += WORK_PER_TEST;
    }
  }
  search->work += search->found.count;
  if (search->work > WORK_BASE + WORK_PER_ARROW * drawing->scene.arrow_count) {
    search->status = AP_TOO_LARGE;
  }
}

static void flag_arrows_on_box(arrow_search_t *search, ap_owner_kind kind, uint32_t owner,
                               ap_box box) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  flag_arrows_on(search, (ap_obstacle){.convex = {corners, 4}, .kind = kind, .owner = owner}, box);
}

static void flag_arrows_on_edge(arrow_search_t *search, uint32_t number) {
  const ap_edge *edge = &search->drawing->scene.edges[number];
  ap_obstacle chunk = {.kind = AP_OF_EDGE, .owner = number, .pen = (float)edge->pen};
  for (size_t k = 0; k < edge->piece_count; k++) {
    ap_path piece = edge->pieces[k];
    for (size_t first = 0; first + 1 < piece.count; first += CHUNK) {
      size_t left = piece.count - first;
      chunk.convex = (ap_path){piece.points + first, left > CHUNK ? CHUNK + 1 : left};
      flag_arrows_on(search, chunk, ap_path_bounds(chunk.convex));
    }
  }
}

static void flag_arrows_on_node(arrow_search_t *search, uint32_t number) {
  const ap_drawing *drawing = search->drawing;
  const ap_node *node = &drawing->scene.nodes[number];
  if (node->outline.count == 0) {
    return;
  }
  flag_arrows_on(
      search,
      (ap_obstacle){
          .convex = node->outline, .kind = AP_OF_NODE, .owner = number, .pen = (float)node->pen},
      ap_path_bounds(node->outline));
  if (drawing->nodes && drawing->nodes[number].overflows) {
    flag_arrows_on_box(search, AP_OF_NODE, number, drawing->nodes[number].text);
  }
}

ap_status ap_find_arrow_defects(const ap_drawing *drawing, double margin, const bool *labels,
                                ap_arrow_defect *defects) {
  const ap_scene *scene = &drawing->scene;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    defects[i] = AP_ARROW_SOUND;
  }
  if (scene->arrow_count == 0) {
    return AP_OK;
  }
  arrow_search_t search = {.drawing = drawing,
                           .margin = margin,
                           .defects = defects,
                           .boxes = ap_new(scene->arrow_count, sizeof(ap_box))};
  search.status = search.boxes && index_arrows(&search) ? AP_OK : AP_NO_MEMORY;
  for (uint32_t i = 0; search.status == AP_OK && i < scene->arrow_count; i++) {
    ap_obstacle arrow = {.kind = AP_OF_ARROW, .owner = i, .pen = (float)scene->arrows[i].pen};
    flag_arrows_on(&search, arrow, search.boxes[i]);
  }
  for (uint32_t i = 0; i < scene->edge_count; i++) {
    if (!drawing->edges || drawing->edges[i].visible) {
      flag_arrows_on_edge(&search, i);
    }
  }
  for (uint32_t i = 0; i < scene->node_count; i++) {
    flag_arrows_on_node(&search, i);
  }
  for (uint32_t i = 0; labels && i < scene->label_count; i++) {
    if (labels[i] && !scene->labels[i].hidden) {
      flag_arrows_on_box(&search, AP_OF_LABEL, i, scene->labels[i].box);
    }
  }
  free(search.boxes);
  free(search.found.items);
  ap_index_free(&search.index);
  return search.status;
}
