#include "drawing/shift.h"

#include "drawing/change.h"
#include "drawing/clusters.h"
#include "drawing/ink.h"
#include "geometry/overlap.h"

/* An edge meets a node that comes within this many points of it. */
#define CLEARANCE 3.0
/* An edge is bent if its ends' shifts differ by at most this share of its span. */
#define MAX_STRAIN 0.2

typedef struct {
  ap_change change;
  const ap_point *shifts;
  const ap_group *groups;
  const ap_warp *warp;
  ap_ids found;   /* scratch */
  ap_arena arena; /* scratch */
} follower_t;

void ap_carry_title(ap_label *title, ap_box from, ap_box to) {
  double slack = ap_box_size(from).x - ap_box_size(title->box).x - 2 * AP_TITLE_MARGIN;
  double share = slack > AP_TITLE_MARGIN
                     ? ap_clamp((title->box.min.x - from.min.x - AP_TITLE_MARGIN) / slack, 0, 1)
                     : 0.5;
  ap_point low = ap_sub(to.min, from.min);
  ap_point high = ap_sub(to.max, from.max);
  bool at_top = ap_box_centre(title->box).y > ap_box_centre(from).y;
  title->box =
      ap_box_moved(title->box, (ap_point){ap_lerp(low, high, share).x, at_top ? high.y : low.y});
}

/* The first shift goes over into the second evenly along the control points, which keeps the joints
 * smooth. */
static void shift_curve(ap_curve *curve, ap_point *points, ap_point at_tail, ap_point at_head) {
  const ap_point *old = curve->controls.points;
  double length = ap_max(ap_path_length(curve->controls), AP_ALIKE);
  double along = 0;
  for (size_t i = 0; i < curve->controls.count; i++) {
    along += i > 0 ? ap_distance(old[i - 1], old[i]) : 0;
    points[i] = ap_add(old[i], ap_lerp(at_tail, at_head, along / length));
  }
  curve->controls.points = points;
  curve->tips[AP_TAIL] = ap_add(curve->tips[AP_TAIL], at_tail);
  curve->tips[AP_HEAD] = ap_add(curve->tips[AP_HEAD], at_head);
}

static bool shift_curves(follower_t *follower, size_t edge, ap_point at_tail, ap_point at_head) {
  const ap_edge_detail *detail = &follower->change.before.edges[edge];
  const ap_warp *warp = follower->warp;
  size_t count = detail->curve_count;
  ap_curve *curves = ap_arena_copy(&follower->arena, detail->curves, count, count, sizeof *curves);
  for (size_t i = 0; curves && i < count; i++) {
    ap_point *points = ap_arena_new(&follower->arena, curves[i].controls.count, sizeof *points);
    if (!points) {
      return false;
    }
    if (!warp || !warp->bend(warp->context, edge, &curves[i], points)) {
      shift_curve(&curves[i], points, at_tail, at_head);
    }
  }
  return curves && ap_set_curves(follower->change.drawing, edge, curves, count);
}

static ap_box new_box_of(const follower_t *follower, size_t cluster) {
  ap_box box = follower->groups[cluster].box;
  return ap_box_is_empty(box) ? follower->change.before.scene.clusters[cluster].box : box;
}

static bool moves_whole(const follower_t *follower, size_t cluster, ap_point shift) {
  ap_box before = follower->change.before.scene.clusters[cluster].box;
  ap_box after = new_box_of(follower, cluster);
  return ap_are_alike(ap_sub(after.min, before.min), shift) &&
         ap_are_alike(ap_sub(after.max, before.max), shift);
}

/* dot's detours save crossings that a shortest route would make, so they are worth bending. */
static bool follows(const follower_t *follower, size_t number) {
  const ap_drawing *before = &follower->change.before;
  const ap_edge_detail *detail = &before->edges[number];
  const ap_edge *edge = &before->scene.edges[number];
  const ap_point shifts[AP_ENDS] = {follower->shifts[edge->tail], follower->shifts[edge->head]};
  for (int end = AP_TAIL; detail->curve_count > 0 && end < AP_ENDS; end++) {
    size_t cluster = detail->ends[end].cluster;
    if (cluster != AP_NONE && !moves_whole(follower, cluster, shifts[end])) {
      return false;
    }
  }
  double strain = ap_distance(shifts[AP_TAIL], shifts[AP_HEAD]);
  if (strain <= AP_ALIKE || detail->curve_count == 0) {
    return true;
  }
  const ap_point *tips = detail->curves[0].tips;
  return ap_length(before->flow) > 0 && before->routing != AP_ORTHOGONAL &&
         detail->curve_count == 1 &&
         strain <= MAX_STRAIN * ap_distance(tips[AP_TAIL], tips[AP_HEAD]);
}

/* A label stays with its edge's curves, even stale ones: the router learns its angle from them. One
 * in the middle goes with the point of the line that it stands beside. */
static ap_point shift_of_edge_label(const follower_t *follower, const ap_label *label) {
  const ap_edge *old = &follower->change.before.scene.edges[label->owner];
  const ap_point *shifts = follower->shifts;
  const ap_warp *warp = follower->warp;
  if (!warp && !follows(follower, label->owner)) {
    return (ap_point){0, 0};
  }
  if (ap_is_end_label(label) || old->tail == old->head) {
    return shifts[label->kind == AP_LABEL_HEAD ? old->head : old->tail];
  }
  ap_point foot = ap_box_centre(label->box);
  double share = 0.5;
  if (old->piece_count == 1) {
    ap_point course;
    ap_path_distance(old->pieces[0], foot, &share);
    foot = ap_path_at(old->pieces[0], share, &course);
    share /= ap_max(ap_path_length(old->pieces[0]), AP_ALIKE);
  }
  if (!warp) {
    return ap_lerp(shifts[old->tail], shifts[old->head], share);
  }
  ap_point moved = warp->moved(warp->context, foot);
  const ap_edge *now = &follower->change.drawing->scene.edges[label->owner];
  return ap_sub(now->piece_count == 1 ? ap_nearest_on_line(now->pieces[0], moved) : moved, foot);
}

static bool move_everything(follower_t *follower) {
  ap_drawing *drawing = follower->change.drawing;
  ap_scene *scene = &drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ap_point at_tail = follower->shifts[scene->edges[i].tail];
    ap_point at_head = follower->shifts[scene->edges[i].head];
    if (!follower->warp && !follows(follower, i)) {
      drawing->edges[i].needs_route = true;
    } else if ((follower->warp || ap_length(at_tail) + ap_length(at_head) > 0) &&
               drawing->edges[i].curve_count > 0) {
      ok = shift_curves(follower, i, at_tail, at_head);
    }
  }
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = ap_length(follower->shifts[i]) == 0 || ap_move_node(drawing, i, follower->shifts[i]);
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    scene->clusters[i].box = new_box_of(follower, i);
  }
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind != AP_LABEL_TITLE) {
      ap_shift_label(label, label->kind == AP_LABEL_NODE ? follower->shifts[label->owner]
                                                         : shift_of_edge_label(follower, label));
    } else if (label->owner != AP_NONE) {
      ap_carry_title(label, follower->change.before.scene.clusters[label->owner].box,
                     scene->clusters[label->owner].box);
    }
  }
  return ok && ap_seat_arrows(drawing);
}

static bool line_meets(const ap_edge *edge, const ap_ink_part *solid, double clearance) {
  ap_point corners[4];
  ap_shape shape;
  ap_shape_init(&shape, ap_ink_outline(solid, corners));
  ap_box near = ap_box_grown(solid->bounds, clearance);
  for (const ap_path *piece = edge->pieces; piece < edge->pieces + edge->piece_count; piece++) {
    for (size_t i = 0; i + 1 < piece->count; i++) {
      ap_path segment = {piece->points + i, 2};
      if (ap_boxes_meet(near, ap_path_bounds(segment)) && ap_overlaps(&shape, segment, clearance)) {
        return true;
      }
    }
  }
  return false;
}

static bool has_come_in_the_way(const follower_t *follower, size_t number,
                                const ap_ink_part *part) {
  const ap_drawing *drawing = follower->change.drawing;
  const ap_scene *before = &follower->change.before.scene;
  const ap_edge *edge = &drawing->scene.edges[number];
  if (part->kind == AP_OF_CLUSTER) {
    return !ap_cluster_holds_node(drawing, part->owner, edge->tail) &&
           !ap_cluster_holds_node(drawing, part->owner, edge->head) && line_meets(edge, part, 0) &&
           !line_meets(&before->edges[number],
                       &(ap_ink_part){.bounds = before->clusters[part->owner].box}, 0);
  }
  return part->kind == AP_OF_NODE && part->owner != edge->tail && part->owner != edge->head &&
         !(ap_are_alike(follower->shifts[part->owner], follower->shifts[edge->tail]) &&
           ap_are_alike(follower->shifts[part->owner], follower->shifts[edge->head])) &&
         line_meets(edge, part, CLEARANCE);
}

static bool check_edge(follower_t *follower, size_t number) {
  const ap_drawing *drawing = follower->change.drawing;
  ap_edge_detail *detail = &drawing->edges[number];
  size_t count = 0;
  const ap_ink_part *sections = ap_ink_of(drawing, AP_OF_EDGE, number, &count);
  for (size_t i = 0; i < count && !detail->needs_route; i++) {
    if (!ap_find_ink(drawing, ap_box_grown(sections[i].bounds, CLEARANCE), detail->layers, SIZE_MAX,
                     &follower->found)) {
      return false;
    }
    for (size_t k = 0; k < follower->found.count && !detail->needs_route; k++) {
      detail->needs_route =
          has_come_in_the_way(follower, number, ap_ink_at(drawing, follower->found.items[k]));
    }
  }
  return true;
}

bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups,
                     const ap_warp *warp) {
  follower_t follower = {.shifts = shifts, .groups = groups, .warp = warp};
  bool ok = ap_begin_change(&follower.change, drawing) && move_everything(&follower) &&
            (warp || ap_update_ink(drawing));
  for (size_t i = 0; ok && !warp && i < drawing->scene.edge_count; i++) {
    ok = check_edge(&follower, i);
  }
  if (!ok) {
    ap_undo_change(&follower.change);
  }
  ap_end_change(&follower.change);
  ap_arena_free(&follower.arena);
  free(follower.found.items);
  return ok;
}
