/* The label stage from start to end. */
#include "core/scene.h"
#include "labels/defects.h"
#include "labels/pricing.h"

/* Steps of preference: for leaving a place, and for leaving a clear one. The second outweighs any
 * other preference, so a clear label moves only to spare another a collision. */
#define LEAVING 1.0
#define LEAVING_CLEAR 40.0
/* A label with this many places within so many steps of preference looks no further out. */
#define PLENTY 20
#define GOOD_PENALTY 10.0
/* Places with this many collisions more than a label's best are dropped. */
#define HOPELESS 2.5
/* How many labels away from a defective one a clear label may be asked to move. */
#define HOPS 2
/* Tests allowed on pricing: a base, and so many for each label. */
#define WORK_BASE 500000000
#define WORK_PER_LABEL 50000

typedef struct {
  ap_scene *scene;
  bool *defective; /* by label */
  bool *fixed;
  ap_ids movers; /* the label of each feature */
  ap_pricer pricer;
  ap_conflict_graph graph;
  ap_spots spots;
} placer_t;

static bool index_helpers(const placer_t *placer, ap_index *index) {
  bool ok = true;
  for (uint32_t i = 0; ok && i < placer->scene->label_count; i++) {
    const ap_label *label = &placer->scene->labels[i];
    ok = placer->defective[i] || !label->movable || label->chosen ||
         ap_index_add(index, label->box, i);
  }
  return ok && ap_index_pack(index);
}

/* Lists the defective labels, then the clear ones that may be in their way. The rest stay fixed. */
static bool choose_movers(placer_t *placer) {
  const ap_scene *scene = placer->scene;
  ap_index helpers = {0};
  ap_ids found = {0};
  bool ok = index_helpers(placer, &helpers);
  for (uint32_t i = 0; ok && i < scene->label_count; i++) {
    placer->fixed[i] = !placer->defective[i];
    ok = placer->fixed[i] || AP_PUSH(&placer->movers, i);
  }
  size_t next = 0;
  for (int hop = 0; hop < HOPS; hop++) {
    for (size_t end = placer->movers.count; ok && next < end; next++) {
      const ap_label *label = &scene->labels[placer->movers.items[next]];
      ap_point anchor = ap_label_anchor(scene, label);
      ap_box region = ap_box_around(anchor, ap_scale(ap_box_size(label->box), 2));
      if (label->kind == AP_LABEL_NODE) {
        ap_box node = ap_box_with(ap_path_bounds(scene->nodes[label->owner].outline), anchor);
        region = (ap_box){ap_sub(node.min, ap_box_size(label->box)),
                          ap_add(node.max, ap_box_size(label->box))};
      }
      ok = ap_index_find(&helpers, ap_box_grown(region, AP_LABEL_RANGE / 2), &found);
      for (size_t k = 0; ok && k < found.count; k++) {
        ok = !placer->fixed[found.items[k]] || AP_PUSH(&placer->movers, found.items[k]);
        placer->fixed[found.items[k]] = false;
      }
    }
  }
  ap_index_free(&helpers);
  free(found.items);
  return ok;
}

/* Brings the `wanted` cheapest candidates to the front, and keeps their order. */
static size_t keep_cheapest(ap_candidate *candidates, size_t count, size_t wanted, double ceiling) {
  double low = 0;
  for (int round = 0; round < 24 && count > wanted; round++) { /* bisects on the ceiling */
    double middle = round == 0 ? ceiling : (low + ceiling) / 2;
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
      below += candidates[i].cost <= middle;
    }
    if (below <= wanted && (round == 0 || below == wanted)) {
      ceiling = middle;
      break;
    }
    *(below > wanted ? &ceiling : &low) = middle;
  }
  size_t kept = 0;
  for (size_t i = 0; i < count && kept < wanted; i++) {
    if (candidates[i].cost <= ceiling) {
      candidates[kept++] = candidates[i];
    }
  }
  return kept;
}

static ap_candidate price_original(placer_t *placer, size_t index) {
  const ap_label *label = &placer->scene->labels[index];
  ap_candidate original = {.box = label->box};
  if (placer->defective[index]) {
    ap_spot spot = {label->box, ap_owner_distance(placer->scene, label), 0, 0};
    original = ap_price_spot(&placer->pricer, spot, INFINITY);
  }
  original.original = true;
  return original;
}

/* Prices the spots ring by ring until there are plenty of good ones, and keeps the best. */
static size_t price_spots(placer_t *placer, double leaving, double best, ap_candidate *priced) {
  size_t count = 0;
  size_t good = 0;
  for (size_t ring = 0; ring < AP_RINGS && good < PLENTY; ring++) {
    for (size_t i = 0; i < placer->spots.count; i++) {
      ap_spot spot = placer->spots.items[i];
      if (spot.ring == ring) {
        spot.penalty += leaving;
        priced[count] = ap_price_spot(&placer->pricer, spot, best + HOPELESS);
        best = ap_min(best, priced[count].cost);
        good += priced[count++].cost < (leaving + GOOD_PENALTY) * AP_PREFERENCE;
      }
    }
  }
  return keep_cheapest(priced, count, AP_MAX_CANDIDATES - 1, best + HOPELESS);
}

/* Puts the label in the conflict graph: where it was first, if it may stay there, then its best
 * places. */
static bool add_feature(placer_t *placer, size_t index) {
  const ap_label *label = &placer->scene->labels[index];
  ap_candidates *all = &placer->graph.candidates;
  if (!ap_list_spots(placer->scene, label, &placer->spots)) {
    return false;
  }
  const ap_spots *spots = &placer->spots;
  bool may_stay = spots->count == 0 || (!label->hidden && label->sides.count == 0);
  ap_box region = may_stay ? label->box : ap_box_empty();
  for (size_t i = 0; i < spots->count; i++) {
    region = ap_box_union(region, spots->items[i].box);
  }
  if (!ap_take_up_label(&placer->pricer, label, region) || !AP_RESERVE(all, spots->count + 1)) {
    return false;
  }
  ap_candidate *priced = &all->items[all->count];
  double best = INFINITY;
  if (may_stay) {
    priced[0] = price_original(placer, index);
    priced[0].on_solid |= label->hidden; /* it has no place at all */
    best = priced++->cost;
  }
  size_t count = may_stay + price_spots(placer, placer->defective[index] ? LEAVING : LEAVING_CLEAR,
                                        best, priced);
  all->count += count;
  return ap_add_feature(&placer->graph, placer->pricer.anchor, count);
}

static ap_status build_graph(placer_t *placer, ap_progress progress) {
  size_t count = placer->movers.count;
  for (size_t i = 0; i < count; i++) {
    if (!add_feature(placer, placer->movers.items[i])) {
      return AP_NO_MEMORY;
    }
    if (placer->pricer.work > WORK_BASE + WORK_PER_LABEL * count) {
      return AP_TOO_LARGE;
    }
    ap_progress_report(progress, (double)i / (double)count);
  }
  return ap_link_features(&placer->graph);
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
 * clear. One that was on show is not hidden merely for lying on a line. */
static void hide_uncleared(placer_t *placer) {
  for (int rank = 0; rank < 3; rank++) {
    for (size_t i = placer->movers.count; i-- > 0;) {
      size_t index = placer->movers.items[i];
      const ap_label *label = &placer->scene->labels[index];
      ap_feature *feature = &placer->graph.features.items[i];
      if (label->optional && rank == !label->hidden + !placer->defective[index] &&
          (feature->shown.on_solid || (label->hidden && feature->shown.on_ink) ||
           lies_on_label(&placer->graph, feature))) {
        feature->shown.box = ap_box_empty();
      }
    }
  }
}

static void write_result(placer_t *placer) {
  for (size_t i = 0; i < placer->movers.count; i++) {
    ap_label *label = &placer->scene->labels[placer->movers.items[i]];
    const ap_candidate *shown = &placer->graph.features.items[i].shown;
    label->hidden = ap_box_is_empty(shown->box) || (label->hidden && shown->original);
    label->box = label->hidden ? label->box : shown->box;
  }
}

static ap_status place_movers(placer_t *placer, const ap_label_options *options) {
  /* From where the labels are, every move is a gain, so the result is never worse. */
  ap_greedy_options greedy = ap_greedy_algorithm(2);
  greedy.objective = options->objective;
  greedy.start = AP_START_GIVEN;
  greedy.priority_count = 1; /* penalty leaves no ties for the others to break */
  placer->graph.prices = ap_prices_for(options->objective);
  placer->graph.progress = options->progress;
  ap_status status =
      ap_pricer_init(&placer->pricer, placer->scene, options->objective, placer->fixed);
  if (status == AP_OK) {
    status = build_graph(placer, options->progress);
  }
  if (status == AP_OK) {
    status = ap_run_greedy(&placer->graph, &greedy);
  }
  if (status == AP_OK) {
    status = ap_run_local_search(&placer->graph);
  }
  if (status == AP_OK) { /* takes the small gains that the search passes over */
    status = ap_run_greedy(&placer->graph, &greedy);
  }
  if (status == AP_OK) {
    hide_uncleared(placer);
    write_result(placer);
  }
  return status;
}

ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options) {
  ap_status status = ap_scene_check(scene);
  if (status != AP_OK) {
    return status;
  }
  placer_t placer = {.scene = scene,
                     .defective = ap_new(scene->label_count, sizeof(bool)),
                     .fixed = ap_new(scene->label_count, sizeof(bool))};
  size_t hits = 0;
  status = placer.defective && placer.fixed
               ? ap_find_defective_labels(scene, placer.defective, &hits)
               : AP_NO_MEMORY;
  if (status == AP_OK && !choose_movers(&placer)) {
    status = AP_NO_MEMORY;
  }
  if (status == AP_OK && placer.movers.count > 0) {
    status = place_movers(&placer, options);
  }
  free(placer.defective);
  free(placer.fixed);
  free(placer.movers.items);
  free(placer.spots.items);
  ap_pricer_free(&placer.pricer);
  ap_conflict_graph_free(&placer.graph);
  return status;
}
