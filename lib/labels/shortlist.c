#include "labels/shortlist.h"

/* Costs for leaving: any place, a sound one, and one that was chosen with care. */
#define LEAVING 0.01
#define LEAVING_SOUND 0.1
#define LEAVING_CHOSEN 0.5
/* The cost for each point by which a place is further out than the padding. */
#define FURTHER_OUT 0.003
/* A place is good if the drawing adds no more than this to its cost. */
#define GOOD 0.04

/* The gap, in points, of the ring for a label that has no room for its padding. */
#define TIGHT 0.5

/* With those of a thorough search, and the original, these fit in AP_MAX_CANDIDATES. */
#define COLLIDING_SURVEYS 20

/* By effort: how many good places are plenty, how many places may be surveyed, and the most points
 * by which a place must be nearer to its owner than to a rival, once one such is known. */
static const struct {
  size_t plenty, measures;
  double lead;
} efforts[] = {
    [AP_QUICK] = {3, 10, 3.5}, [AP_THOROUGH] = {20, 48, 1.5}, [AP_HELPING] = {8, 16, 2.5}};

typedef struct {
  ap_label_costs *costs;
  size_t index;
  ap_label_effort effort;
  ap_position_source source;
  ap_label_candidates *all;
  double leaving;
  ap_label_limits limits;
  bool may_mislead;
  double lead; /* that a place must have over its rivals, in points */
  double best;
  size_t wanted, measures; /* still to find, and still allowed */
} search_t;

static void try_position(void *context, const ap_label_position *position) {
  search_t *search = context;
  ap_label_costs *costs = search->costs;
  const ap_label *label = search->source.label;
  double unit = costs->unit;
  search->limits.rival_room = position->gap + search->lead;
  if (ap_is_blocked(costs->nearby, search->index, position->box, search->limits) ||
      !ap_keeps_to_its_end(search->source.scene, label, position->box)) {
    return;
  }
  ap_label_measure measure =
      ap_measure_label(costs->nearby, search->index, position->box, position->gap);
  search->measures--;
  if (search->may_mislead || !(measure.leans || ap_misleads(&measure, AP_MISLEADING))) {
    ap_label_candidate priced = ap_cost_position(costs, search->index, position, &measure);
    search->wanted -= priced.cost <= (position->cost + GOOD) * unit && search->wanted > 0;
    priced.cost += search->leaving * unit;
    search->all->items[search->all->count++] = priced;
    search->best = ap_min(search->best, priced.cost);
    if (!priced.on_ink && !measure.straddles && label->sides.count == 0) {
      double lead = measure.rival_distance - measure.owner_distance - 0.5;
      search->lead = ap_max(search->lead, ap_min(lead, efforts[search->effort].lead));
    }
    if (!costs->nearby->areas && ap_hit_count(&measure) < search->limits.most_hits) {
      search->limits.most_hits = ap_hit_count(&measure);
    }
  }
  /* Once there are enough good places, only one that could be plainly the best is looked at. */
  search->source.ceiling = search->measures == 0 ? -INFINITY
                           : search->wanted == 0 ? search->best / unit - search->leaving - LEAVING
                                                 : INFINITY;
}

static void try_clear_places(search_t *search, double gap, bool across) {
  static const double further[] = {3, 7, 13};
  ap_position_source *source = &search->source;
  bool quick = search->effort == AP_QUICK;
  bool thorough = search->effort == AP_THOROUGH;
  ap_visit_ring(source, (ap_ring){gap, 0, .coarse = quick, .across = across});
  if (!ap_has_rings(source->label)) {
    return;
  }
  for (size_t i = 0; i < (quick ? 1 : 3) && gap + further[i] <= AP_MAX_GAP; i++) {
    bool coarse = !thorough || source->label->kind != AP_LABEL_NODE;
    ap_visit_ring(source,
                  (ap_ring){gap + further[i], FURTHER_OUT * further[i], coarse, .across = across});
  }
  if (gap > 2 * AP_DEFAULT_PADDING) {
    ap_visit_ring(source, (ap_ring){gap / 2, GOOD, .coarse = quick});
  }
  if (gap > TIGHT && !quick) {
    ap_visit_ring(source, (ap_ring){TIGHT, GOOD, .coarse = !thorough});
  }
  for (int i = 0; i < 4 && thorough && ap_overhangs(source->label, &source->anchors); i++) {
    double out = (AP_MAX_GAP - gap) * i / 3;
    ap_visit_ring(source, (ap_ring){gap + out, GOOD + FURTHER_OUT * out, .radial = true});
  }
}

/* For a label with no clear place: those where it hits less, or on its own line. */
static void try_colliding_places(search_t *search, size_t most_hits, double gap) {
  search->limits.most_hits = most_hits;
  search->measures = COLLIDING_SURVEYS;
  search->source.ceiling = INFINITY;
  bool has_rings = ap_has_rings(search->source.label);
  if (has_rings) {
    ap_visit_ring(&search->source, (ap_ring){-1, 0, .coarse = true});
  }
  bool at_node = search->source.label->kind == AP_LABEL_NODE;
  ap_visit_ring(&search->source, (ap_ring){at_node ? gap : TIGHT, GOOD, .coarse = true});
}

bool ap_shortlist(ap_label_costs *costs, size_t label, ap_label_effort effort,
                  ap_label_candidates *candidates) {
  ap_label_index *nearby = costs->nearby;
  const ap_label *moving = &nearby->drawing->scene.labels[label];
  if (!AP_RESERVE(candidates, AP_MAX_CANDIDATES)) {
    return false;
  }
  ap_label_measure measure = ap_measure_label(nearby, label, moving->box, nearby->padding.points);
  ap_label_candidate original =
      ap_cost_position(costs, label, &(ap_label_position){.box = moving->box}, &measure);
  original.original = true;
  original.on_solid |= moving->hidden; /* it has no place at all */
  bool may_stay = !moving->hidden && moving->sides.count == 0;
  size_t first = candidates->count;
  if (may_stay) {
    candidates->items[candidates->count++] = original;
  }

  /* Only a label that must be shown, and cannot stay, is ever put in a node or where it misleads.
   */
  bool forced = !may_stay && !(moving->hidden && moving->optional);
  search_t search; /* its source is large, and is not zeroed */
  search.costs = costs;
  search.index = label;
  search.effort = effort;
  search.all = candidates;
  search.leaving = moving->chosen && may_stay ? LEAVING_CHOSEN
                   : effort == AP_HELPING     ? LEAVING_SOUND
                                              : LEAVING;
  search.limits = (ap_label_limits){.avoids_nodes = !forced};
  search.may_mislead = forced || ap_is_decorated(nearby->drawing, label);
  search.lead = search.may_mislead ? -INFINITY : -AP_MISLEADING;
  search.best = may_stay ? original.cost : INFINITY;
  search.wanted = efforts[effort].plenty;
  search.measures = efforts[effort].measures;
  ap_position_source_init(&search.source, &nearby->drawing->scene, moving);
  search.source.visit = try_position;
  search.source.context = &search;

  double gap = ap_clamp(nearby->padding.points, TIGHT, AP_MAX_GAP);
  try_clear_places(&search, gap, measure.rival_distance < measure.owner_distance);
  if (effort == AP_THOROUGH && search.best >= costs->unit && (may_stay || forced)) {
    /* One that misleads from inside a node may yet be better off elsewhere in it. */
    search.limits.avoids_nodes &=
        measure.hits[AP_OF_NODE] == 0 || !ap_misleads(&measure, AP_MISLEADING);
    bool unbounded = forced || nearby->areas;
    try_colliding_places(&search, unbounded ? SIZE_MAX : (size_t)(original.cost - LEAVING), gap);
  }
  if (candidates->count == first) {
    candidates->items[candidates->count++] = original;
  }
  return true;
}
