#include "drawing/obstacles.h"

/* A slanted segment's box is mostly empty, so it is indexed in parts about this thick, in points.
 */
#define PART_THICKNESS 48.0
#define MAX_PARTS 64
/* Segments that are tested against the zones together. */
#define STRETCH 16

void ap_arrow_shape(const ap_arrow *arrow, ap_shape *shape) {
  ap_shape glyph;
  ap_shape_init(&glyph, arrow->glyph);
  ap_shape_place(&glyph, arrow->tip, arrow->direction, shape);
}

static inline bool add(ap_obstacles *obstacles, ap_obstacle part) {
  uint32_t id = (uint32_t)obstacles->parts.count;
  if (id == UINT32_MAX || !AP_PUSH(&obstacles->parts, part)) {
    return false;
  }
  const ap_point *ends = part.convex.points;
  ap_box box =
      part.convex.count == 2 ? ap_segment_box(ends[0], ends[1]) : ap_path_bounds(part.convex);
  double thickness = ap_min(box.max.x - box.min.x, box.max.y - box.min.y);
  if (part.convex.count != 2 || thickness <= PART_THICKNESS) {
    return ap_index_add(&obstacles->index, ap_box_grown(box, part.pen), id);
  }
  size_t count = (size_t)ap_min(ceil(thickness / PART_THICKNESS), MAX_PARTS);
  ap_point from = ends[0];
  for (size_t i = 1; i <= count; i++) {
    ap_point to = ap_lerp(ends[0], ends[1], (double)i / (double)count);
    box = ap_segment_box(from, to);
    if (!ap_index_add(&obstacles->index, ap_box_grown(box, part.pen), id)) {
      return false;
    }
    from = to;
  }
  return true;
}

static ap_obstacle next_owner(ap_obstacles *obstacles, ap_owner_kind kind, size_t owner,
                              double pen) {
  return (ap_obstacle){.kind = kind,
                       .owner = (uint32_t)owner,
                       .key = (uint32_t)obstacles->key_count++,
                       .pen = (float)pen};
}

static bool add_piece(ap_obstacles *obstacles, ap_obstacle part, ap_path piece,
                      const ap_index *zones, ap_ids *found) {
  bool ok = true;
  for (size_t first = 0; ok && first + 1 < piece.count; first += STRETCH) {
    size_t left = piece.count - first;
    ap_path stretch = {piece.points + first, left > STRETCH ? STRETCH + 1 : left};
    ok = !zones ||
         ap_index_find_some(zones, ap_box_grown(ap_path_bounds(stretch), part.pen), 0, found);
    for (size_t k = 0; ok && (!zones || found->count > 0) && k + 1 < stretch.count; k++) {
      part.convex = (ap_path){stretch.points + k, 2};
      ok = add(obstacles, part);
    }
  }
  return ok;
}

static bool add_edges(ap_obstacles *obstacles, const ap_scene *scene, ap_obstacle_choice choice) {
  const ap_edge_detail *details = choice.drawing ? choice.drawing->edges : NULL;
  ap_ids found = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    const ap_edge *edge = &scene->edges[i];
    ap_obstacle part = next_owner(obstacles, AP_OF_EDGE, i, edge->pen);
    for (size_t k = 0; ok && (!details || details[i].visible) && k < edge->piece_count; k++) {
      ok = add_piece(obstacles, part, edge->pieces[k], choice.zones, &found);
    }
  }
  free(found.items);
  return ok;
}

static bool text_overflows(const ap_scene *scene, ap_obstacle_choice choice, size_t node) {
  return choice.drawing && choice.drawing->nodes && choice.drawing->nodes[node].overflows &&
         scene->nodes[node].outline.count > 0;
}

static size_t count_corners(const ap_scene *scene, ap_obstacle_choice choice) {
  size_t count = 4 * scene->label_count;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    count += !choice.arrows || choice.arrows[i] ? scene->arrows[i].glyph.count : 0;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    count += text_overflows(scene, choice, i) ? 4 : 0;
  }
  return count;
}

/* Takes its corners from `*corners` on. */
static bool add_box(ap_obstacles *obstacles, ap_obstacle part, ap_box box, ap_point **corners) {
  ap_box_corners(box, *corners);
  part.convex = (ap_path){*corners, 4};
  part.pen = 0;
  *corners += 4;
  return add(obstacles, part);
}

static bool add_nodes(ap_obstacles *obstacles, const ap_scene *scene, ap_obstacle_choice choice,
                      ap_point **corners) {
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ap_obstacle part = next_owner(obstacles, AP_OF_NODE, i, scene->nodes[i].pen);
    part.convex = scene->nodes[i].outline;
    ok = (part.convex.count == 0 || add(obstacles, part)) &&
         (!text_overflows(scene, choice, i) ||
          add_box(obstacles, part, choice.drawing->nodes[i].text, corners));
  }
  return ok;
}

static bool add_arrows_and_labels(ap_obstacles *obstacles, const ap_scene *scene,
                                  ap_obstacle_choice choice, ap_point *corners) {
  bool ok = true;
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    if (!choice.arrows || choice.arrows[i]) {
      ap_obstacle part = next_owner(obstacles, AP_OF_ARROW, i, arrow->pen);
      part.convex = (ap_path){corners, arrow->glyph.count};
      for (size_t k = 0; k < arrow->glyph.count; k++) {
        *corners++ = ap_add(arrow->tip, ap_rotate(arrow->glyph.points[k], arrow->direction));
      }
      ok = add(obstacles, part);
    }
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    if (!scene->labels[i].hidden && (!choice.labels || choice.labels[i])) {
      ok = add_box(obstacles, next_owner(obstacles, AP_OF_LABEL, i, 0), scene->labels[i].box,
                   &corners);
    }
  }
  return ok;
}

ap_status ap_obstacles_init(ap_obstacles *obstacles, const ap_scene *scene,
                            ap_obstacle_choice choice) {
  ap_point *corners = ap_new(count_corners(scene, choice), sizeof *corners);
  *obstacles = (ap_obstacles){.corners = corners, .index.coherent = true};
  size_t things = scene->node_count +
                  (choice.zones ? 3 : 8) * scene->edge_count; /* a guess, to save regrowing */
  bool ok = corners && AP_RESERVE(&obstacles->parts, things) &&
            AP_RESERVE(&obstacles->index.entries, things) &&
            add_nodes(obstacles, scene, choice, &corners) && add_edges(obstacles, scene, choice) &&
            add_arrows_and_labels(obstacles, scene, choice, corners) &&
            ap_index_seal(&obstacles->index);
  return ok ? AP_OK : AP_NO_MEMORY;
}

void ap_obstacles_free(ap_obstacles *obstacles) {
  free(obstacles->parts.items);
  free(obstacles->corners);
  ap_index_free(&obstacles->index);
  *obstacles = (ap_obstacles){0};
}
