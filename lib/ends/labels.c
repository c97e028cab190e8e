#include "ends/labels.h"

#include "check/labels/owners.h"
#include "ends/lines.h"
#include "geometry/overlap.h"

/* A label this many points from a line reads as that line's. Its own edge may go so far from it,
 * and no other edge may come so near. */
#define BESIDE 4.0
/* A line that moves less than this many points has only been traced anew. */
#define UNMOVED (3 * AP_FLATNESS)

static double distance_to_owner(const ap_scene *scene, const ap_label *label) {
  const ap_edge *edge = ap_has_route(scene, label) ? &scene->edges[label->owner] : NULL;
  double least = edge ? AP_LABEL_CLAIM : 0;
  for (size_t i = 0; edge && i < edge->piece_count; i++) {
    least = ap_min(least, ap_distance_to_line(label->box, edge->pieces[i]));
  }
  return least;
}

/* Finds whether an edge other than the label's own is within `radius`. False if memory ran out. */
static bool find_rival(ap_editor *editor, size_t number, double radius, bool *rivalled) {
  const ap_label *label = &editor->drawing->scene.labels[number];
  ap_ids *found = &editor->found_by_label;
  bool ok = ap_find_end_obstacles(&editor->surroundings, ap_box_grown(label->box, radius),
                                  editor->drawing->labels[number].layers, found);
  *rivalled = false;
  for (size_t i = 0; ok && !*rivalled && i < found->count; i++) {
    const ap_end_obstacle *other = &editor->surroundings.obstacles.items[found->items[i]];
    *rivalled = other->kind == AP_NEAR_EDGE && other->owner != label->owner &&
                ap_distance_to_line(label->box, other->line) < radius;
  }
  return ok;
}

bool ap_claims_label(const ap_editor *editor, size_t number) {
  const ap_scene *scene = &editor->drawing->scene;
  const ap_label *label = &scene->labels[number];
  ap_path before = ap_path_of(&editor->bend.before);
  ap_path after = ap_path_of(&editor->bend.after);
  double gap = ap_distance_to_line(label->box, after);
  if (gap == 0) {
    ap_point corners[4];
    ap_box_corners(label->box, corners);
    return ap_encroaches(before, after, (ap_path){corners, 4}, 0);
  }
  return gap < AP_LABEL_CLAIM && gap < ap_distance_to_line(label->box, before) - UNMOVED &&
         gap < ap_max(BESIDE, distance_to_owner(scene, label));
}

/* How deep the line cuts into the box, or the negative of its distance. */
static double depth_in(ap_box box, ap_path line) {
  double depth = -ap_distance_to_line(box, line);
  for (size_t i = 0; depth >= 0 && i + 1 < line.count; i++) {
    depth = ap_max(depth, -ap_box_gap(box, (ap_path){line.points + i, 2}, 0));
  }
  return depth;
}

bool ap_leaves_own_label(ap_editor *editor, size_t number, bool *spoils) {
  const ap_label *label = &editor->drawing->scene.labels[number];
  const ap_edge *original = ap_original_edge(editor, label->owner);
  double was = -INFINITY;
  for (size_t i = 0; i < original->piece_count; i++) {
    was = ap_max(was, depth_in(label->box, original->pieces[i]));
  }
  double now = depth_in(label->box, ap_path_of(&editor->bend.line));
  bool elsewhere = original->piece_count > 1 && /* It is beside another piece of the edge. */
                   depth_in(label->box, ap_path_of(&editor->bend.before)) < was - UNMOVED;
  *spoils = now > ap_max(0, was) + UNMOVED;
  if (elsewhere || now >= ap_min(was, 0) - UNMOVED) {
    return true;
  }
  *spoils = -now > BESIDE;
  return *spoils || find_rival(editor, number, -now, spoils);
}
