/* Arrowheads and labels, each making way for the other. */
#include "tidy/tidy.h"

#include "arrows/stage.h"
#include "check/collisions.h"
#include "drawing/scene.h"
#include "labels/stage.h"

#include <string.h>

/* The least weight there is: freeing a label never justifies a collision. */
#define YIELDING_WEIGHT 0.001

typedef struct {
  ap_drawing *drawing;
  const ap_tidy_options *options;
  ap_label_stage labels;
  ap_tidy_result result;
  bool *leaving;  /* by label: it is about to move, so arrowheads may take its position */
  bool *yielding; /* by arrowhead: it lies under a label that has found no better position */
  bool any_yielding;
  bool any_trapped; /* an arrowhead has slid onto a label that did not leave after all */
} tidier_t;

ap_tidy_options ap_tidy_defaults(void) {
  return (ap_tidy_options){.move_arrows = true, .move_labels = true, .arrows = ap_arrow_defaults()};
}

/* Returns whether the arrowheads could be placed. */
static bool place_arrows(tidier_t *tidier) {
  if (tidier->options->move_arrows) {
    tidier->result.arrow_status = ap_slide_arrows(
        tidier->drawing, &tidier->options->arrows,
        (ap_arrow_scope){.movable_labels = tidier->leaving}, &tidier->result.arrows);
  }
  return tidier->options->move_arrows && tidier->result.arrow_status == AP_OK;
}

static bool has_slid(const tidier_t *tidier, size_t arrow) {
  return tidier->drawing->scene.arrows[arrow].offset !=
         tidier->labels.change.before.scene.arrows[arrow].offset;
}

static bool any_has_slid(const tidier_t *tidier) {
  bool any = false;
  for (size_t i = 0; i < tidier->drawing->scene.arrow_count; i++) {
    any |= has_slid(tidier, i);
  }
  return any;
}

/* Shows `visit` the collisions of labels, if there are any. A failure loses only an improvement. */
static void visit_label_collisions(tidier_t *tidier, ap_collision_visitor *visit) {
  ap_collision_counts counts;
  if (ap_any_label_has(&tidier->labels, AP_COLLIDES)) {
    ap_list_label_collisions(tidier->drawing, &counts, visit, tidier);
  }
}

static void flag_yielding(void *context, ap_collision collision) {
  tidier_t *tidier = context;
  const ap_scene *scene = &tidier->drawing->scene;
  if (collision.kind == AP_LABEL_ON_ARROW && scene->labels[collision.first].movable &&
      scene->arrows[collision.second].movable) {
    tidier->yielding[collision.second] = tidier->any_yielding = true;
  }
}

static void flag_trapped(void *context, ap_collision collision) {
  tidier_t *tidier = context;
  if (collision.kind == AP_LABEL_ON_ARROW && tidier->leaving[collision.first] &&
      has_slid(tidier, collision.second)) {
    tidier->leaving[collision.first] = false;
    tidier->any_trapped = true;
  }
}

/* Slides only the arrowheads that lie under labels. Their slide is then not the least. */
static void yield_to_labels(tidier_t *tidier) {
  const ap_scene *scene = &tidier->drawing->scene;
  memset(tidier->yielding, false, scene->arrow_count);
  tidier->any_yielding = false;
  visit_label_collisions(tidier, flag_yielding);
  ap_arrow *placed =
      tidier->any_yielding ? ap_copy(scene->arrows, scene->arrow_count, sizeof *placed) : NULL;
  if (!placed) {
    return;
  }
  ap_arrow_options options = tidier->options->arrows;
  options.weights.movable_label = YIELDING_WEIGHT;
  options.progress = (ap_progress){0};
  ap_arrow_result ignored;
  ap_slide_arrows(tidier->drawing, &options, (ap_arrow_scope){.arrows = tidier->yielding},
                  &ignored);
  ap_arrow_result *result = &tidier->result.arrows;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    double further = scene->arrows[i].offset - placed[i].offset;
    result->slide += placed[i].at == 1 ? further : fabs(further);
    result->slide_proven -= further != 0 && result->slide_proven > 0;
  }
  free(placed);
}

/* Arrowheads go first, and ignore the labels that collide, as those will leave. If one of them
 * finds no other position and an arrowhead has come onto it, all is done again with that label as
 * an obstacle; and if that happens once more, with every label as one. */
static void cooperate(tidier_t *tidier) {
  const ap_scene *scene = &tidier->drawing->scene;
  ap_label_stage *stage = &tidier->labels;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    tidier->leaving[i] = ap_should_move(label, stage->defects[i]) &&
                         ((stage->defects[i] & AP_COLLIDES) || label->sides.count > 0);
  }
  for (bool again = false;; again = true) {
    bool placed = place_arrows(tidier);
    ap_notice_moves(&stage->nearby);
    ap_status status = again || any_has_slid(tidier) ? ap_refresh_label_stage(stage) : AP_OK;
    tidier->result.label_status = status == AP_OK ? ap_arrange_labels(stage) : status;
    if (!placed || tidier->result.label_status != AP_OK) {
      return;
    }
    yield_to_labels(tidier);
    tidier->any_trapped = false;
    visit_label_collisions(tidier, flag_trapped);
    if (!tidier->any_trapped) {
      return;
    }
    ap_undo_change(&stage->change);
    if (again) {
      memset(tidier->leaving, false, scene->label_count);
    }
  }
}

static void place_all(tidier_t *tidier, ap_padding padding, bool makes_room) {
  ap_drawing *drawing = tidier->drawing;
  ap_label_stage *stage = &tidier->labels;
  ap_status *status = &tidier->result.label_status;
  bool any_movable = false;
  bool any_leader = false;
  for (size_t i = 0; tidier->options->move_labels && i < drawing->scene.label_count; i++) {
    any_movable |= drawing->scene.labels[i].movable || makes_room;
    any_leader |= drawing->labels && drawing->labels[i].takes_leader;
  }
  if (any_movable || any_leader) {
    *status = ap_label_stage_init(stage, drawing, &tidier->options->labels, padding, makes_room);
  }
  if ((!any_movable && !any_leader) || *status != AP_OK) {
    place_arrows(tidier);
    return;
  }
  cooperate(tidier);
  if (any_leader && *status == AP_OK &&
      ap_any_label_has(stage, AP_COLLIDES | AP_MISREAD | AP_AMBIGUOUS)) {
    ap_notice_moves(&stage->nearby);
    *status = ap_lead_labels(stage);
  }
}

ap_status ap_tidy_drawing(ap_drawing *drawing, const ap_tidy_options *options, ap_padding padding,
                          bool makes_room, ap_tidy_result *result) {
  const ap_scene *scene = &drawing->scene;
  tidier_t tidier = {.drawing = drawing,
                     .options = options,
                     .leaving = ap_new(scene->label_count, sizeof(bool)),
                     .yielding = ap_new(scene->arrow_count, sizeof(bool))};
  ap_status status = tidier.leaving && tidier.yielding ? ap_scene_check(scene) : AP_NO_MEMORY;
  if (status == AP_OK) {
    place_all(&tidier, padding, makes_room);
  } else {
    tidier.result.arrow_status = tidier.result.label_status = status;
  }
  ap_label_stage_free(&tidier.labels);
  free(tidier.leaving);
  free(tidier.yielding);
  *result = tidier.result;
  return result->arrow_status != AP_OK ? result->arrow_status : result->label_status;
}

ap_status ap_tidy(ap_scene *scene, const ap_tidy_options *options, ap_tidy_result *result) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_status status = ap_tidy_drawing(&drawing, options, ap_default_padding(), false, result);
  ap_free_ink(&drawing);
  return status;
}

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_tidy_options only_labels = {.move_labels = true, .labels = *options};
  ap_tidy_result unread;
  return ap_tidy(scene, &only_labels, &unread);
}
