#include "labels/round.h"

#include "drawing/scene.h"
#include "labels/leaders.h"
#include "labels/shortlist.h"

/* Many leaders are clutter in themselves, so the edges of a drawing get only this many. Those of
 * nodes are not counted, as a clump of points may need one each. */
#define FEW_LEADERS 6
/* The edges of a larger drawing get one leader for each so many labels. */
#define LABELS_PER_LEADER 10

/* An ejection chain has so many steps to place one label. */
#define CHAIN_STEPS 200
/* Where room is made it has this many, which takes it through the labels round a clump. */
#define LONG_CHAIN_STEPS 5000

/* Why a label takes part. Each role's candidates are listed after those of the one before. */
typedef enum {
  NO_ROLE,
  IN_NEED,    /* it has a serious defect, or no position */
  REARRANGED, /* it had one, and now stands in the way of a label in need */
  MILD,       /* it has only other defects */
  YIELDING,   /* it is sound, and stands in the way of a label of the first two roles */
  ROLES
} label_role_t;

typedef struct {
  ap_label_stage *stage;
  ap_scene *scene;
  ap_label_round kind;
  ap_label_costs costs;
  ap_conflict_graph graph;
  uint8_t *roles;        /* by label */
  ap_ids in_role[ROLES]; /* the labels in each role */
  ap_ids movers;         /* the label of each feature */
  ap_arena leaders;      /* those of the candidates */
} label_placer_t;

static bool enlist(label_placer_t *placer, size_t label, label_role_t role) {
  placer->roles[label] = (uint8_t)role;
  ap_lift_label(placer->costs.nearby, label);
  return AP_PUSH(&placer->in_role[role], (uint32_t)label);
}

/* A label with no position of its own waits for the thorough round. */
static bool enlist_defective(label_placer_t *placer) {
  bool ok = true;
  for (size_t i = 0; ok && i < placer->scene->label_count; i++) {
    const ap_label *label = &placer->scene->labels[i];
    ap_label_defects defects = placer->stage->defects[i];
    bool unplaced = ap_is_unplaced(label);
    if (ap_should_move(label, defects) && (placer->kind == AP_THOROUGH_ROUND || !unplaced)) {
      ok = enlist(placer, i, unplaced || (defects & AP_SERIOUS) ? IN_NEED : MILD);
    }
  }
  return ok;
}

/* Of the edges' labels, those with the worst defects come first. */
static bool enlist_for_leaders(label_placer_t *placer) {
  const ap_label_stage *stage = placer->stage;
  size_t share = placer->scene->label_count / LABELS_PER_LEADER;
  size_t left = share > FEW_LEADERS ? share : FEW_LEADERS;
  bool ok = true;
  for (ap_label_defects defect = AP_MISREAD; defect >= AP_COLLIDES; defect >>= 1) {
    for (size_t i = 0; ok && i < placer->scene->label_count; i++) {
      const ap_label *label = &placer->scene->labels[i];
      if (!(stage->defects[i] & defect) || placer->roles[i] ||
          !ap_should_move(label, stage->defects[i]) ||
          !ap_may_take_leader(placer->costs.nearby, i)) {
        continue;
      }
      /* One that collides only with labels already enlisted shares their leaders' allowance. */
      bool counted = label->kind != AP_LABEL_NODE &&
                     (ap_present_defects(placer->costs.nearby, i, NULL) & defect);
      if (left > 0 || !counted) {
        ok = enlist(placer, i, IN_NEED);
        left -= counted;
      }
    }
  }
  return ok;
}

/* Whether a label that has no role yet could make way. For a leader, only one does that had a
 * defect of its own, unless the stage makes room; and never one that has a leader itself. */
static bool may_make_way(const label_placer_t *placer, size_t index) {
  const ap_label *label = &placer->scene->labels[index];
  return label->movable && !label->chosen && !ap_is_unplaced(label) &&
         label->kind != AP_LABEL_TITLE &&
         (placer->kind == AP_THOROUGH_ROUND ||
          ((placer->stage->makes_room || placer->stage->given_defects[index]) &&
           !ap_has_leader(placer->costs.nearby, index)));
}

/* Lifts the labels that could make way, or puts those back as obstacles that are not rearranged. */
static void lift_bystanders(label_placer_t *placer, bool lift) {
  for (size_t i = 0; i < placer->scene->label_count; i++) {
    if ((placer->roles[i] == NO_ROLE || placer->roles[i] == YIELDING) && may_make_way(placer, i)) {
      (lift ? ap_lift_label : ap_set_down_label)(placer->costs.nearby, i);
    }
  }
}

/* Whether a label in the way of one in need may have others make way for it in turn. */
static bool is_rearranged(const label_placer_t *placer, size_t label) {
  return (placer->stage->given_defects[label] & AP_SERIOUS) ||
         (placer->kind == AP_LEADER_ROUND && placer->scene->labels[label].kind == AP_LABEL_NODE);
}

/* Enlists the lifted labels that are in the way of the last feature's candidates. */
static bool enlist_blockers(label_placer_t *placer, label_role_t role) {
  ap_label_index *nearby = placer->costs.nearby;
  const ap_conflict_graph *graph = &placer->graph;
  const ap_feature *feature = &graph->features.items[graph->features.count - 1];
  const ap_label_candidate *candidates = ap_candidates_of(graph, feature);
  ap_find_labels(nearby, ap_box_grown(feature->reach, graph->pair_costs.stack_gap));
  bool ok = true;
  for (size_t i = 0; ok && i < nearby->found.count; i++) {
    size_t other = nearby->found.items[i];
    if (placer->roles[other] || !nearby->lifted[other]) {
      continue;
    }
    ap_label_candidate standing = {.box = placer->scene->labels[other].box};
    bool blocks = false;
    for (size_t k = 0; !blocks && k < feature->count; k++) {
      blocks = ap_pair_cost(&graph->pair_costs, &candidates[k], &standing) > 0;
    }
    bool rearranged = role == IN_NEED && is_rearranged(placer, other);
    ok = !blocks || enlist(placer, other, rearranged ? REARRANGED : YIELDING);
  }
  return ok;
}

static bool add_feature(label_placer_t *placer, size_t label, label_role_t role) {
  const ap_label_stage *stage = placer->stage;
  ap_conflict_graph *graph = &placer->graph;
  size_t first = graph->candidates.count;
  ap_label_request request = {label,
                              stage->given[label].box,
                              stage->given_defects[label] | stage->defects[label],
                              stage->in_row[label],
                              placer->kind == AP_QUICK_ROUND ? AP_QUICK
                              : role == YIELDING             ? AP_YIELDING
                                                             : AP_THOROUGH,
                              placer->kind == AP_LEADER_ROUND};
  bool led = placer->kind == AP_LEADER_ROUND && role <= REARRANGED &&
             (role == IN_NEED || placer->scene->labels[label].kind == AP_LABEL_NODE) &&
             ap_may_take_leader(placer->costs.nearby, label);
  ap_leader_freedom freedom = {(request.defects & AP_ON_BORDER) != 0,
                               stage->makes_room && (request.defects & AP_SERIOUS)};
  if (!ap_shortlist(&placer->costs, request, &graph->candidates) ||
      (led && !ap_list_led_candidates(&placer->costs, label, freedom, &placer->leaders,
                                      &graph->candidates)) ||
      !AP_PUSH(&placer->movers, (uint32_t)label)) {
    return false;
  }
  for (size_t i = first; !stage->given[label].hidden && i < graph->candidates.count; i++) {
    graph->candidates.items[i].home = &stage->given[label].box;
  }
  if (!ap_add_feature(graph, ap_box_centre(placer->scene->labels[label].box),
                      graph->candidates.count - first)) {
    return false;
  }
  graph->features.items[graph->features.count - 1].layers =
      ap_layers_of(stage->drawing, AP_OF_LABEL, label);
  return true;
}

/* Positions are measured without the labels that may move, which meet in the conflict graph. Only
 * a label that has had a serious defect looks past the sound ones. */
static ap_status build_graph(label_placer_t *placer) {
  bool displaces = placer->kind != AP_QUICK_ROUND && placer->in_role[IN_NEED].count > 0;
  ap_status status = AP_OK;
  for (label_role_t role = IN_NEED; role < ROLES; role++) {
    const ap_ids *labels = &placer->in_role[role];
    if (displaces && (role == IN_NEED || role == MILD)) {
      lift_bystanders(placer, role == IN_NEED);
    }
    for (size_t i = 0; status == AP_OK && i < labels->count; i++) {
      bool ok = add_feature(placer, labels->items[i], role) &&
                (!displaces || role >= MILD || enlist_blockers(placer, role));
      status = ok ? ap_label_index_status(placer->costs.nearby) : AP_NO_MEMORY;
      ap_progress_report(placer->graph.progress, (double)i / (double)labels->count);
    }
  }
  return status == AP_OK ? ap_link_features(&placer->graph) : status;
}

static ap_status run_greedy(label_placer_t *placer) {
  ap_greedy_options greedy = ap_greedy_algorithm(2);
  greedy.objective = placer->stage->options.objective;
  greedy.start = AP_START_GIVEN;
  greedy.priority_count = 1; /* the costs leave no ties for the others to break */
  return ap_run_greedy(&placer->graph, &greedy);
}

/* Sends each label that does harm back to where it was, and then any that this puts in the way. */
static void undo_harms(ap_conflict_graph *graph) {
  for (bool undone = true; undone;) {
    undone = false;
    for (size_t i = 0; i < graph->features.count; i++) {
      ap_feature *feature = &graph->features.items[i];
      if (!feature->shown.original && ap_current_cost(graph, feature) >= AP_FORBIDDEN) {
        ap_choose(graph, feature, 0);
        undone = true;
      }
    }
  }
}

/* The labels of a clump would each wait for all the others to leave, so they are placed by ejection
 * chains. A label for which no chain closes is back in the others' way, and they go back too. */
static ap_status place_afresh(label_placer_t *placer) {
  ap_conflict_graph *graph = &placer->graph;
  if (placer->stage->makes_room) { /* Then a chain also parts labels that read as one. */
    graph->pair_costs.per_stack = graph->pair_costs.per_pair;
  }
  ap_status status =
      ap_run_ejection_chains(graph, placer->stage->makes_room ? LONG_CHAIN_STEPS : CHAIN_STEPS);
  undo_harms(graph);
  return status;
}

/* From a state that does no harm, every step is a gain, and so does none. */
static ap_status minimize(label_placer_t *placer) {
  ap_status status = placer->kind == AP_LEADER_ROUND ? place_afresh(placer) : AP_OK;
  status = status == AP_OK ? run_greedy(placer) : status;
  if (status == AP_OK && placer->kind != AP_QUICK_ROUND) {
    status = ap_run_local_search(&placer->graph, AP_LABEL_SEARCH_BUDGET);
    /* This takes the small gains that the search passes over, and sends back a label that made way
     * for nothing. */
    status = status == AP_OK ? run_greedy(placer) : status;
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
static void hide_uncleared(label_placer_t *placer) {
  for (int turn = 0; turn < 3; turn++) {
    for (size_t i = placer->movers.count; i-- > 0;) {
      const ap_label *label = &placer->scene->labels[placer->movers.items[i]];
      ap_feature *feature = &placer->graph.features.items[i];
      if (label->optional && turn == !label->hidden + (i >= placer->in_role[IN_NEED].count) &&
          (feature->shown.on_solid || (label->hidden && feature->shown.on_ink) ||
           lies_on_label(&placer->graph, feature))) {
        feature->shown.box = ap_box_empty();
      }
    }
  }
}

/* Puts the labels back in the drawing, and finds what is wrong with them now. */
static bool set_down(label_placer_t *placer) {
  ap_label_index *nearby = placer->costs.nearby;
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    ap_label *label = &placer->scene->labels[index];
    const ap_label_candidate *shown = &placer->graph.features.items[i].shown;
    if (shown->led && !ap_attach_leader(placer->stage->drawing, nearby, index, shown->led->line)) {
      return false;
    }
    label->hidden = ap_box_is_empty(shown->box) || (label->hidden && shown->original);
    label->box = label->hidden ? label->box : ap_text_of(shown);
    ap_set_down_label(nearby, index);
  }
  for (size_t i = 0; i < placer->movers.count; i++) {
    size_t index = placer->movers.items[i];
    const ap_feature *feature = &placer->graph.features.items[i];
    bool sound =
        feature->shown.sound && ap_current_cost(&placer->graph, feature) == feature->shown.cost;
    placer->stage->defects[index] = sound ? 0 : ap_present_defects(nearby, index, NULL);
  }
  return !nearby->failed;
}

static ap_status run_round(label_placer_t *placer) {
  if (!(placer->kind == AP_LEADER_ROUND ? enlist_for_leaders(placer) : enlist_defective(placer))) {
    return AP_NO_MEMORY;
  }
  if (placer->in_role[IN_NEED].count + placer->in_role[MILD].count == 0) {
    return AP_OK;
  }
  ap_status status = build_graph(placer);
  status = status == AP_OK ? minimize(placer) : status;
  if (status == AP_OK && placer->kind == AP_THOROUGH_ROUND) {
    hide_uncleared(placer);
  }
  return status == AP_OK && !set_down(placer) ? AP_NO_MEMORY : status;
}

ap_status ap_run_label_round(ap_label_stage *stage, ap_label_round kind) {
  ap_scene *scene = &stage->drawing->scene;
  label_placer_t placer = {
      .stage = stage,
      .scene = scene,
      .kind = kind,
      .costs = ap_label_costs_of(
          &stage->nearby, kind == AP_LEADER_ROUND ? AP_FEWEST_PAIRS : stage->options.objective),
      .roles = ap_new(scene->label_count, sizeof(uint8_t))};
  placer.graph = (ap_conflict_graph){placer.costs.pairs, .progress = stage->options.progress};
  ap_status status = placer.roles ? run_round(&placer) : AP_NO_MEMORY;
  ap_conflict_graph_free(&placer.graph);
  ap_arena_free(&placer.leaders);
  for (label_role_t role = IN_NEED; role < ROLES; role++) {
    free(placer.in_role[role].items);
  }
  free(placer.movers.items);
  free(placer.roles);
  return status;
}
