#include "check/collisions.h"

#include "drawing/merged.h"
#include "drawing/obstacles.h"
#include "drawing/scene.h"

/* The most pairs that one count tests: a few seconds' work. */
#define MAX_TESTS 200000000

typedef struct {
  const ap_drawing *drawing;
  ap_merged merged;
  ap_obstacles obstacles;
  ap_ids found;
  uint32_t *seen; /* by key: the last round in which that owner was counted */
  uint32_t round;
  size_t tests;
  ap_collision_counts counts;
  ap_collision_visitor *visit;
  void *context;
} collision_count_t;

/* The kind of collision between the two, or AP_COLLISION_KINDS if the pair is not counted here. */
static ap_collision_kind kind_of(const collision_count_t *census, const ap_obstacle *subject,
                                 const ap_obstacle *other) {
  static const ap_collision_kind of_label[] = {AP_LABEL_ON_NODE, AP_LABEL_ON_EDGE,
                                               AP_LABEL_ON_ARROW, AP_LABEL_ON_LABEL};
  const ap_drawing *drawing = census->drawing;
  const ap_scene *scene = &drawing->scene;
  if ((subject->kind == other->kind && subject->owner >= other->owner) ||
      (other->kind == AP_OF_ARROW && ap_is_duplicate(scene, &census->merged, other->owner)) ||
      !(ap_layers_of(drawing, subject->kind, subject->owner) &
        ap_layers_of(drawing, other->kind, other->owner))) {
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
      !ap_shares_arrow(&census->merged, subject->owner, other->owner)) {
    return AP_ARROW_EDGE;
  }
  bool apart = other->kind == AP_OF_ARROW &&
               (!ap_is_merged(&census->merged, subject->owner) ||
                census->merged.of_arrow[subject->owner] != census->merged.of_arrow[other->owner]);
  return apart ? AP_ARROW_ARROW : AP_COLLISION_KINDS;
}

/* Whether the two are a label and its own edge, which leaves the letters alone. */
static bool only_grazes(const ap_drawing *drawing, const ap_obstacle *subject,
                        const ap_obstacle *other) {
  if (subject->kind != AP_OF_LABEL || other->kind != AP_OF_EDGE) {
    return false;
  }
  const ap_label *label = &drawing->scene.labels[subject->owner];
  double ink = ap_own_ink(drawing, subject->owner, other->pen);
  return ap_is_edge_label(label) && label->owner == other->owner &&
         (ink > 0 ? ap_box_distance(ap_letters_in(label->box), other->convex) >= ink
                  : ap_box_gap(ap_letters_in(label->box), other->convex, 1) >= 0);
}

static ap_status count_against(collision_count_t *census, const ap_obstacle *subject) {
  ap_shape shape;
  ap_shape_init(&shape, subject->convex);
  ap_box box = ap_box_grown(ap_path_bounds(subject->convex), subject->pen);
  if (!ap_index_find(&census->obstacles.index, box, &census->found)) {
    return AP_NO_MEMORY;
  }
  census->round++;
  census->tests += census->found.count;
  double touch = subject->kind == AP_OF_LABEL ? AP_LABEL_TOUCH : AP_ARROW_TOUCH;
  for (size_t i = 0; i < census->found.count; i++) {
    const ap_obstacle *other = &census->obstacles.parts.items[census->found.items[i]];
    ap_collision_kind kind = kind_of(census, subject, other);
    if (kind == AP_COLLISION_KINDS || census->seen[other->key] == census->round ||
        !ap_overlaps(&shape, other->convex, ap_ink(subject->pen) + ap_ink(other->pen) - touch) ||
        only_grazes(census->drawing, subject, other)) {
      continue;
    }
    census->seen[other->key] = census->round;
    census->counts.of[kind]++;
    if (census->visit) {
      census->visit(census->context, (ap_collision){kind, subject->owner, other->owner});
    }
  }
  return census->tests > MAX_TESTS ? AP_TOO_LARGE : AP_OK;
}

/* For labels alone, most of a large drawing's edges need not be indexed. */
static ap_status gather_near_labels(collision_count_t *census) {
  const ap_scene *scene = &census->drawing->scene;
  ap_index zones = {0};
  bool ok = true;
  for (uint32_t i = 0; ok && scene->edge_count > 0 && i < scene->label_count; i++) {
    ok = scene->labels[i].hidden || ap_index_add(&zones, scene->labels[i].box, i);
  }
  ap_status status =
      ok && ap_index_pack(&zones)
          ? ap_obstacles_init(&census->obstacles, scene,
                              (ap_obstacle_choice){.zones = &zones, .drawing = census->drawing})
          : AP_NO_MEMORY;
  ap_index_free(&zones);
  return status;
}

static ap_status take(collision_count_t census, bool with_arrows, ap_collision_counts *counts) {
  const ap_scene *scene = &census.drawing->scene;
  ap_status status = ap_scene_check(scene);
  if (status == AP_OK && !ap_find_merged(census.drawing, &census.merged)) {
    status = AP_NO_MEMORY;
  }
  if (status == AP_OK) {
    ap_obstacle_choice all = {.drawing = census.drawing};
    status = with_arrows ? ap_obstacles_init(&census.obstacles, scene, all)
                         : gather_near_labels(&census);
  }
  census.seen = ap_new(census.obstacles.key_count, sizeof *census.seen);
  if (!census.seen) {
    status = AP_NO_MEMORY;
  }
  for (size_t i = 0; status == AP_OK && i < census.obstacles.parts.count; i++) {
    const ap_obstacle *part = &census.obstacles.parts.items[i];
    if (part->kind == AP_OF_LABEL || (with_arrows && part->kind == AP_OF_ARROW &&
                                      !ap_is_duplicate(scene, &census.merged, part->owner))) {
      status = count_against(&census, part);
    }
  }
  if (status == AP_OK) {
    *counts = census.counts;
  }
  ap_merged_free(&census.merged);
  free(census.seen);
  free(census.found.items);
  ap_obstacles_free(&census.obstacles);
  return status;
}

ap_status ap_list_collisions(const ap_drawing *drawing, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context) {
  return take((collision_count_t){.drawing = drawing, .visit = visit, .context = context}, true,
              counts);
}

ap_status ap_list_label_collisions(const ap_drawing *drawing, ap_collision_counts *counts,
                                   ap_collision_visitor *visit, void *context) {
  return take((collision_count_t){.drawing = drawing, .visit = visit, .context = context}, false,
              counts);
}

ap_status ap_find_collisions(const ap_scene *scene, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context) {
  ap_drawing drawing = ap_drawing_of(scene);
  return ap_list_collisions(&drawing, counts, visit, context);
}
