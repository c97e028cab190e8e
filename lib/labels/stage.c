/* Only a label with a defect chooses a new position, and first among a few. One that is still not
 * sound then gets all its positions, and sound labels that hold those may make way for it. */
#include "labels/stage.h"

#include "core/scene.h"
#include "labels/rows.h"
#include "labels/shortlist.h"

#include <string.h>

/* Box tests for one exact search. Each is some tens of microseconds' work. */
#define COMPONENT_BUDGET 20000
#define GROUP_BUDGET 8000

typedef struct {
  ap_scene *scene;
  const ap_label_options *options;
  ap_label_costs costs;
  ap_conflict_graph graph;
  ap_ids movers; /* the label of each feature: those with serious defects come first */
  /* These are by label. */
  ap_label_defects *defects;
  ap_label *given;
  ap_label_defects *given_defects;
  bool *in_row;
  bool *enlisted;
} label_placer_t;

static bool enlist(label_placer_t *placer, size_t label) {
  placer->enlisted[label] = true;
  ap_lift_label(placer->costs.nearby, label);
  return AP_PUSH(&placer->movers, (uint32_t)label);
}

static bool is_in_need(const label_placer_t *placer, size_t label) {
  return (placer->defects[label] & AP_SERIOUS) || ap_is_homeless(&placer->scene->labels[label]);
}

/* A label with no position of its own waits for the thorough round. */
static bool enlist_defective(label_placer_t *placer, ap_label_effort effort, bool in_need) {
  bool ok = true;
  for (size_t i = 0; ok && i < placer->scene->label_count; i++) {
    const ap_label *label = &placer->scene->labels[i];
    if (ap_should_move(label, placer->defects[i]) && is_in_need(placer, i) == in_need &&
        (effort == AP_THOROUGH || !ap_is_homeless(label))) {
      ok = enlist(placer, i);
    }
  }
  return ok;
}

/* Lifts the sound labels that could make way, or puts them back as obstacles. */
static void lift_sound_labels(label_placer_t *placer, bool lift) {
  for (size_t i = 0; i < placer->scene->label_count; i++) {
    const ap_label *label = &placer->scene->labels[i];
    if (!ap_should_move(label, placer->defects[i]) && label->movable && !label->chosen &&
        !label->hidden && label->kind != AP_LABEL_TITLE) {
      (lift ? ap_lift_label : ap_set_down_label)(placer->costs.nearby, i);
    }
  }
}

/* Enlists the lifted sound labels that are in the way of the last feature's candidates. */
static bool enlist_blockers(label_placer_t *placer) {
  ap_label_index *nearby = placer->costs.nearby;
  const ap_conflict_graph *graph = &placer->graph;
  const ap_feature *feature = &graph->features.items[graph->features.count - 1];
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  ap_find_label_obstacles(nearby, ap_box_grown(feature->reach, graph->pair_costs.stack_gap));
  bool ok = true;
  for (size_t i = 0; ok && i < nearby->found.count; i++) {
    size_t other = nearby->found.items[i];
    bool blocks = false;
    if (other < placer->scene->label_count && !placer->enlisted[other] && nearby->lifted[other]) {
      for (size_t k = 0; !blocks && k < feature->count; k++) {
        blocks = ap_box_depth(candidates[k].box, placer->scene->labels[other].box) >
                 -graph->pair_costs.stack_gap;
      }
    }
    ok = !blocks || enlist(placer, other);
  }
  return ok;
}

static bool add_feature(label_placer_t *placer, size_t label, ap_label_effort effort) {
  ap_conflict_graph *graph = &placer->graph;
  size_t first = graph->candidates.count;
  ap_label_request request = {label, placer->given[label].box,
                              placer->given_defects[label] | placer->defects[label],
                              placer->in_row[label], effort};
  if (!ap_shortlist(&placer->costs, request, &graph->candidates) ||
      !ap_add_feature(graph, ap_box_centre(placer->scene->labels[label].box),
                      graph->candidates.count - first)) {
    return false;
  }
  graph->features.items[graph->features.count - 1].layers =
      placer->costs.nearby->obstacles.items[label].layers;
  return true;
}

/* Makes features of the movers up to `end`. */
static ap_status add_features(label_placer_t *placer, size_t end, ap_label_effort effort,
                              bool displaces) {
  ap_status status = AP_OK;
  for (size_t i = placer->graph.features.count; status == AP_OK && i < end; i++) {
    bool ok = add_feature(placer, placer->movers.items[i], effort) &&
              (!displaces || enlist_blockers(placer));
    status = ok ? ap_label_index_status(placer->costs.nearby) : AP_NO_MEMORY;
    ap_progress_report(placer->options->progress, (double)i / (double)placer->movers.count);
  }
  return status;
}

/* Positions are measured without the labels that may move, which meet in the conflict graph. Only
 * a label in need looks past the sound ones. */
static ap_status build_graph(label_placer_t *placer, size_t in_need, ap_label_effort effort) {
  size_t defective = placer->movers.count;
  bool displaces = effort == AP_THOROUGH && in_need > 0;
  if (displaces) {
    lift_sound_labels(placer, true);
  }
  ap_status status = add_features(placer, in_need, effort, displaces);
  if (displaces) {
    lift_sound_labels(placer, false);
  }
  status = status == AP_OK ? add_features(placer, defective, effort, false) : status;
  status =
      status == AP_OK ? add_features(placer, placer->movers.count, AP_YIELDING, false) : status;
  return status == AP_OK ? ap_link_features(&placer->graph) : status;
}

/* The search starts from where the labels are, and every step is a gain. */
static ap_status minimize(label_placer_t *placer, ap_label_effort effort) {
  ap_greedy_options greedy = ap_greedy_algorithm(2);
  greedy.objective = placer->options->objective;
  greedy.start = AP_START_GIVEN;
  greedy.priority_count = 1; /* the costs leave no ties for the others to break */
  ap_status status = ap_run_greedy(&placer->graph, &greedy);
  if (status == AP_OK && effort == AP_THOROUGH) {
    status = ap_run_local_search(&placer->graph);
    /* This takes the small gains that the search passes over, and sends back a label that made way
     * for nothing. */
    status = status == AP_OK ? ap_run_greedy(&placer->graph, &greedy) : status;
  }
  return status;
}

static bool lies_on_label(const ap_conflict_graph *graph, const ap_feature *feature) {
  for (size_t k = 0; k < feature->neighbour_count; k++) {
    if (ap_box_depth(feature->shown.box, ap_neighbour_feature(graph, feature, k)->shown.box) >
        AP_LABEL_TOUCH) {
      return true;
    }
  }
  return false;
}

/* Hides optional labels that still collide: first those that were hidden, last those that were
 * sound. One that was on show is not hidden merely for lying on a line. */
static void hide_uncleared(label_placer_t *placer, size_t in_need) {
  for (int turn = 0; turn < 3; turn++) {
    for (size_t i = placer->movers.count; i-- > 0;) {
      const ap_label *label = &placer->scene->labels[placer->movers.items[i]];
      ap_feature *feature = &placer->graph.features.items[i];
      if (label->optional && turn == !label->hidden + (i >= in_need) &&
          (feature->shown.on_solid || (label->hidden && feature->shown.on_ink) ||
           lies_on_label(&placer->graph, feature))) {
        feature->shown.box = ap_box_empty();
      }
    }
  }
}

/* Puts the labels back in the drawing, and finds what is wrong with them now. */
static void set_down(label_placer_t *placer) {
  ap_label_index *nearby = placer->costs.nearby;
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    ap_label *label = &placer->scene->labels[index];
    const ap_label_candidate *shown = &placer->graph.features.items[i].shown;
    label->hidden = ap_box_is_empty(shown->box) || (label->hidden && shown->original);
    label->box = label->hidden ? label->box : shown->box;
    ap_set_down_label(nearby, index);
    placer->enlisted[index] = false;
  }
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    const ap_feature *feature = &placer->graph.features.items[i];
    bool sound =
        feature->shown.sound && ap_current_cost(&placer->graph, feature) == feature->shown.cost;
    placer->defects[index] = sound ? 0 : ap_present_defects(nearby, index, NULL);
  }
}

static ap_status run_round(label_placer_t *placer, ap_label_effort effort) {
  placer->movers.count = 0;
  bool ok = enlist_defective(placer, effort, true);
  size_t in_need = placer->movers.count;
  if (!ok || !enlist_defective(placer, effort, false)) {
    return AP_NO_MEMORY;
  }
  if (placer->movers.count == 0) {
    return AP_OK;
  }
  placer->graph = (ap_conflict_graph){.pair_costs = placer->costs.pairs,
                                      .progress = placer->options->progress,
                                      .component_budget = COMPONENT_BUDGET,
                                      .group_budget = GROUP_BUDGET};
  ap_status status = build_graph(placer, in_need, effort);
  status = status == AP_OK ? minimize(placer, effort) : status;
  if (status == AP_OK && effort == AP_THOROUGH) {
    hide_uncleared(placer, in_need);
  }
  if (status == AP_OK) {
    set_down(placer);
  }
  ap_conflict_graph_free(&placer->graph);
  return status;
}

ap_status ap_arrange_labels(ap_drawing *drawing, ap_label_index *nearby,
                            const ap_label_options *options, ap_label_defects *defects) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->label_count;
  label_placer_t placer = {.scene = scene,
                           .options = options,
                           .costs = ap_label_costs_of(nearby, options->objective),
                           .defects = defects,
                           .given = ap_copy(scene->labels, count, sizeof(ap_label)),
                           .given_defects = ap_copy(defects, count, sizeof *defects),
                           .in_row = ap_new(count, sizeof(bool)),
                           .enlisted = ap_new(count, sizeof(bool))};
  bool ok = placer.given && placer.given_defects && placer.in_row && placer.enlisted &&
            ap_find_level_siblings(scene, placer.in_row);
  ap_status status = ok ? run_round(&placer, AP_QUICK) : AP_NO_MEMORY;
  status = status == AP_OK ? run_round(&placer, AP_THOROUGH) : status;
  status = nearby->failed ? AP_NO_MEMORY : status;
  if (ok && status != AP_OK && count > 0) {
    memcpy(scene->labels, placer.given, count * sizeof(ap_label));
  }
  free(placer.given);
  free(placer.given_defects);
  free(placer.in_row);
  free(placer.enlisted);
  free(placer.movers.items);
  return status;
}

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_label_index nearby = {0};
  ap_label_defects *defects = NULL;
  ap_status status = ap_scene_check(scene);
  if (status == AP_OK) {
    defects = ap_new(scene->label_count, sizeof *defects);
    status = defects ? ap_label_index_init(&nearby, &drawing, ap_default_padding(),
                                           options->objective == AP_LEAST_AREA)
                     : AP_NO_MEMORY;
  }
  status = status == AP_OK ? ap_find_label_defects(&nearby, defects) : status;
  status = status == AP_OK ? ap_arrange_labels(&drawing, &nearby, options, defects) : status;
  ap_label_index_free(&nearby);
  free(defects);
  return status;
}
