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
  ap_scene *scene; /* the drawing's */
  const ap_tidy_options *options;
  bool makes_room;
  ap_label_stage labels;
  bool stale;          /* arrowheads have moved since the labels' defects were found */
  ap_label_tally left; /* what is wrong with the labels once they are placed */
  ap_tidy_result result;
  ap_arrow *given_arrows; /* copies of the input */
  ap_label *given_labels;
  bool *leaving; /* by label: it is about to move */
  bool *flags;   /* by arrowhead: it lies under a label */
} tidier_t;

ap_tidy_options ap_tidy_defaults(void) {
  return (ap_tidy_options){.move_arrows = true, .move_labels = true, .arrows = ap_arrow_defaults()};
}

static void restore_freedom(tidier_t *tidier) {
  for (size_t i = 0; i < tidier->scene->arrow_count; i++) {
    tidier->scene->arrows[i].movable = tidier->given_arrows[i].movable;
  }
  for (size_t i = 0; i < tidier->scene->label_count; i++) {
    tidier->scene->labels[i].movable = tidier->given_labels[i].movable;
  }
}

static bool any_arrow_moved(const ap_scene *scene) {
  bool moved = false;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    moved |= scene->arrows[i].moved;
  }
  return moved;
}

/* Places arrowheads, with every label an obstacle but those that are leaving. */
static void place_arrows(tidier_t *tidier) {
  for (size_t i = 0; i < tidier->scene->label_count; i++) {
    tidier->scene->labels[i].movable = tidier->leaving[i];
  }
  if (tidier->options->move_arrows) {
    tidier->result.arrow_status =
        ap_slide_arrows(tidier->drawing, &tidier->options->arrows, &tidier->result.arrows);
    tidier->stale |= any_arrow_moved(tidier->scene);
  }
  restore_freedom(tidier);
}

static bool arrows_can_move(const tidier_t *tidier) {
  return tidier->options->move_arrows && tidier->result.arrow_status == AP_OK;
}

static void place_labels(tidier_t *tidier) {
  ap_label_stage *stage = &tidier->labels;
  for (size_t i = 0; i < tidier->scene->arrow_count; i++) {
    tidier->scene->arrows[i].movable &= arrows_can_move(tidier);
  }
  ap_status status = tidier->stale ? ap_refresh_label_stage(stage) : AP_OK;
  tidier->stale = false;
  status = status == AP_OK ? ap_arrange_labels(stage) : status;
  tidier->left =
      status == AP_OK ? ap_tally_defects(&stage->nearby, stage->defects) : (ap_label_tally){0};
  tidier->result.label_status = status;
  restore_freedom(tidier);
}

static void flag_arrow(void *context, ap_collision collision) {
  tidier_t *tidier = context;
  if (collision.kind == AP_LABEL_ON_ARROW && tidier->scene->labels[collision.first].movable) {
    tidier->flags[collision.second] = true;
  }
}

/* Adds the detours of the arrowheads that yielded to the result. Their slide is not the least. */
static void count_detours(tidier_t *tidier, const double *offsets) {
  ap_arrow_result *result = &tidier->result.arrows;
  for (size_t i = 0; i < tidier->scene->arrow_count; i++) {
    const ap_arrow *arrow = &tidier->scene->arrows[i];
    double change = arrow->offset - offsets[i];
    result->slide += arrow->at == 1 ? change : fabs(change);
    result->slide_proven -= change != 0 && result->slide_proven > 0;
  }
}

/* Frees the arrowheads that lie under labels, and only those. A failure here loses nothing but the
 * improvement. */
static void yield_to_labels(tidier_t *tidier) {
  ap_scene *scene = tidier->scene;
  ap_collision_counts counts;
  double *offsets = ap_new(scene->arrow_count, sizeof *offsets);
  if (offsets && ap_list_label_collisions(tidier->drawing, &counts, flag_arrow, tidier) == AP_OK) {
    for (size_t i = 0; i < scene->arrow_count; i++) {
      scene->arrows[i].movable &= tidier->flags[i];
      offsets[i] = scene->arrows[i].offset;
    }
    ap_arrow_options options = tidier->options->arrows;
    ap_arrow_result ignored;
    options.weights.movable_label = YIELDING_WEIGHT;
    options.progress = (ap_progress){0};
    ap_slide_arrows(tidier->drawing, &options, &ignored);
    restore_freedom(tidier);
    count_detours(tidier, offsets);
  }
  free(offsets);
}

static double weigh(const ap_drawing *drawing, ap_arrow_weights weights) {
  ap_collision_counts counts = {0};
  ap_list_collisions(drawing, &counts, NULL, NULL);
  return weights.edge * (double)counts.of[AP_ARROW_EDGE] +
         weights.node * (double)counts.of[AP_ARROW_NODE] +
         weights.arrow * (double)counts.of[AP_ARROW_ARROW] + (double)ap_label_hits(counts);
}

static bool is_worse_than_given(const tidier_t *tidier) {
  ap_drawing given = *tidier->drawing;
  given.scene.arrows = tidier->given_arrows;
  given.scene.labels = tidier->given_labels;
  ap_arrow_weights weights = tidier->options->arrows.weights;
  return weigh(tidier->drawing, weights) > weigh(&given, weights);
}

/* Flags the labels that will leave their positions. One with a milder defect than a collision often
 * stays, and an arrowhead must not take its position. Returns whether any label has work. */
static bool find_leaving(tidier_t *tidier) {
  bool any = false;
  for (size_t i = 0; i < tidier->scene->label_count; i++) {
    const ap_label *label = &tidier->scene->labels[i];
    bool moves = ap_should_move(label, tidier->labels.defects[i]);
    any |= moves || tidier->labels.defects[i];
    tidier->leaving[i] =
        moves && ((tidier->labels.defects[i] & AP_COLLIDES) || label->sides.count > 0);
  }
  return any;
}

/* Frees the labels that the user's angle or distance puts on something. */
static void free_angled_labels(tidier_t *tidier) {
  const ap_drawing *drawing = tidier->drawing;
  for (size_t i = 0; drawing->labels && i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    if (drawing->labels[i].angled && ap_has_route(&drawing->scene, label) &&
        (tidier->labels.defects[i] & (AP_COLLIDES | AP_ON_BORDER))) {
      label->movable = true;
      label->orbits = false;
      tidier->given_labels[i] = tidier->labels.given[i] = *label;
    }
  }
}

static void cooperate(tidier_t *tidier) {
  ap_scene *scene = tidier->scene;
  tidier->labels.makes_room = tidier->makes_room;
  if (tidier->makes_room) {
    free_angled_labels(tidier);
  }
  ap_label_tally given = ap_tally_defects(&tidier->labels.nearby, tidier->labels.defects);
  bool any = find_leaving(tidier);
  place_arrows(tidier);
  if (!any && !tidier->stale) {
    return;
  }
  place_labels(tidier);
  if (tidier->left.on_arrows > 0) {
    yield_to_labels(tidier);
  }
  if (tidier->left.hits > given.hits && arrows_can_move(tidier) && is_worse_than_given(tidier)) {
    /* Arrowheads took room from labels that then found none. Start again, and let them have it. */
    memcpy(scene->arrows, tidier->given_arrows, scene->arrow_count * sizeof(ap_arrow));
    memcpy(scene->labels, tidier->given_labels, scene->label_count * sizeof(ap_label));
    memset(tidier->leaving, false, scene->label_count);
    tidier->stale = true;
    place_arrows(tidier);
    place_labels(tidier);
  }
}

static void place_all(tidier_t *tidier, ap_padding padding) {
  const ap_drawing *drawing = tidier->drawing;
  const ap_scene *scene = tidier->scene;
  bool any_movable = false;
  bool any_leader = false;
  for (size_t i = 0; tidier->options->move_labels && i < scene->label_count; i++) {
    any_movable |= scene->labels[i].movable || tidier->makes_room;
    any_leader |= drawing->labels && drawing->labels[i].takes_leader;
  }
  if (any_movable || any_leader) {
    tidier->result.label_status =
        ap_label_stage_init(&tidier->labels, tidier->drawing, &tidier->options->labels, padding);
  }
  if ((!any_movable && !any_leader) || tidier->result.label_status != AP_OK) {
    place_arrows(tidier);
  } else {
    cooperate(tidier);
  }
  if (any_leader && tidier->left.unclear > 0 && tidier->result.label_status == AP_OK) {
    ap_notice_moves(&tidier->labels.nearby);
    tidier->result.label_status = ap_lead_labels(&tidier->labels);
  }
}

static ap_status tidy(ap_drawing *drawing, const ap_tidy_options *options, ap_padding padding,
                      bool makes_room, ap_tidy_result *result) {
  ap_scene *scene = &drawing->scene;
  size_t arrows = scene->arrow_count;
  size_t labels = scene->label_count;
  tidier_t tidier = {.drawing = drawing,
                     .scene = scene,
                     .options = options,
                     .makes_room = makes_room,
                     .given_arrows = ap_copy(scene->arrows, arrows, sizeof(ap_arrow)),
                     .given_labels = ap_copy(scene->labels, labels, sizeof(ap_label)),

                     .leaving = ap_new(labels, sizeof(bool)),
                     .flags = ap_new(arrows, sizeof(bool))};
  bool ok = tidier.given_arrows && tidier.given_labels && tidier.leaving && tidier.flags;
  ap_status status = !ok ? AP_NO_MEMORY : labels > 0 ? ap_scene_check(scene) : AP_OK;
  if (status == AP_OK) {
    place_all(&tidier, padding);
  } else {
    tidier.result.arrow_status = tidier.result.label_status = status;
  }
  ap_label_stage_free(&tidier.labels);
  free(tidier.given_arrows);
  free(tidier.given_labels);

  free(tidier.leaving);
  free(tidier.flags);
  *result = tidier.result;
  return result->arrow_status != AP_OK ? result->arrow_status : result->label_status;
}

ap_status ap_tidy_drawing(ap_drawing *drawing, const ap_tidy_options *options, ap_padding padding,
                          ap_tidy_result *result) {
  return tidy(drawing, options, padding, false, result);
}

ap_status ap_tidy_making_room(ap_drawing *drawing, const ap_tidy_options *options,
                              ap_padding padding, ap_tidy_result *result) {
  return tidy(drawing, options, padding, true, result);
}

ap_status ap_tidy(ap_scene *scene, const ap_tidy_options *options, ap_tidy_result *result) {
  ap_drawing drawing = ap_drawing_of(scene);
  return ap_tidy_drawing(&drawing, options, ap_default_padding(), result);
}
