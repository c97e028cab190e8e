#include "route/cluster_loops.h"

#include "drawing/ink.h"
#include "geometry/overlap.h"
#include "route/shared/finish.h"
#include "route/shared/labels.h"

/* In points: how far a loop stands out, half the distance between its ends, and the white that it
 * and its label keep round them. */
#define REACH 26.0
#define HALF_WIDTH 9.0
#define WHITE 4.0
/* So many positions are tried on each side of the cluster, the middle first. */
enum { POSITIONS = 15 };

typedef struct {
  ap_point foot, out; /* the point of the border between the ends, and the way out from there */
  ap_box label;       /* beyond the loop */
  ap_box room;        /* what both take */
} candidate_t;

static bool is_middle_label(const ap_label *label, size_t edge) {
  return ap_is_middle_label(label) && label->owner == edge;
}

/* The size of the loop's labels, one above the other. */
static ap_point size_of_labels(const ap_scene *scene, size_t edge) {
  ap_point size = {0, 0};
  for (size_t i = 0; i < scene->label_count; i++) {
    size =
        is_middle_label(&scene->labels[i], edge) ? ap_stack_label(size, &scene->labels[i]) : size;
  }
  return size;
}

static candidate_t candidate_at(ap_box cluster, ap_point out, int position, ap_point label_size) {
  ap_point along = ap_left_of(out);
  double range = ap_max(0, ap_extent(ap_box_size(cluster), along) / 2 - 2 * HALF_WIDTH);
  int steps = position % 2 ? -(position + 1) / 2 : position / 2;
  ap_point offset = {ap_extent(ap_box_size(cluster), out) / 2, 2 * range * steps / (POSITIONS - 1)};
  candidate_t candidate = {.foot = ap_add(ap_box_centre(cluster), ap_rotate(offset, out)),
                           .out = out};
  double distance = REACH + WHITE + ap_extent(label_size, out) / 2;
  candidate.label = ap_box_around(ap_add(candidate.foot, ap_scale(out, distance)), label_size);
  ap_box loop =
      ap_segment_box(ap_add(candidate.foot, ap_rotate((ap_point){WHITE + 1, -HALF_WIDTH}, out)),
                     ap_add(candidate.foot, ap_rotate((ap_point){REACH, HALF_WIDTH}, out)));
  candidate.room = ap_box_grown(ap_box_union(loop, candidate.label), WHITE);
  return candidate;
}

/* How much a part of the ink is in the way. A node counts for several, as a loop through it is
 * false. Loops and labels that are about to move count for nothing. */
static size_t clash_with(const ap_drawing *drawing, const ap_ink_part *part, ap_box room) {
  const size_t node_weight = 8;
  const ap_scene *scene = &drawing->scene;
  switch (part->kind) {
  case AP_OF_NODE:
    return node_weight;
  case AP_OF_CLUSTER:
    return !ap_box_holds(part->bounds, room);
  case AP_OF_LABEL:
    return !ap_is_edge_label(&scene->labels[part->owner]) ||
           !drawing->edges[scene->labels[part->owner].owner].needs_route;
  case AP_OF_EDGE:
    return !(drawing->edges[part->owner].needs_route &&
             scene->edges[part->owner].tail == scene->edges[part->owner].head) &&
           ap_box_distance(room, part->path) == 0;
  default:
    return 0;
  }
}

/* Among equals, the side on which dot draws a node's loops comes first. */
static bool choose_candidate(ap_drawing *drawing, size_t edge, candidate_t *best) {
  static const ap_direction across_rows[] = {AP_RIGHT, AP_LEFT, AP_DOWN, AP_UP};
  static const ap_direction across_columns[] = {AP_UP, AP_DOWN, AP_RIGHT, AP_LEFT};
  const ap_direction *sides = drawing->flow.x != 0 ? across_columns : across_rows;
  ap_box cluster = drawing->scene.clusters[drawing->edges[edge].ends[AP_TAIL].cluster].box;
  ap_point label_size = size_of_labels(&drawing->scene, edge);
  ap_ids found = {0};
  bool ok = ap_update_ink(drawing);
  size_t fewest = SIZE_MAX;
  for (int i = 0; ok && fewest > 0 && i < AP_DIRECTIONS * POSITIONS; i++) {
    candidate_t candidate =
        candidate_at(cluster, ap_toward_side(sides[i / POSITIONS]), i % POSITIONS, label_size);
    ok = ap_find_ink(drawing, candidate.room, drawing->edges[edge].layers, SIZE_MAX, &found);
    size_t clashes = 0;
    for (size_t k = 0; k < found.count; k++) {
      clashes += clash_with(drawing, ap_ink_at(drawing, found.items[k]), candidate.room);
    }
    if (clashes < fewest) {
      fewest = clashes;
      *best = candidate;
    }
  }
  free(found.items);
  return ok;
}

static bool draw_loop(ap_drawing *drawing, size_t edge, ap_points *chain) {
  /* The foot is the origin, and x points out. */
  static const ap_point round[] = {
      {0, HALF_WIDTH}, {0.55 * REACH, 1.45 * HALF_WIDTH}, {REACH, 1.2 * HALF_WIDTH},
      {REACH, 0},      {REACH, -1.2 * HALF_WIDTH},        {0.55 * REACH, -1.45 * HALF_WIDTH},
      {0, -HALF_WIDTH}};
  static const ap_point square[] = {
      {0, HALF_WIDTH}, {REACH, HALF_WIDTH}, {REACH, -HALF_WIDTH}, {0, -HALF_WIDTH}};
  ap_scene *scene = &drawing->scene;
  candidate_t chosen = {0};
  bool is_square = drawing->routing == AP_ORTHOGONAL;
  size_t count = is_square ? sizeof square / sizeof *square : sizeof round / sizeof *round;
  bool ok = choose_candidate(drawing, edge, &chosen);
  chain->count = 0;
  for (size_t i = 0; ok && i < count; i++) {
    ap_point point = ap_add(chosen.foot, ap_rotate(is_square ? square[i] : round[i], chosen.out));
    ok = is_square ? ap_chain_line_to(chain, point) : AP_PUSH(chain, point);
  }
  ok = ok &&
       ap_take_routes(drawing, &(ap_given_route){.edge = edge, .controls = ap_path_of(chain)}, 1);
  double top = chosen.label.max.y;
  for (ap_label *label = scene->labels; ok && label < scene->labels + scene->label_count; label++) {
    if (is_middle_label(label, edge)) {
      ap_point size = ap_box_size(label->box);
      label->box = ap_box_around((ap_point){ap_box_centre(chosen.label).x, top - size.y / 2}, size);
      top -= size.y;
    }
  }
  return ok;
}

bool ap_draw_cluster_loops(ap_drawing *drawing) {
  ap_points chain = {0};
  bool ok = true;
  for (size_t i = 0; ok && drawing->routing != AP_NO_ROUTES && i < drawing->scene.edge_count; i++) {
    const ap_edge *edge = &drawing->scene.edges[i];
    const ap_edge_detail *detail = &drawing->edges[i];
    if (detail->needs_route && edge->tail == edge->head &&
        detail->ends[AP_TAIL].cluster != AP_NONE) {
      ok = draw_loop(drawing, i, &chain);
    }
  }
  free(chain.items);
  return ok;
}
