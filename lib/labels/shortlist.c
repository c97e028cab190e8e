#include "labels/shortlist.h"

/* Penalties for leaving: any place, a sound one, and one that was chosen with care. */
#define LEAVING 0.01
#define LEAVING_SOUND 0.1
#define LEAVING_CHOSEN 0.5
/* The penalty for each point by which a place is further out than the padding. */
#define FURTHER_OUT 0.003
/* A place is good if the drawing adds no more than this to its penalty. */
#define GOOD 0.04

/* The gap, in points, of the ring for a label that has no room for its padding. */
#define TIGHT 0.5

/* With those of a thorough search, and the original, these fit in AP_MAX_CANDIDATES. */
#define COLLIDING_SURVEYS 20

/* By effort: how many good places are plenty, how many places may be surveyed, and the most points
 * by which a place must be nearer to its owner than to a rival, once one such is known. */
static const struct {
  size_t plenty, surveys;
  double lead;
} efforts[] = {
    [AP_QUICK] = {3, 10, 3.5}, [AP_THOROUGH] = {20, 48, 1.5}, [AP_HELPING] = {8, 16, 2.5}};

typedef struct {
  ap_pricer *pricer;
  size_t index;
  ap_effort effort;
  ap_spotter spotter;
  ap_candidates *all;
  double leaving;
  ap_limits limits;
  bool may_mislead;
  double lead; /* that a place must have over its rivals, in points */
  double best;
  size_t wanted, surveys; /* still to find, and still allowed */
} search_t;

static void try_spot(void *context, const ap_spot *spot) {
  search_t *search = context;
  ap_pricer *pricer = search->pricer;
  const ap_label *label = search->spotter.label;
  double unit = pricer->unit;
  search->limits.rival_room = spot->gap + search->lead;
  if (ap_is_blocked(pricer->surveyor, search->index, spot->box, search->limits) ||
      !ap_keeps_to_its_end(search->spotter.scene, label, spot->box)) {
    return;
  }
  ap_survey survey = ap_survey_box(pricer->surveyor, search->index, spot->box, spot->gap);
  search->surveys--;
  if (search->may_mislead || !(survey.leans || ap_misleads(&survey, AP_MISLEADING))) {
    ap_candidate priced = ap_price_spot(pricer, search->index, spot, &survey);
    search->wanted -= priced.cost <= (spot->penalty + GOOD) * unit && search->wanted > 0;
    priced.cost += search->leaving * unit;
    search->all->items[search->all->count++] = priced;
    search->best = ap_min(search->best, priced.cost);
    if (!priced.on_ink && !survey.straddles && label->sides.count == 0) {
      double lead = survey.rival_distance - survey.owner_distance - 0.5;
      search->lead = ap_max(search->lead, ap_min(lead, efforts[search->effort].lead));
    }
    if (!pricer->surveyor->areas && ap_hit_count(&survey) < search->limits.most_hits) {
      search->limits.most_hits = ap_hit_count(&survey);
    }
  }
  /* Once there are enough good places, only one that could be plainly the best is looked at. */
  search->spotter.ceiling = search->surveys == 0  ? -INFINITY
                            : search->wanted == 0 ? search->best / unit - search->leaving - LEAVING
                                                  : INFINITY;
}

static void try_clear_places(search_t *search, double gap, bool across) {
  static const double further[] = {3, 7, 13};
  ap_spotter *spotter = &search->spotter;
  bool quick = search->effort == AP_QUICK;
  bool thorough = search->effort == AP_THOROUGH;
  ap_visit_ring(spotter, (ap_ring){gap, 0, .coarse = quick, .across = across});
  if (!ap_has_rings(spotter->label)) {
    return;
  }
  for (size_t i = 0; i < (quick ? 1 : 3) && gap + further[i] <= AP_MAX_GAP; i++) {
    bool coarse = !thorough || spotter->label->kind != AP_LABEL_NODE;
    ap_visit_ring(spotter,
                  (ap_ring){gap + further[i], FURTHER_OUT * further[i], coarse, .across = across});
  }
  if (gap > 2 * AP_DEFAULT_PADDING) {
    ap_visit_ring(spotter, (ap_ring){gap / 2, GOOD, .coarse = quick});
  }
  if (gap > TIGHT && !quick) {
    ap_visit_ring(spotter, (ap_ring){TIGHT, GOOD, .coarse = !thorough});
  }
  for (int i = 0; i < 4 && thorough && ap_overhangs(spotter->label, &spotter->stations); i++) {
    double out = (AP_MAX_GAP - gap) * i / 3;
    ap_visit_ring(spotter, (ap_ring){gap + out, GOOD + FURTHER_OUT * out, .radial = true});
  }
}

/* For a label with no clear place: those where it hits less, or on its own line. */
static void try_colliding_places(search_t *search, size_t most_hits, double gap) {
  search->limits.most_hits = most_hits;
  search->surveys = COLLIDING_SURVEYS;
  search->spotter.ceiling = INFINITY;
  bool has_rings = ap_has_rings(search->spotter.label);
  if (has_rings) {
    ap_visit_ring(&search->spotter, (ap_ring){-1, 0, .coarse = true});
  }
  bool at_node = search->spotter.label->kind == AP_LABEL_NODE;
  ap_visit_ring(&search->spotter, (ap_ring){at_node ? gap : TIGHT, GOOD, .coarse = true});
}

bool ap_shortlist(ap_pricer *pricer, size_t label, ap_effort effort, ap_candidates *candidates) {
  ap_surveyor *surveyor = pricer->surveyor;
  const ap_label *moving = &surveyor->drawing->scene.labels[label];
  if (!AP_RESERVE(candidates, AP_MAX_CANDIDATES)) {
    return false;
  }
  ap_survey survey = ap_survey_box(surveyor, label, moving->box, surveyor->padding.points);
  ap_candidate original = ap_price_spot(pricer, label, &(ap_spot){.box = moving->box}, &survey);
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
  search_t search; /* its spotter is large, and is not zeroed */
  search.pricer = pricer;
  search.index = label;
  search.effort = effort;
  search.all = candidates;
  search.leaving = moving->chosen && may_stay ? LEAVING_CHOSEN
                   : effort == AP_HELPING     ? LEAVING_SOUND
                                              : LEAVING;
  search.limits = (ap_limits){.avoids_nodes = !forced};
  search.may_mislead = forced || ap_is_decorated(surveyor->drawing, label);
  search.lead = search.may_mislead ? -INFINITY : -AP_MISLEADING;
  search.best = may_stay ? original.cost : INFINITY;
  search.wanted = efforts[effort].plenty;
  search.surveys = efforts[effort].surveys;
  ap_spotter_init(&search.spotter, &surveyor->drawing->scene, moving);
  search.spotter.visit = try_spot;
  search.spotter.context = &search;

  double gap = ap_clamp(surveyor->padding.points, TIGHT, AP_MAX_GAP);
  try_clear_places(&search, gap, survey.rival_distance < survey.owner_distance);
  if (effort == AP_THOROUGH && search.best >= pricer->unit && (may_stay || forced)) {
    /* One that misleads from inside a node may yet be better off elsewhere in it. */
    search.limits.avoids_nodes &=
        survey.hits[AP_OF_NODE] == 0 || !ap_misleads(&survey, AP_MISLEADING);
    bool unbounded = forced || surveyor->areas;
    try_colliding_places(&search, unbounded ? SIZE_MAX : (size_t)(original.cost - LEAVING), gap);
  }
  if (candidates->count == first) {
    candidates->items[candidates->count++] = original;
  }
  return true;
}
