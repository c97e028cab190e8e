#include "edit/transfer.h"

#include "drawing/clusters.h"
#include "geometry/curve.h"
#include "geometry/overlap.h"

/* Handles that turn by less than this many radians at a joint make it a smooth one. */
#define SMOOTH 0.1
/* Points by which stretching may take a curve aside, beyond the shifts of its ends. */
#define MAX_BULGE 20.0

static ap_point shift_of(const ap_drawing *drawing, const ap_edits *edits, size_t node) {
  return ap_sub(edits->layout.bodies[node].centre, drawing->scene.nodes[node].centre);
}

static bool moves_whole(ap_box before, ap_box after, ap_point shift) {
  return ap_are_alike(ap_sub(after.min, before.min), shift) &&
         ap_are_alike(ap_sub(after.max, before.max), shift);
}

/* Stretching kinks a chain, so each joint that was smooth goes back in line with its handles. */
static void smooth_joints(const ap_point *old, ap_point *points, size_t count) {
  for (size_t i = 3; i + 1 < count; i += 3) {
    ap_point in = ap_sub(old[i], old[i - 1]);
    ap_point out = ap_sub(old[i + 1], old[i]);
    if (fabs(ap_cross(in, out)) < SMOOTH * ap_dot(in, out)) {
      points[i] =
          ap_lerp(points[i - 1], points[i + 1], ap_length(in) / (ap_length(in) + ap_length(out)));
    }
  }
}

static bool stretch_curve(const ap_sketch *sketch, ap_drawing *drawing, size_t edge) {
  const ap_sketch_edge *sketched = &sketch->edges[edge];
  ap_curve curve = drawing->edges[edge].curves[0];
  ap_point *points = ap_new(sketched->count, sizeof *points);
  if (!points) {
    return false;
  }
  for (size_t i = 0; i < sketched->count; i++) {
    points[i] = ap_out_of_sketch(sketch->points[sketched->first + i], sketch->edits->flow);
  }
  smooth_joints(curve.controls.points, points, sketched->count);
  curve.controls.points = points;
  curve.tips[AP_TAIL] = points[0];
  curve.tips[AP_HEAD] = points[sketched->count - 1];
  bool ok = ap_set_curves(drawing, edge, &curve, 1);
  free(points);
  return ok;
}

/* How far the sketch has moved one of an edge's control points. */
static ap_point shift_of_point(const ap_sketch *sketch, const ap_drawing *drawing, size_t edge,
                               size_t index) {
  const ap_sketch_edge *sketched = &sketch->edges[edge];
  const ap_curve *curve = &drawing->edges[edge].curves[0];
  ap_point old = index == 0                     ? curve->tips[AP_TAIL]
                 : index + 1 == sketched->count ? curve->tips[AP_HEAD]
                                                : curve->controls.points[index];
  return ap_sub(ap_out_of_sketch(sketch->points[sketched->first + index], sketch->edits->flow),
                old);
}

typedef enum { GOES_WHOLE, STRETCHES, STAYS_BEHIND } following_t;

/* A long curve keeps its way among the nodes. One that is short, or would bulge, is drawn anew. */
static following_t following_of(const ap_sketch *sketch, const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  const ap_sketch_edge *sketched = &sketch->edges[edge];
  ap_point shifts[AP_ENDS];
  bool attached = !detail->needs_route && (sketched->count > 0 || detail->curve_count != 1);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t cluster = detail->ends[end].cluster;
    shifts[end] = shift_of(drawing, sketch->edits, sketched->nodes[end]);
    attached &=
        cluster == AP_NONE || moves_whole(drawing->scene.clusters[cluster].box,
                                          sketch->edits->layout.groups[cluster].box, shifts[end]);
  }
  if (!attached || ap_are_alike(shifts[AP_TAIL], shifts[AP_HEAD])) {
    return attached ? GOES_WHOLE : STAYS_BEHIND;
  }
  bool elastic = drawing->routing == AP_SPLINES && sketched->count > 4;
  for (size_t i = 0; elastic && i < sketched->count; i++) {
    ap_point even =
        ap_lerp(shifts[AP_TAIL], shifts[AP_HEAD], (double)i / (double)(sketched->count - 1));
    ap_point extra = ap_sub(shift_of_point(sketch, drawing, edge, i), even);
    elastic = fabs(ap_into_sketch(extra, sketch->edits->flow).x) <= MAX_BULGE;
  }
  return elastic ? STRETCHES : STAYS_BEHIND;
}

/* A label on an edge that stretches goes with the nearest of its control points. */
static ap_point shift_of_label(const ap_sketch *sketch, const ap_drawing *drawing,
                               const ap_label *label) {
  size_t edge = label->owner;
  following_t following = following_of(sketch, drawing, edge);
  if (following != STRETCHES) {
    return following == GOES_WHOLE
               ? shift_of(drawing, sketch->edits, drawing->scene.edges[edge].tail)
               : (ap_point){0, 0};
  }
  ap_path controls = drawing->edges[edge].curves[0].controls;
  ap_point centre = ap_box_centre(label->box);
  size_t nearest = label->kind == AP_LABEL_HEAD ? controls.count - 1 : 0;
  bool at_end = label->kind == AP_LABEL_HEAD || label->kind == AP_LABEL_TAIL;
  for (size_t i = 0; !at_end && i < controls.count; i++) {
    bool nearer =
        ap_distance(controls.points[i], centre) < ap_distance(controls.points[nearest], centre);
    nearest = nearer ? i : nearest;
  }
  return shift_of_point(sketch, drawing, edge, nearest);
}

static void move_label(ap_label *label, ap_point shift) {
  if (!ap_are_alike(shift, (ap_point){0, 0})) {
    ap_shift_label(label, shift);
  }
}

static bool move_edges(const ap_sketch *sketch, ap_drawing *drawing) {
  ap_scene *scene = &drawing->scene;
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (ap_is_edge_label(label)) {
      move_label(label, shift_of_label(sketch, drawing, label));
    }
  }
  bool ok = true;
  for (size_t i = 0; i < scene->edge_count; i++) {
    following_t following = following_of(sketch, drawing, i);
    ap_point shift = shift_of(drawing, sketch->edits, scene->edges[i].tail);
    if (following == STRETCHES) {
      ok &= stretch_curve(sketch, drawing, i);
    } else if (following == GOES_WHOLE && !ap_are_alike(shift, (ap_point){0, 0})) {
      ok &= ap_shift_curves(drawing, i, shift, shift);
    }
    drawing->edges[i].needs_route |=
        !ok || (following == STAYS_BEHIND && drawing->edges[i].curve_count > 0);
  }
  return ok;
}

bool ap_carry_edges(ap_drawing *drawing, const ap_edits *edits) {
  ap_scene *scene = &drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ap_edge_detail *detail = &drawing->edges[i];
    ap_point shift = shift_of(drawing, edits, scene->edges[i].tail);
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      size_t cluster = detail->ends[end].cluster;
      detail->needs_route |=
          cluster != AP_NONE && detail->curve_count > 0 &&
          !moves_whole(scene->clusters[cluster].box, edits->layout.groups[cluster].box, shift);
    }
    ok = detail->needs_route || ap_are_alike(shift, (ap_point){0, 0}) ||
         ap_shift_curves(drawing, i, shift, shift);
  }
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (ap_is_edge_label(label) && !drawing->edges[label->owner].needs_route) {
      move_label(label, shift_of(drawing, edits, scene->edges[label->owner].tail));
    }
  }
  return ok;
}

static bool crosses_box(const ap_edge *edge, ap_box box) {
  for (const ap_path *piece = edge->pieces; piece < edge->pieces + edge->piece_count; piece++) {
    for (size_t i = 0; i + 1 < piece->count; i++) {
      ap_path segment = {piece->points + i, 2};
      if (ap_boxes_meet(box, ap_path_bounds(segment)) && ap_box_gap(box, segment, 0) < 0) {
        return true;
      }
    }
  }
  return false;
}

/* An edge needs a route if a cluster that holds neither of its ends has grown over it. */
static void move_cluster(ap_drawing *drawing, size_t cluster, ap_box box) {
  ap_scene *scene = &drawing->scene;
  ap_box old = scene->clusters[cluster].box;
  if (ap_box_is_empty(box) || moves_whole(old, box, (ap_point){0, 0})) {
    return;
  }
  bool resized = !moves_whole(old, box, ap_sub(box.min, old.min));
  for (size_t i = 0; resized && i < scene->edge_count; i++) {
    const ap_edge *edge = &scene->edges[i];
    ap_edge_detail *detail = &drawing->edges[i];
    detail->needs_route |=
        detail->ends[AP_TAIL].cluster == cluster || detail->ends[AP_HEAD].cluster == cluster ||
        (!detail->needs_route && !ap_cluster_holds_node(drawing, cluster, edge->tail) &&
         !ap_cluster_holds_node(drawing, cluster, edge->head) && crosses_box(edge, box) &&
         (detail->changed || !crosses_box(edge, old)));
  }
  scene->clusters[cluster].box = box;
}

bool ap_transfer_layout(ap_drawing *drawing, ap_edits *edits) {
  ap_scene *scene = &drawing->scene;
  for (ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind == AP_LABEL_NODE) {
      move_label(label, shift_of(drawing, edits, label->owner));
    }
  }
  bool ok = true;
  for (size_t i = 0; i < scene->node_count; i++) {
    ap_point shift = shift_of(drawing, edits, i);
    if (!ap_are_alike(shift, (ap_point){0, 0})) {
      edits->nodes[i].disturbed = true;
      ok &= ap_move_node(drawing, i, shift);
    }
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    move_cluster(drawing, i, edits->layout.groups[i].box);
  }
  return ok;
}

bool ap_transfer_sketch(const ap_sketch *sketch, ap_drawing *drawing, ap_edits *edits) {
  for (size_t i = 0; i < sketch->item_count; i++) {
    const ap_item *item = &sketch->items[i];
    if (i < sketch->node_count) {
      edits->layout.bodies[i].centre = ap_out_of_sketch(item->centre, edits->flow);
      edits->nodes[i].placement = item->placement;
      edits->nodes[i].changed = false;
    } else {
      edits->layout.groups[i - sketch->node_count].box =
          ap_is_placed(sketch, i) ? ap_box_out_of_sketch(item->box, edits->flow) : ap_box_empty();
      edits->clusters[i - sketch->node_count] = (ap_cluster_edit){0};
    }
  }
  for (size_t i = 0; i < sketch->edge_count; i++) {
    edits->edges[i].added = edits->edges[i].relabelled = false;
  }
  bool moved = move_edges(sketch, drawing);
  return ap_transfer_layout(drawing, edits) && moved;
}
