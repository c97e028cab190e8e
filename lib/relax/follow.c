#include "relax/follow.h"

#include "drawing/shift.h"
#include "geometry/curve.h"
#include "geometry/index.h"
#include "geometry/overlap.h"

#include <string.h>

/* An edge meets what comes within this many points of it. */
#define CLEARANCE 3.0
/* An edge is bent if its ends' shifts differ by at most this share of its span. */
#define MAX_STRAIN 0.2

/* A node, or one side of a cluster, where it now is. */
typedef struct {
  ap_box box;
  ap_point shift; /* infinite if it also changed its size */
} moved_obstacle_t;

typedef struct {
  ap_drawing *drawing;
  const ap_point *shifts;
  bool *carried;                       /* for each edge: its curves have moved with its ends */
  AP_LIST(moved_obstacle_t) obstacles; /* the nodes come first */
  ap_index index;
  ap_ids found; /* scratch */
} follower_t;

static bool add_obstacle(follower_t *follower, ap_box box, ap_point shift) {
  return ap_index_add(&follower->index, ap_box_grown(box, CLEARANCE),
                      (uint32_t)follower->obstacles.count) &&
         AP_PUSH(&follower->obstacles, (moved_obstacle_t){box, shift});
}

static bool move_nodes(follower_t *follower) {
  ap_drawing *drawing = follower->drawing;
  bool ok = true;
  for (size_t i = 0; ok && i < drawing->scene.node_count; i++) {
    const ap_node_detail *node = &drawing->nodes[i];
    ok = ap_move_node(drawing, i, follower->shifts[i]) &&
         add_obstacle(follower, ap_box_union(node->box, node->text), follower->shifts[i]);
  }
  return ok;
}

static bool move_cluster(follower_t *follower, ap_cluster *cluster, ap_box box) {
  ap_point shift = ap_sub(box.min, cluster->box.min);
  if (!ap_are_alike(shift, ap_sub(box.max, cluster->box.max))) {
    shift = (ap_point){INFINITY, INFINITY};
  }
  cluster->box = box;
  ap_point corners[4];
  ap_box_corners(box, corners);
  bool ok = true;
  for (int i = 0; ok && i < 4; i++) {
    ok = add_obstacle(follower, ap_segment_box(corners[i], corners[(i + 1) % 4]), shift);
  }
  return ok;
}

/* Sets `needs_route` if the line meets something that did not move as both its ends did. */
static bool check_line(follower_t *follower, size_t number, ap_path line) {
  const ap_edge *edge = &follower->drawing->scene.edges[number];
  bool *meets = &follower->drawing->edges[number].needs_route;
  for (size_t i = 0; i + 1 < line.count && !*meets; i++) {
    ap_path segment = {line.points + i, 2};
    if (!ap_index_find(&follower->index, ap_path_bounds(segment), &follower->found)) {
      return false;
    }
    for (size_t k = 0; k < follower->found.count; k++) {
      size_t id = follower->found.items[k];
      const moved_obstacle_t *other = &follower->obstacles.items[id];
      *meets |= id != edge->tail && id != edge->head &&
                !(ap_are_alike(other->shift, follower->shifts[edge->tail]) &&
                  ap_are_alike(other->shift, follower->shifts[edge->head])) &&
                ap_box_gap(other->box, segment, CLEARANCE) < CLEARANCE;
    }
  }
  return true;
}

/* Whether the edge keeps its curves, at least until something is found to lie on them. dot's
 * detours save crossings that a shortest route would make, so they are worth bending a little. */
static bool is_carried(const follower_t *follower, size_t number) {
  const ap_drawing *drawing = follower->drawing;
  const ap_edge_detail *detail = &drawing->edges[number];
  const ap_edge *edge = &drawing->scene.edges[number];
  double strain = ap_distance(follower->shifts[edge->tail], follower->shifts[edge->head]);
  if (strain <= AP_ALIKE || detail->curve_count == 0) {
    return true;
  }
  const ap_point *tips = detail->curves[0].tips;
  return ap_length(drawing->flow) > 0 && drawing->routing != AP_ORTHOGONAL &&
         detail->curve_count == 1 && detail->ends[AP_TAIL].cluster == AP_NONE &&
         detail->ends[AP_HEAD].cluster == AP_NONE &&
         strain <= MAX_STRAIN * ap_distance(tips[AP_TAIL], tips[AP_HEAD]);
}

static bool move_edge(follower_t *follower, size_t number) {
  const ap_edge *edge = &follower->drawing->scene.edges[number];
  ap_edge_detail *detail = &follower->drawing->edges[number];
  follower->carried[number] = is_carried(follower, number);
  detail->needs_route |= !follower->carried[number];
  if (detail->curve_count == 0 || !follower->carried[number]) {
    return true;
  }
  ap_point from = follower->shifts[edge->tail];
  ap_point to = follower->shifts[edge->head];
  bool ok =
      ap_length(from) + ap_length(to) == 0 || ap_shift_curves(follower->drawing, number, from, to);
  for (size_t i = 0; ok && i < edge->piece_count; i++) {
    ok = check_line(follower, number, edge->pieces[i]);
  }
  return ok;
}

/* A label stays with its edge's curves, even stale ones: the router learns its angle from them. */
static void move_label(const follower_t *follower, ap_label *label) {
  ap_point shift = {0, 0};
  if (label->kind == AP_LABEL_NODE) {
    shift = follower->shifts[label->owner];
  } else if (label->kind != AP_LABEL_TITLE && follower->carried[label->owner]) {
    const ap_edge *edge = &follower->drawing->scene.edges[label->owner];
    double share = label->kind == AP_LABEL_HEAD ? 1 : label->kind == AP_LABEL_TAIL ? 0 : 0.5;
    if (label->kind != AP_LABEL_HEAD && label->kind != AP_LABEL_TAIL && edge->piece_count > 0) {
      ap_path_distance(edge->pieces[0], ap_box_centre(label->box), &share);
      share /= ap_max(ap_path_length(edge->pieces[0]), AP_ALIKE);
    }
    shift = ap_lerp(follower->shifts[edge->tail], follower->shifts[edge->head], share);
  }
  ap_shift_label(label, shift);
}

static bool move_geometry(follower_t *follower, const ap_group *groups) {
  ap_scene *scene = &follower->drawing->scene;
  bool ok = move_nodes(follower);
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = ap_box_is_empty(groups[i].box) ||
         move_cluster(follower, &scene->clusters[i], groups[i].box);
  }
  ok = ok && ap_index_seal(&follower->index);
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = move_edge(follower, i);
  }
  return ok && ap_seat_arrows(follower->drawing);
}

bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups) {
  ap_scene *scene = &drawing->scene;
  struct {
    void *items;
    size_t size;
    void *copy;
  } saved[] = {{scene->nodes, scene->node_count * sizeof *scene->nodes, NULL},
               {drawing->nodes, scene->node_count * sizeof *drawing->nodes, NULL},
               {scene->edges, scene->edge_count * sizeof *scene->edges, NULL},
               {drawing->edges, scene->edge_count * sizeof *drawing->edges, NULL},
               {scene->clusters, scene->cluster_count * sizeof *scene->clusters, NULL}};
  const size_t count = sizeof saved / sizeof *saved;
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    saved[i].copy = ap_copy(saved[i].items, saved[i].size, 1);
    ok = saved[i].copy != NULL;
  }
  follower_t follower = {
      .drawing = drawing, .shifts = shifts, .carried = ap_new(scene->edge_count, sizeof(bool))};
  ok = ok && follower.carried && move_geometry(&follower, groups);
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    move_label(&follower, &scene->labels[i]);
  }
  for (size_t i = 0; i < count; i++) {
    if (!ok && saved[i].copy && saved[i].size > 0) {
      memcpy(saved[i].items, saved[i].copy, saved[i].size);
    }
    free(saved[i].copy);
  }
  free(follower.carried);
  free(follower.obstacles.items);
  free(follower.found.items);
  ap_index_free(&follower.index);
  return ok;
}
