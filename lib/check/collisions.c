#include "check/collisions.h"

#include "check/labels/gaps.h"
#include "check/labels/owners.h"
#include "drawing/merged.h"
#include "drawing/scene.h"

/* The most pairs that one count tests: a few seconds' work. */
#define MAX_TESTS 200000000

typedef struct {
  const ap_drawing *drawing;
  ap_merged merged;
  ap_ids found;
  size_t tests;
  ap_collision_counts counts;
  ap_collision_visitor *visit;
  void *context;
} collision_count_t;

/* The kind of collision between the two, or AP_COLLISION_KINDS if the pair is not counted here. */
static ap_collision_kind kind_of(const collision_count_t *census, const ap_ink_part *subject,
                                 const ap_ink_part *other) {
  static const ap_collision_kind of_label[] = {AP_LABEL_ON_NODE, AP_LABEL_ON_EDGE,
                                               AP_LABEL_ON_ARROW, AP_LABEL_ON_LABEL};
  const ap_drawing *drawing = census->drawing;
  const ap_scene *scene = &drawing->scene;
  if (other->kind == AP_OF_CLUSTER ||
      (subject->kind == other->kind && subject->owner >= other->owner) ||
      (other->kind == AP_OF_ARROW && ap_is_duplicate(scene, &census->merged, other->owner))) {
    return AP_COLLISION_KINDS;
  }
  if (subject->kind == AP_OF_LABEL) {
    bool merged =
        other->kind == AP_OF_LABEL && ap_are_merged_labels(drawing, subject->owner, other->owner);
    return merged ? AP_COLLISION_KINDS : of_label[other->kind];
  }
  size_t own = scene->arrows[subject->owner].edge;
  const ap_edge *edge = &scene->edges[own];
  if (other->kind == AP_OF_NODE && other->owner != edge->tail && other->owner != edge->head) {
    return AP_ARROW_NODE;
  }
  if (other->kind == AP_OF_EDGE && other->owner != own &&
      !ap_shares_arrow(&census->merged, subject->owner, other->owner) &&
      !ap_are_two_way(drawing, own, other->owner)) {
    return AP_ARROW_EDGE;
  }
  bool apart = other->kind == AP_OF_ARROW &&
               (!ap_is_merged(&census->merged, subject->owner) ||
                census->merged.of_arrow[subject->owner] != census->merged.of_arrow[other->owner]);
  return apart ? AP_ARROW_ARROW : AP_COLLISION_KINDS;
}

bool ap_overlaps_ink(const ap_shape *shape, ap_box region, const ap_ink_part *part,
                     double clearance) {
  if (part->kind != AP_OF_EDGE) {
    ap_point corners[4];
    return ap_overlaps(shape, ap_ink_outline(part, corners), clearance);
  }
  region = ap_box_grown(region, part->pen);
  for (const ap_point *ends = part->path.points; ends + 1 < part->path.points + part->path.count;
       ends++) {
    if (ap_boxes_meet(region, ap_segment_box(ends[0], ends[1])) &&
        ap_overlaps(shape, (ap_path){ends, 2}, clearance)) {
      return true;
    }
  }
  return false;
}

/* Whether the two are a label and its own edge, which leaves the letters alone. */
static bool only_grazes(const ap_drawing *drawing, const ap_ink_part *subject,
                        const ap_ink_part *other) {
  if (subject->kind != AP_OF_LABEL || other->kind != AP_OF_EDGE) {
    return false;
  }
  const ap_label *label = &drawing->scene.labels[subject->owner];
  double ink = ap_own_ink(drawing, subject->owner, other->pen);
  return ap_is_edge_label(label) && label->owner == other->owner &&
         ap_gap_to_part(ap_letters_in(label->box), other, ink) >= ink;
}

static ap_status count_against(collision_count_t *census, ap_owner_kind of, size_t owner) {
  const ap_drawing *drawing = census->drawing;
  size_t parts = 0;
  const ap_ink_part *subject = ap_ink_of(drawing, of, owner, &parts);
  if (parts == 0) {
    return AP_OK;
  }
  ap_point corners[4];
  ap_shape shape;
  ap_shape_init(&shape, ap_ink_outline(subject, corners));
  ap_box region = ap_box_grown(subject->bounds, subject->pen);
  if (!ap_find_ink(drawing, region, subject->layers, SIZE_MAX, &census->found)) {
    return AP_NO_MEMORY;
  }
  ap_start_visits(drawing);
  census->tests += census->found.count;
  double reach = ap_ink(subject->pen) - (of == AP_OF_LABEL ? AP_LABEL_TOUCH : AP_ARROW_TOUCH);
  for (size_t i = 0; i < census->found.count; i++) {
    const ap_ink_part *other = ap_ink_at(drawing, census->found.items[i]);
    ap_collision_kind kind = kind_of(census, subject, other);
    if (kind != AP_COLLISION_KINDS &&
        ap_overlaps_ink(&shape, region, other, reach + ap_ink(other->pen)) &&
        !only_grazes(drawing, subject, other) &&
        ap_is_first_visit(drawing, other->kind, other->owner)) {
      census->counts.of[kind]++;
      if (census->visit) {
        census->visit(census->context, (ap_collision){kind, owner, other->owner});
      }
    }
  }
  return census->tests > MAX_TESTS ? AP_TOO_LARGE : AP_OK;
}

static ap_status list(ap_drawing *drawing, bool with_arrows, ap_collision_counts *counts,
                      ap_collision_visitor *visit, void *context) {
  const ap_scene *scene = &drawing->scene;
  collision_count_t census = {drawing, .visit = visit, .context = context};
  ap_status status =
      ap_update_ink(drawing) && ap_find_merged(drawing, &census.merged) ? AP_OK : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && with_arrows && i < scene->arrow_count; i++) {
    status =
        ap_is_duplicate(scene, &census.merged, i) ? AP_OK : count_against(&census, AP_OF_ARROW, i);
  }
  for (size_t i = 0; status == AP_OK && i < scene->label_count; i++) {
    status = count_against(&census, AP_OF_LABEL, i);
  }
  if (status == AP_OK) {
    *counts = census.counts;
  }
  ap_merged_free(&census.merged);
  free(census.found.items);
  return status;
}

ap_status ap_list_collisions(ap_drawing *drawing, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context) {
  return list(drawing, true, counts, visit, context);
}

ap_status ap_list_label_collisions(ap_drawing *drawing, ap_collision_counts *counts,
                                   ap_collision_visitor *visit, void *context) {
  return list(drawing, false, counts, visit, context);
}

ap_status ap_find_collisions(const ap_scene *scene, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_status status = ap_scene_check(scene);
  status = status == AP_OK ? ap_list_collisions(&drawing, counts, visit, context) : status;
  ap_free_ink(&drawing);
  return status;
}
