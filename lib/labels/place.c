/* The label stage in two rounds. Each label that has a defect first chooses among a few places.
 * Those that are still not sound then get all their places, and the help of their neighbours. */
#include "labels/place.h"

#include "core/scene.h"
#include "labels/shortlist.h"

#include <string.h>

/* How many labels away from a defective one a sound label may be asked to move. */
#define HOPS 2

typedef struct {
  ap_scene *scene;
  const ap_label_options *options;
  ap_pricer pricer;
  ap_defect *defects; /* by label */
  bool *lifted;       /* by label: it is in the conflict graph */
  ap_ids movers;      /* the label of each feature: the defective, then their helpers */
  size_t defective;
  ap_conflict_graph graph;
  ap_spots spots;
} placer_t;

static bool lift(placer_t *placer, size_t label) {
  placer->lifted[label] = true;
  return AP_PUSH(&placer->movers, (uint32_t)label);
}

typedef struct {
  placer_t *placer;
  bool ok;
} recruiter_t;

static void recruit(void *context, const ap_obstacle *part) {
  recruiter_t *recruiter = context;
  placer_t *placer = recruiter->placer;
  if (part->kind == AP_OF_LABEL) {
    const ap_label *label = &placer->scene->labels[part->owner];
    if (label->movable && !label->chosen && label->kind != AP_LABEL_TITLE) {
      recruiter->ok &= lift(placer, part->owner);
    }
  }
}

/* Adds the labels that may be in the way of a faulty one, and those that may be in theirs. */
static bool lift_helpers(placer_t *placer) {
  recruiter_t recruiter = {placer, true};
  size_t next = 0;
  for (int hop = 0; hop < HOPS; hop++) {
    for (size_t end = placer->movers.count; recruiter.ok && next < end; next++) {
      size_t index = placer->movers.items[next];
      const ap_label *label = &placer->scene->labels[index];
      if (hop == 0 && placer->defects[index] < AP_AMBIGUOUS && !label->hidden) {
        continue;
      }
      ap_box near =
          label->kind == AP_LABEL_NODE ? ap_owner_bounds(placer->scene, label) : label->box;
      ap_point size = ap_box_size(label->box);
      ap_box region = {ap_sub(near.min, size), ap_add(near.max, size)};
      ap_visit_near(&placer->pricer.surveyor, index, ap_box_grown(region, AP_MAX_GAP / 2), recruit,
                    &recruiter);
    }
  }
  return recruiter.ok;
}

static ap_status build_graph(placer_t *placer, ap_effort effort) {
  ap_conflict_graph *graph = &placer->graph;
  size_t count = placer->movers.count;
  for (size_t i = 0; i < count; i++) {
    size_t label = placer->movers.items[i];
    size_t first = graph->candidates.count;
    if (!ap_shortlist(&placer->pricer, label, i < placer->defective ? effort : AP_HELPING,
                      &placer->spots, &graph->candidates) ||
        !ap_add_feature(graph, ap_box_centre(placer->scene->labels[label].box),
                        graph->candidates.count - first)) {
      return AP_NO_MEMORY;
    }
    if (ap_surveyor_status(&placer->pricer.surveyor) != AP_OK) {
      return ap_surveyor_status(&placer->pricer.surveyor);
    }
    ap_progress_report(placer->options->progress, (double)i / (double)count);
  }
  return ap_link_features(graph);
}

/* From where the labels are, every move is a gain, so the result is never worse. */
static ap_status minimize(placer_t *placer, ap_effort effort) {
  ap_greedy_options greedy = ap_greedy_algorithm(2);
  greedy.objective = placer->options->objective;
  greedy.start = AP_START_GIVEN;
  greedy.priority_count = 1; /* penalties leave no ties for the others to break */
  ap_status status = ap_run_greedy(&placer->graph, &greedy);
  if (status == AP_OK && effort == AP_THOROUGH) {
    status = ap_run_local_search(&placer->graph);
    /* Takes the small gains that the search passes over. */
    status = status == AP_OK ? ap_run_greedy(&placer->graph, &greedy) : status;
  }
  return status;
}

static bool lies_on_label(const ap_conflict_graph *graph, const ap_feature *feature) {
  for (size_t k = 0; k < feature->neighbour_count; k++) {
    if (ap_box_depth(feature->shown.box, ap_neighbour(graph, feature, k)->shown.box) >
        AP_LABEL_TOUCH) {
      return true;
    }
  }
  return false;
}

/* Hides optional labels that still collide: first those that were hidden, last those that were
 * sound. One that was on show is not hidden merely for lying on a line. */
static void hide_uncleared(placer_t *placer) {
  for (int rank = 0; rank < 3; rank++) {
    for (size_t i = placer->movers.count; i-- > 0;) {
      const ap_label *label = &placer->scene->labels[placer->movers.items[i]];
      ap_feature *feature = &placer->graph.features.items[i];
      if (label->optional && rank == !label->hidden + (i >= placer->defective) &&
          (feature->shown.on_solid || (label->hidden && feature->shown.on_ink) ||
           lies_on_label(&placer->graph, feature))) {
        feature->shown.box = ap_box_empty();
      }
    }
  }
}

/* Puts the movers back in the drawing, and finds what is wrong with them now. */
static void set_down(placer_t *placer) {
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    ap_label *label = &placer->scene->labels[index];
    const ap_candidate *shown = &placer->graph.features.items[i].shown;
    label->hidden = ap_box_is_empty(shown->box) || (label->hidden && shown->original);
    if (!label->hidden && !shown->original) {
      label->box = shown->box;
      ap_notice_label(&placer->pricer.surveyor, index);
    }
    placer->lifted[index] = false;
  }
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    placer->defects[index] = ap_defect_of(&placer->pricer.surveyor, index, placer->pricer.padding);
  }
}

/* A label with no place of its own waits for the thorough round. One that is merely crowded has
 * had its chance by then, unless the user asked for the padding. */
static bool takes_part(const placer_t *placer, size_t index, ap_effort effort) {
  const ap_label *label = &placer->scene->labels[index];
  ap_defect defect = placer->defects[index];
  bool homeless = label->hidden || label->sides.count > 0;
  bool tried = defect == AP_CROWDED && !placer->pricer.padding.strict;
  return ap_should_move(label, defect) && (effort == AP_QUICK ? !homeless : homeless || !tried);
}

static ap_status run_round(placer_t *placer, ap_effort effort) {
  bool ok = true;
  placer->movers.count = 0;
  for (size_t i = 0; ok && i < placer->scene->label_count; i++) {
    ok = !takes_part(placer, i, effort) || lift(placer, i);
  }
  placer->defective = placer->movers.count;
  if (!ok || (effort == AP_THOROUGH && !lift_helpers(placer))) {
    return AP_NO_MEMORY;
  }
  if (placer->movers.count == 0) {
    return AP_OK;
  }
  placer->graph =
      (ap_conflict_graph){.prices = placer->pricer.prices, .progress = placer->options->progress};
  ap_status status = build_graph(placer, effort);
  status = status == AP_OK ? minimize(placer, effort) : status;
  if (status == AP_OK && effort == AP_THOROUGH) {
    hide_uncleared(placer);
  }
  if (status == AP_OK) {
    set_down(placer);
  }
  ap_conflict_graph_free(&placer->graph);
  return status;
}

/* Labels that are only close to their own lines are no reason to change a drawing. But once others
 * move, and get their padding, they get it too. */
static void share_padding(placer_t *placer) {
  const ap_scene *scene = placer->scene;
  bool changing = false;
  for (size_t i = 0; i < scene->label_count; i++) {
    changing |= ap_is_edge_label(&scene->labels[i]) && ap_should_move(&scene->labels[i], placer->defects[i]);
  }
  for (size_t i = 0; changing && i < scene->label_count; i++) {
    placer->defects[i] = placer->defects[i] == AP_CLOSE ? AP_CROWDED : placer->defects[i];
  }
}

static ap_status place_all(placer_t *placer, size_t *faulty) {
  ap_surveyor *surveyor = &placer->pricer.surveyor;
  surveyor->lifted = placer->lifted;
  ap_status status = ap_find_defects(surveyor, placer->pricer.padding, placer->defects);
  share_padding(placer);
  status = status == AP_OK ? run_round(placer, AP_QUICK) : status;
  status = status == AP_OK ? run_round(placer, AP_THOROUGH) : status;
  for (size_t i = 0; i < placer->scene->label_count; i++) {
    *faulty += placer->defects[i] >= AP_AMBIGUOUS;
  }
  return surveyor->failed ? AP_NO_MEMORY : status;
}

ap_status ap_arrange_labels(ap_drawing *drawing, const ap_label_options *options,
                            ap_padding padding, size_t *faulty) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->label_count;
  placer_t placer = {.scene = scene,
                     .options = options,
                     .pricer = {.prices = ap_prices_for(options->objective), .padding = padding},
                     .defects = ap_new(count, sizeof(ap_defect)),
                     .lifted = ap_new(count, sizeof(bool))};
  ap_label *given = ap_copy(scene->labels, count, sizeof *given);
  ap_survey_options surveying = {padding.points, options->objective == AP_LEAST_AREA,
                                 AP_LABEL_REACH};
  ap_status status = given && placer.defects && placer.lifted
                         ? ap_surveyor_init(&placer.pricer.surveyor, drawing, surveying)
                         : AP_NO_MEMORY;
  *faulty = 0;
  if (status == AP_OK && count > 0) {
    status = place_all(&placer, faulty);
    if (status != AP_OK) {
      memcpy(scene->labels, given, count * sizeof *given);
    }
  }
  ap_surveyor_free(&placer.pricer.surveyor);
  free(given);
  free(placer.defects);
  free(placer.lifted);
  free(placer.movers.items);
  free(placer.spots.items);
  return status;
}

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_drawing drawing = ap_drawing_of(scene);
  size_t faulty = 0;
  ap_status status = ap_scene_check(scene);
  return status == AP_OK ? ap_arrange_labels(&drawing, options, ap_default_padding(), &faulty)
                         : status;
}
