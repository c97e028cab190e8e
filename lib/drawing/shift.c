#include "drawing/shift.h"

#include "drawing/change.h"
#include "drawing/clusters.h"
#include "drawing/ink.h"
#include "geometry/curve.h"
#include "geometry/overlap.h"
#include "geometry/sort.h"

/* An edge meets a node that comes within this many points of it. */
#define CLEARANCE 3.0
/* An edge is bent if its ends' shifts differ by at most this share of its span. */
#define MAX_STRAIN 0.2

/* How the plane stretches along the flow: by the shifts of the sides of the nodes and clusters, and
 * evenly between those. It has no levels unless the shifts only open gaps. */
typedef struct {
  ap_point flow;
  double *levels, *shifts;
  size_t count;
} stretch_t;

/* How the points of one edge move: from one shift over into the other, and then by the stretch. */
typedef struct {
  ap_point at_tail, at_head;
  const stretch_t *stretch; /* or NULL */
  bool follows;
} edge_motion_t;

typedef struct {
  ap_change change;
  const ap_point *shifts;
  const ap_group *groups;
  stretch_t stretch;
  ap_ids found; /* scratch */
} follower_t;

static ap_point stretch_at(const stretch_t *stretch, ap_point point) {
  double level = ap_dot(point, stretch->flow);
  size_t next = ap_count_up_to(stretch->levels, stretch->count, level);
  size_t low = next > 0 ? next - 1 : 0;
  size_t high = next < stretch->count ? next : low;
  double share =
      low == high ? 0
                  : (level - stretch->levels[low]) / (stretch->levels[high] - stretch->levels[low]);
  return ap_scale(stretch->flow,
                  stretch->shifts[low] + share * (stretch->shifts[high] - stretch->shifts[low]));
}

/* An arrowhead moves whole, with its tip. */
static ap_point stretch_at_joint(const stretch_t *stretch, const ap_curve *curve, size_t joint) {
  bool at_end = joint == 0 || joint + 1 == curve->controls.count;
  return stretch_at(stretch, at_end ? curve->tips[joint > 0] : curve->controls.points[joint]);
}

/* The handles of a spline go with their joints, which so stay smooth. Others stay on the line. */
static ap_point stretch_at_control(const stretch_t *stretch, const ap_curve *curve, size_t index,
                                   bool spline) {
  size_t joint = (spline ? index + 1 : index) / 3 * 3;
  ap_point shift = stretch_at_joint(stretch, curve, joint);
  return spline || joint == index ? shift
                                  : ap_lerp(shift, stretch_at_joint(stretch, curve, joint + 3),
                                            (double)(index - joint) / 3);
}

static void move_curve(ap_curve *curve, ap_point *points, const edge_motion_t *motion,
                       bool spline) {
  const ap_point *old = curve->controls.points;
  size_t count = curve->controls.count;
  double length = ap_max(ap_path_length(curve->controls), AP_ALIKE);
  double along = 0;
  for (size_t i = 0; i < count; i++) {
    along += i > 0 ? ap_distance(old[i - 1], old[i]) : 0;
    points[i] = ap_add(old[i], ap_lerp(motion->at_tail, motion->at_head, along / length));
    if (motion->stretch) {
      points[i] = ap_add(points[i], stretch_at_control(motion->stretch, curve, i, spline));
    }
  }
  curve->controls.points = points;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = ap_add(curve->tips[end], end == AP_HEAD ? motion->at_head : motion->at_tail);
    curve->tips[end] =
        motion->stretch ? ap_add(tip, stretch_at(motion->stretch, curve->tips[end])) : tip;
  }
}

static bool move_curves(ap_drawing *drawing, size_t edge, const edge_motion_t *motion) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  size_t total = 0;
  for (size_t i = 0; i < detail->curve_count; i++) {
    total += detail->curves[i].controls.count;
  }
  ap_curve *curves = ap_new(detail->curve_count, sizeof *curves);
  ap_point *points = ap_new(total, sizeof *points);
  bool ok = curves && points;
  for (size_t i = 0, used = 0; ok && i < detail->curve_count; i++) {
    curves[i] = detail->curves[i];
    move_curve(&curves[i], points + used, motion,
               drawing->routing == AP_SPLINES || drawing->routing == AP_ARCS);
    used += curves[i].controls.count;
  }
  ok = ok && ap_set_curves(drawing, edge, curves, detail->curve_count);
  free(curves);
  free(points);
  return ok;
}

bool ap_shift_curves(ap_drawing *drawing, size_t edge, ap_point at_tail, ap_point at_head) {
  return move_curves(drawing, edge, &(edge_motion_t){.at_tail = at_tail, .at_head = at_head});
}

static ap_box new_box_of(const follower_t *follower, size_t cluster) {
  ap_box box = follower->groups[cluster].box;
  return ap_box_is_empty(box) ? follower->change.before.scene.clusters[cluster].box : box;
}

/* Corners are numbered two to each node, and then two to each cluster. */
static ap_point corner_of(const follower_t *follower, size_t number, bool moved) {
  const ap_drawing *before = &follower->change.before;
  size_t nodes = before->scene.node_count;
  size_t item = number / 2;
  ap_box box = item < nodes ? before->nodes[item].box : before->scene.clusters[item - nodes].box;
  if (moved) {
    box = item < nodes ? ap_box_moved(box, follower->shifts[item])
                       : new_box_of(follower, item - nodes);
  }
  return number % 2 ? box.max : box.min;
}

static bool find_stretch(follower_t *follower) {
  const ap_drawing *before = &follower->change.before;
  size_t count = ap_length(before->flow) > 0
                     ? 2 * (before->scene.node_count + before->scene.cluster_count)
                     : 0;
  stretch_t *stretch = &follower->stretch;
  *stretch = (stretch_t){before->flow, ap_new(count, sizeof(double)), ap_new(count, sizeof(double)),
                         count};
  ap_keyed *order = ap_new(count, sizeof *order);
  bool ok = order && stretch->levels && stretch->shifts;
  for (size_t i = 0; ok && i < count; i++) {
    order[i] = (ap_keyed){ap_dot(corner_of(follower, i, false), before->flow), i};
  }
  ap_sort_keyed(order, ok ? count : 0);
  for (size_t i = 0; ok && i < stretch->count; i++) {
    stretch->levels[i] = order[i].key;
    stretch->shifts[i] =
        ap_dot(corner_of(follower, order[i].id, true), before->flow) - order[i].key;
    bool opens = i == 0 || stretch->shifts[i] >= stretch->shifts[i - 1] - AP_ALIKE;
    stretch->count = opens ? count : 0;
  }
  free(order);
  return ok;
}

static bool moves_whole(const follower_t *follower, size_t cluster, ap_point shift) {
  ap_box before = follower->change.before.scene.clusters[cluster].box;
  ap_box after = new_box_of(follower, cluster);
  return ap_are_alike(ap_sub(after.min, before.min), shift) &&
         ap_are_alike(ap_sub(after.max, before.max), shift);
}

/* dot's detours save crossings that a shortest route would make, so they are worth bending. */
static edge_motion_t motion_of(const follower_t *follower, size_t number) {
  const ap_drawing *before = &follower->change.before;
  const ap_edge_detail *detail = &before->edges[number];
  const ap_edge *edge = &before->scene.edges[number];
  const ap_point shifts[AP_ENDS] = {follower->shifts[edge->tail], follower->shifts[edge->head]};
  edge_motion_t motion = {shifts[AP_TAIL], shifts[AP_HEAD], NULL, true};
  if (detail->curve_count == 0) {
    return motion;
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t cluster = detail->ends[end].cluster;
    motion.follows &= cluster == AP_NONE || moves_whole(follower, cluster, shifts[end]);
  }
  ap_point strain = ap_sub(motion.at_head, motion.at_tail);
  if (ap_length(strain) <= AP_ALIKE) {
    return motion;
  }
  if (follower->stretch.count > 0 && before->routing != AP_LINES &&
      fabs(ap_cross(strain, before->flow)) <= AP_ALIKE) {
    ap_point across =
        ap_sub(motion.at_tail, ap_scale(before->flow, ap_dot(motion.at_tail, before->flow)));
    return (edge_motion_t){across, across, &follower->stretch, motion.follows};
  }
  const ap_point *tips = detail->curves[0].tips;
  motion.follows &= ap_length(before->flow) > 0 && before->routing != AP_ORTHOGONAL &&
                    detail->curve_count == 1 &&
                    ap_length(strain) <= MAX_STRAIN * ap_distance(tips[AP_TAIL], tips[AP_HEAD]);
  return motion;
}

/* A label stays with its edge's curves, even stale ones: the router learns its angle from them. */
static ap_point shift_of_edge_label(const follower_t *follower, const ap_label *label) {
  edge_motion_t motion = motion_of(follower, label->owner);
  const ap_edge *edge = &follower->change.before.scene.edges[label->owner];
  if (!motion.follows || ap_is_end_label(label)) {
    return motion.follows ? follower->shifts[label->kind == AP_LABEL_HEAD ? edge->head : edge->tail]
                          : (ap_point){0, 0};
  }
  double share = 0.5;
  if (edge->piece_count > 0) {
    ap_path_distance(edge->pieces[0], ap_box_centre(label->box), &share);
    share /= ap_max(ap_path_length(edge->pieces[0]), AP_ALIKE);
  }
  ap_point shift = ap_lerp(motion.at_tail, motion.at_head, share);
  return motion.stretch ? ap_add(shift, stretch_at(motion.stretch, ap_box_centre(label->box)))
                        : shift;
}

static bool move_everything(const follower_t *follower) {
  ap_drawing *drawing = follower->change.drawing;
  ap_scene *scene = &drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = ap_length(follower->shifts[i]) == 0 || ap_move_node(drawing, i, follower->shifts[i]);
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    scene->clusters[i].box = new_box_of(follower, i);
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    edge_motion_t motion = motion_of(follower, i);
    bool moves = motion.stretch || ap_length(motion.at_tail) + ap_length(motion.at_head) > 0;
    drawing->edges[i].needs_route |= !motion.follows;
    ok = !motion.follows || !moves || drawing->edges[i].curve_count == 0 ||
         move_curves(drawing, i, &motion);
  }
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind != AP_LABEL_TITLE) {
      ap_shift_label(label, label->kind == AP_LABEL_NODE ? follower->shifts[label->owner]
                                                         : shift_of_edge_label(follower, label));
    }
  }
  return ok && ap_seat_arrows(drawing);
}

static bool line_meets(const ap_edge *edge, const ap_ink_part *solid, double clearance) {
  ap_point corners[4];
  ap_shape shape;
  ap_box_corners(solid->bounds, corners);
  ap_shape_init(&shape, solid->path.count > 0 ? solid->path : (ap_path){corners, 4});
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

bool ap_follow_nodes(ap_drawing *drawing, const ap_point *shifts, const ap_group *groups) {
  follower_t follower = {.shifts = shifts, .groups = groups};
  bool ok = ap_begin_change(&follower.change, drawing) && find_stretch(&follower) &&
            move_everything(&follower) && ap_update_ink(drawing);
  for (size_t i = 0; ok && i < drawing->scene.edge_count; i++) {
    ok = check_edge(&follower, i);
  }
  if (!ok) {
    ap_undo_change(&follower.change);
  }
  ap_end_change(&follower.change);
  free(follower.stretch.levels);
  free(follower.stretch.shifts);
  free(follower.found.items);
  return ok;
}
