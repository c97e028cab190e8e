#include "check/wobbles.h"

#include "check/thresholds.h"
#include "drawing/clusters.h"
#include "drawing/ink.h"
#include "geometry/curve.h"
#include "geometry/overlap.h"
#include "geometry/sort.h"
#include "geometry/turning.h"

/* A line that turns by more than this many degrees to each side is seen as an S. */
#define WINDING 19.0
/* Turning is measured over steps of this many points, so that rounding adds none. */
#define STEP 1.0
/* A straight line is free if it has this many points of white on each side. */
#define CLEARANCE 3.5
/* Parallel edges are plainly two if their middles are this many points apart. */
#define PLAINLY_TWO 7.0

bool ap_is_winding(ap_path line) {
  return ap_turning_of(line, STEP).lesser > WINDING;
}

static bool is_near_polygon(ap_path chord, ap_path convex) {
  ap_shape shape;
  ap_shape_init(&shape, convex);
  bool near = ap_overlaps(&shape, chord, -CLEARANCE);
  for (size_t i = 0; !near && i < convex.count; i++) {
    double along = 0;
    const ap_point side[2] = {convex.points[i], convex.points[(i + 1) % convex.count]};
    near = ap_path_distance(chord, side[0], &along) < CLEARANCE ||
           ap_segments_cross(chord.points, side);
  }
  return near;
}

static bool blocks(const ap_drawing *drawing, size_t edge, ap_path chord, const ap_ink_part *part) {
  const ap_edge *ends = &drawing->scene.edges[edge];
  bool foreign = false;
  if (part->kind == AP_OF_NODE) {
    foreign = part->owner != ends->tail && part->owner != ends->head;
  } else if (part->kind == AP_OF_LABEL) {
    const ap_label *label = &drawing->scene.labels[part->owner];
    foreign = !ap_is_edge_label(label) || label->owner != edge;
  } else if (part->kind == AP_OF_CLUSTER) {
    foreign = !ap_cluster_holds_node(drawing, part->owner, ends->tail) &&
              !ap_cluster_holds_node(drawing, part->owner, ends->head);
  }
  return foreign && ap_box_distance(part->bounds, chord) < CLEARANCE &&
         (part->path.count == 0 || is_near_polygon(chord, part->path));
}

static bool add_if_wobbling(ap_drawing *drawing, size_t edge, ap_ids *found, ap_ids *edges) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  const ap_edge *line = &drawing->scene.edges[edge];
  if (line->piece_count != 1 || line->tail == line->head || detail->ends[AP_TAIL].port ||
      detail->ends[AP_HEAD].port || !ap_is_winding(line->pieces[0])) {
    return true;
  }
  const ap_point tips[AP_ENDS] = {ap_path_end(line->pieces[0], AP_TAIL),
                                  ap_path_end(line->pieces[0], AP_HEAD)};
  ap_box near = ap_box_grown(ap_segment_box(tips[AP_TAIL], tips[AP_HEAD]), CLEARANCE);
  if (!ap_find_ink(drawing, near, detail->layers, SIZE_MAX, found)) {
    return false;
  }
  for (size_t i = 0; i < found->count; i++) {
    if (blocks(drawing, edge, (ap_path){tips, AP_ENDS}, ap_ink_at(drawing, found->items[i]))) {
      return true;
    }
  }
  return AP_PUSH(edges, (uint32_t)edge);
}

/* The visible edges, with parallel ones together. NULL if memory ran out. */
static ap_keyed *sort_by_nodes(const ap_drawing *drawing, size_t *count) {
  const ap_scene *scene = &drawing->scene;
  ap_keyed *pairs = ap_new(scene->edge_count, sizeof *pairs);
  *count = 0;
  for (size_t i = 0; pairs && i < scene->edge_count; i++) {
    if (scene->edges[i].head != AP_NONE && drawing->edges[i].visible) {
      pairs[(*count)++] = (ap_keyed){ap_pair_key(scene, &scene->edges[i]), i};
    }
  }
  ap_sort_keyed(pairs, *count);
  return pairs;
}

static bool has_corners(const ap_drawing *drawing) {
  return drawing->routing == AP_ORTHOGONAL || drawing->routing == AP_POLYLINES;
}

bool ap_list_wobbles(ap_drawing *drawing, ap_ids *edges) {
  if (has_corners(drawing)) {
    return true;
  }
  size_t count = 0;
  ap_keyed *pairs = sort_by_nodes(drawing, &count);
  ap_ids found = {0};
  bool ok = pairs && ap_update_ink(drawing);
  for (size_t i = 0; ok && i < count; i++) {
    bool parallel = (i > 0 && pairs[i - 1].key == pairs[i].key) ||
                    (i + 1 < count && pairs[i + 1].key == pairs[i].key);
    ok = parallel || add_if_wobbling(drawing, pairs[i].id, &found, edges);
  }
  free(pairs);
  free(found.items);
  return ok;
}

static bool is_close_pair(const ap_drawing *drawing, size_t first, size_t second) {
  const ap_edge *a = &drawing->scene.edges[first];
  const ap_edge *b = &drawing->scene.edges[second];
  if (a->tail == a->head || a->piece_count != 1 || b->piece_count != 1) {
    return false;
  }
  double along = 0;
  ap_point middle = ap_point_before_end(a->pieces[0], AP_TAIL, ap_path_length(a->pieces[0]) / 2);
  double apart = ap_path_distance(b->pieces[0], middle, &along);
  return apart > AP_TOGETHER && apart < PLAINLY_TWO;
}

bool ap_list_close_pairs(const ap_drawing *drawing, ap_ids *edges) {
  size_t count = 0;
  ap_keyed *pairs = sort_by_nodes(drawing, &count);
  bool ok = pairs != NULL;
  for (size_t i = 1; ok && !has_corners(drawing) && i < count; i++) {
    ok = pairs[i - 1].key != pairs[i].key ||
         !is_close_pair(drawing, pairs[i - 1].id, pairs[i].id) ||
         AP_PUSH(edges, (uint32_t)pairs[i].id);
  }
  free(pairs);
  return ok;
}
