#include "relax/stage.h"

#include "drawing/shift.h"
#include "geometry/sort.h"
#include "relax/crowding.h"
#include "relax/level.h"
#include "relax/relax.h"
#include "route/shared/labels.h"

/* Scratch, with an entry for each node but where it says otherwise. */
typedef struct {
  ap_crowding crowding;
  ap_point *shifts;
  ap_box *boxes;         /* for each node or cluster, whichever are more */
  ap_spring_room *rooms; /* for each edge */
  ap_keyed *pairs;       /* for each label */
} relax_scratch_t;

/* A cluster keeps at least the room that it has round its contents, so one in which nothing moves
 * keeps its box. */
static void keep_padding(const ap_drawing *drawing, ap_group *groups, ap_box *contents) {
  const ap_scene *scene = &drawing->scene;
  for (size_t i = 0; i < scene->cluster_count; i++) {
    contents[i] = ap_box_empty();
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    size_t holder = drawing->nodes[i].cluster;
    if (holder != AP_NONE) {
      contents[holder] = ap_box_union(contents[holder], drawing->nodes[i].box);
    }
  }
  for (size_t i = scene->cluster_count; i-- > 0;) {
    const ap_cluster *cluster = &scene->clusters[i];
    if (ap_box_is_empty(contents[i])) {
      continue;
    }
    if (ap_box_holds(ap_box_grown(cluster->box, -1), contents[i])) {
      groups[i].padding = (ap_box){ap_sub(contents[i].min, cluster->box.min),
                                   ap_sub(cluster->box.max, contents[i].max)};
      groups[i].least_width = ap_min(groups[i].least_width, ap_box_size(cluster->box).x);
    }
    if (cluster->parent != AP_NONE) {
      contents[cluster->parent] = ap_box_union(contents[cluster->parent], cluster->box);
    }
  }
}

/* A body is a node with its text, its xlabel, and its loops and their labels. */
static void size_bodies(const ap_drawing *drawing, ap_ranks ranks, relax_scratch_t *work,
                        ap_body *bodies) {
  const ap_scene *scene = &drawing->scene;
  ap_box *boxes = work->boxes;
  for (size_t i = 0; i < scene->node_count; i++) {
    boxes[i] = ap_box_union(ap_node_extent(&drawing->nodes[i]), work->crowding.xlabels[i]);
  }
  for (const ap_edge *edge = scene->edges; edge < scene->edges + scene->edge_count; edge++) {
    for (size_t k = 0; edge->tail == edge->head && k < edge->piece_count; k++) {
      boxes[edge->tail] = ap_box_union(boxes[edge->tail], ap_path_bounds(edge->pieces[k]));
    }
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    const ap_edge *edge = label->kind == AP_LABEL_EDGE ? &scene->edges[label->owner] : NULL;
    if (edge && edge->tail == edge->head && !label->hidden) {
      boxes[edge->tail] = ap_box_union(boxes[edge->tail], label->box);
    }
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    /* Bodies of one rank must have their centres in line. */
    ap_point skew = ap_sub(scene->nodes[i].centre, ap_box_centre(boxes[i]));
    skew = (ap_point){ranks == AP_RANKS_ARE_COLUMNS ? skew.x : 0,
                      ranks == AP_RANKS_ARE_ROWS ? skew.y : 0};
    boxes[i] = ap_box_union(boxes[i], ap_box_moved(boxes[i], ap_scale(skew, 2)));
    bodies[i].centre = ap_box_centre(boxes[i]);
    bodies[i].size = ap_box_size(boxes[i]);
  }
}

/* The labels of all the edges between two nodes share one box, in which they lie side by side
 * across the edges. */
static void size_edge_labels(const ap_scene *scene, relax_scratch_t *work) {
  size_t count = 0;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_edge *edge =
        ap_is_middle_label(&scene->labels[i]) ? &scene->edges[scene->labels[i].owner] : NULL;
    if (edge && edge->tail != edge->head) {
      work->pairs[count++] = (ap_keyed){ap_pair_key(scene, edge), i};
    }
  }
  ap_sort_keyed(work->pairs, count);
  for (size_t first = 0, end = 0; first < count; first = end) {
    size_t owner = scene->labels[work->pairs[first].id].owner;
    const ap_edge *edge = &scene->edges[owner];
    ap_point course =
        ap_unit(ap_sub(scene->nodes[edge->head].centre, scene->nodes[edge->tail].centre));
    ap_box largest = ap_box_empty();
    ap_point sum = {0, 0};
    for (; end < count && work->pairs[end].key == work->pairs[first].key; end++) {
      ap_point size =
          ap_box_size(ap_box_grown(scene->labels[work->pairs[end].id].box, AP_LABEL_MARGIN));
      largest = ap_box_with(largest, size);
      sum = ap_add(sum, size);
    }
    bool stacked = fabs(course.x) * largest.max.x >= fabs(course.y) * largest.max.y;
    work->rooms[owner].label =
        stacked ? (ap_point){largest.max.x, sum.y} : (ap_point){sum.x, largest.max.y};
  }
}

static bool moves_anything(const ap_scene *scene, const ap_point *shifts, const ap_group *groups) {
  bool any = false;
  for (size_t i = 0; i < scene->node_count; i++) {
    any |= ap_length(shifts[i]) > 0;
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    any |= !ap_box_holds(ap_box_grown(scene->clusters[i].box, AP_ALIKE), groups[i].box);
  }
  return any;
}

static ap_status move_drawing(ap_drawing *drawing, ap_layout *layout, ap_relax_request request,
                              relax_scratch_t *work, bool *changed) {
  ap_scene *scene = &drawing->scene;
  if (request.only_overlaps) {
    keep_padding(drawing, layout->groups, work->boxes);
  }
  size_bodies(drawing, request.options.ranks, work, layout->bodies);
  if (request.options.ranks == AP_NO_RANKS) { /* dot has made room for them */
    size_edge_labels(scene, work);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    work->rooms[i].length = ap_needed_length(drawing, i);
    work->rooms[i].too_short = ap_is_too_short(drawing, i);
  }
  request.rooms = work->rooms;
  request.gathered = request.clears_edges ? work->crowding.clusters : NULL;
  ap_status status = ap_relax_layout(layout, &request);
  if (status != AP_OK) {
    return status;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    ap_point shift = ap_sub(layout->bodies[i].centre, ap_box_centre(work->boxes[i]));
    work->shifts[i] = ap_length(shift) < 1e-6 ? (ap_point){0, 0} : shift; /* rounding only */
  }
  if (!moves_anything(scene, work->shifts, layout->groups)) {
    return AP_OK;
  }
  if (!ap_follow_nodes(drawing, work->shifts, layout->groups, NULL)) {
    return AP_NO_MEMORY;
  }
  /* A folded curve does not unfold by stretching. Concentrated edges share stretches, so none keeps
   * its route if another loses it, unless both its nodes are pinned. */
  for (size_t i = 0; i < scene->edge_count; i++) {
    ap_edge_detail *edge = &drawing->edges[i];
    bool held =
        layout->bodies[scene->edges[i].tail].fixed && layout->bodies[scene->edges[i].head].fixed;
    edge->needs_route |=
        work->rooms[i].too_short || (edge->concentrated && edge->curve_count > 0 && !held);
  }
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind == AP_LABEL_NODE && !ap_box_is_empty(work->crowding.xlabels[label->owner])) {
      label->box = ap_box_moved(work->crowding.xlabels[label->owner], work->shifts[label->owner]);
      label->chosen = true;
      label->hidden = false;
    }
  }
  *changed = true;
  return AP_OK;
}

ap_status ap_relax_drawing(ap_drawing *drawing, ap_layout *layout, ap_relax_request request,
                           const bool *in_a_row, bool *changed) {
  const ap_scene *scene = &drawing->scene;
  ap_arena arena = {0};
  relax_scratch_t work = {
      .crowding.xlabels = ap_arena_new(&arena, scene->node_count, sizeof(ap_box)),
      .crowding.clusters = ap_arena_new(&arena, scene->cluster_count, sizeof(bool)),
      .shifts = ap_arena_new(&arena, scene->node_count, sizeof(ap_point)),
      .boxes = ap_arena_new(&arena, scene->node_count + scene->cluster_count, sizeof(ap_box)),
      .rooms = ap_arena_new(&arena, scene->edge_count, sizeof(ap_spring_room)),
      .pairs = ap_arena_new(&arena, scene->label_count, sizeof(ap_keyed))};
  ap_status status = AP_NO_MEMORY;
  *changed = false;
  if (!arena.failed && ap_find_crowding(drawing, request.options.ranks, in_a_row, &work.crowding)) {
    bool wanted = work.crowding.any || !request.only_overlaps || request.clears_edges;
    status = wanted ? move_drawing(drawing, layout, request, &work, changed) : AP_OK;
  }
  ap_arena_free(&arena);
  return status;
}
