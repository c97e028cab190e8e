/* The label stage in two rounds. Each label that has a defect first chooses among a few places.
 * Those that are still not sound then get all their places, and the help of their neighbours. */
#include "labels/stage.h"

#include "core/scene.h"
#include "labels/shortlist.h"

#include <string.h>

/* A defective label is at 1, one in its way at 2, and so on. At this one they stay, as obstacles.
 */
#define BYSTANDER 4
/* A place that costs less than this has no defect worth another look. */
#define SOUND 0.06
/* Box tests for one exact search. */
#define COMPONENT_BUDGET 20000
#define GROUP_BUDGET 8000

typedef struct {
  ap_scene *scene;
  const ap_label_options *options;
  ap_label_costs costs;
  ap_defect *defects; /* by label */
  uint8_t *hops;      /* by label: 0 outside the conflict graph, 1 if defective, more if it helps */
  ap_ids movers;      /* the label of each feature: the defective, then their helpers */
  size_t defective;
  bool pads_all; /* labels that are close to their own lines move too */
  ap_conflict_graph graph;
} placer_t;

static bool enlist(placer_t *placer, size_t label, int hops) {
  placer->hops[label] = (uint8_t)hops;
  return AP_PUSH(&placer->movers, (uint32_t)label);
}

static bool may_help(const ap_label *label) {
  return label->movable && !label->chosen && !label->hidden && label->kind != AP_LABEL_TITLE;
}

/* Adds the labels that are in the way of the last feature's candidates. */
static bool enlist_blockers(placer_t *placer, int hops) {
  ap_label_index *nearby = placer->costs.nearby;
  const ap_conflict_graph *graph = &placer->graph;
  const ap_feature *feature = &graph->features.items[graph->features.count - 1];
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  ap_find_label_obstacles(nearby, ap_box_grown(feature->reach, graph->pair_costs.crowd_gap));
  bool ok = true;
  for (size_t i = 0; ok && i < nearby->found.count; i++) {
    size_t other = nearby->found.items[i];
    if (other >= placer->scene->label_count || placer->hops[other] > 0 || !nearby->lifted[other]) {
      continue;
    }
    double depth = -INFINITY;
    for (size_t k = 0; k < feature->count; k++) {
      depth = ap_max(depth, ap_box_depth(candidates[k].box, placer->scene->labels[other].box));
    }
    ok = depth <= -graph->pair_costs.crowd_gap ||
         enlist(placer, other, depth > graph->pair_costs.touch ? hops : BYSTANDER);
  }
  return ok;
}

static bool add_feature(placer_t *placer, size_t label, ap_label_effort effort) {
  ap_conflict_graph *graph = &placer->graph;
  ap_box box = placer->scene->labels[label].box;
  int hops = placer->hops[label];
  size_t first = graph->candidates.count;
  bool ok = hops == BYSTANDER
                ? AP_PUSH(&graph->candidates, (ap_label_candidate){.box = box, .original = true})
                : ap_shortlist(&placer->costs, label, hops == 1 ? effort : AP_HELPING,
                               &graph->candidates);
  if (ok) {
    ok = ap_add_feature(graph, ap_box_centre(box), graph->candidates.count - first);
  }
  if (ok && effort == AP_THOROUGH && hops < BYSTANDER) {
    bool urgent =
        hops > 1 || placer->defects[label] >= AP_AMBIGUOUS || placer->scene->labels[label].hidden;
    ok = enlist_blockers(placer, urgent ? hops + 1 : BYSTANDER);
  }
  if (ok) {
    graph->features.items[graph->features.count - 1].layers =
        placer->costs.nearby->obstacles.items[label].layers;
  }
  return ok;
}

static ap_status build_graph(placer_t *placer, ap_label_effort effort) {
  ap_status status = AP_OK;
  for (size_t i = 0; status == AP_OK && i < placer->movers.count; i++) {
    bool ok = add_feature(placer, placer->movers.items[i], effort);
    status = ok ? ap_label_index_status(placer->costs.nearby) : AP_NO_MEMORY;
    ap_progress_report(placer->options->progress, (double)i / (double)placer->movers.count);
  }
  return status == AP_OK ? ap_link_features(&placer->graph) : status;
}

/* From where the labels are, every move is a gain, so the result is never worse. */
static ap_status minimize(placer_t *placer, ap_label_effort effort) {
  ap_greedy_options greedy = ap_greedy_algorithm(2);
  greedy.objective = placer->options->objective;
  greedy.start = AP_START_GIVEN;
  greedy.priority_count = 1; /* costs leave no ties for the others to break */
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
    if (ap_box_depth(feature->shown.box, ap_neighbour_feature(graph, feature, k)->shown.box) >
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

/* Puts the labels back in the drawing, and finds what is wrong with those that took part. */
static void set_down(placer_t *placer) {
  ap_label_index *nearby = placer->costs.nearby;
  for (size_t i = 0; i < placer->movers.count; i++) {
    ap_label *label = &placer->scene->labels[placer->movers.items[i]];
    const ap_label_candidate *shown = &placer->graph.features.items[i].shown;
    label->hidden = ap_box_is_empty(shown->box) || (label->hidden && shown->original);
    label->box = label->hidden ? label->box : shown->box;
  }
  for (size_t i = 0; i < placer->scene->label_count; i++) {
    if (nearby->lifted[i]) {
      ap_set_down_label(nearby, i);
    }
    placer->hops[i] = 0;
  }
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    const ap_feature *feature = &placer->graph.features.items[i];
    bool sound =
        ap_current_cost(&placer->graph, feature) < SOUND * placer->costs.unit && feature->count > 1;
    placer->defects[index] = sound ? AP_SOUND : ap_defect_of(nearby, index);
  }
}

/* A label with no place of its own waits for the thorough round. */
static bool takes_part(const placer_t *placer, size_t index, ap_label_effort effort) {
  const ap_label *label = &placer->scene->labels[index];
  ap_defect defect = placer->defects[index];
  bool homeless = label->hidden || label->sides.count > 0;
  return ap_should_move(label, placer->pads_all && defect == AP_CLOSE ? AP_CROWDED : defect) &&
         (effort == AP_THOROUGH || !homeless);
}

static ap_status run_round(placer_t *placer, ap_label_effort effort) {
  const ap_scene *scene = placer->scene;
  placer->movers.count = 0;
  for (size_t i = 0; i < scene->label_count; i++) {
    if (takes_part(placer, i, effort) && !enlist(placer, i, 1)) {
      return AP_NO_MEMORY;
    }
  }
  placer->defective = placer->movers.count;
  if (placer->defective == 0) {
    return AP_OK;
  }
  /* Places are priced without the labels that may move. Those meet in the conflict graph. */
  for (size_t i = 0; i < scene->label_count; i++) {
    if (placer->hops[i] > 0 || (effort == AP_THOROUGH && may_help(&scene->labels[i]))) {
      ap_lift_label(placer->costs.nearby, i);
    }
  }
  placer->graph = (ap_conflict_graph){.pair_costs = placer->costs.pair_costs,
                                      .progress = placer->options->progress,
                                      .component_budget = COMPONENT_BUDGET,
                                      .group_budget = GROUP_BUDGET};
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
static bool edge_labels_move(const placer_t *placer) {
  bool move = false;
  for (size_t i = 0; i < placer->scene->label_count; i++) {
    const ap_label *label = &placer->scene->labels[i];
    move |= ap_is_edge_label(label) && ap_should_move(label, placer->defects[i]);
  }
  return move;
}

static ap_status place_all(placer_t *placer, ap_label_tally *left) {
  ap_label_index *nearby = placer->costs.nearby;
  ap_status status = ap_find_defects(nearby, placer->defects);
  placer->pads_all = edge_labels_move(placer);
  status = status == AP_OK ? run_round(placer, AP_QUICK) : status;
  status = status == AP_OK ? run_round(placer, AP_THOROUGH) : status;
  if (status == AP_OK) {
    *left = ap_tally_defects(nearby, placer->defects);
  }
  return nearby->failed ? AP_NO_MEMORY : status;
}

ap_status ap_arrange_labels(ap_drawing *drawing, ap_label_index *nearby,
                            const ap_label_options *options, ap_label_tally *left) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->label_count;
  placer_t placer = {.scene = scene,
                     .options = options,
                     .costs = ap_label_costs_of(nearby, options->objective),
                     .defects = ap_new(count, sizeof(ap_defect)),
                     .hops = ap_new(count, sizeof(uint8_t))};
  ap_label *given = ap_copy(scene->labels, count, sizeof *given);
  ap_status status = given && placer.defects && placer.hops ? AP_OK : AP_NO_MEMORY;
  *left = (ap_label_tally){0};
  if (status == AP_OK && count > 0) {
    status = place_all(&placer, left);
    if (status != AP_OK) {
      memcpy(scene->labels, given, count * sizeof *given);
    }
  }
  free(given);
  free(placer.defects);
  free(placer.hops);
  free(placer.movers.items);
  return status;
}

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_label_index nearby = {0};
  ap_label_tally left;
  ap_status status = ap_scene_check(scene);
  if (status == AP_OK) {
    status = ap_label_index_init(&nearby, &drawing, ap_default_padding(),
                                 options->objective == AP_LEAST_AREA);
  }
  status = status == AP_OK ? ap_arrange_labels(&drawing, &nearby, options, &left) : status;
  ap_label_index_free(&nearby);
  return status;
}
