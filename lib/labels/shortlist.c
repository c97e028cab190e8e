#include "labels/shortlist.h"

/* Penalties for leaving: any place, a sound one, and one that was chosen with care. */
#define LEAVING 0.01
#define LEAVING_SOUND 0.1
#define LEAVING_CHOSEN 0.9
/* The penalty for each point by which a place is further out than the padding. */
#define FURTHER_OUT 0.003
/* A place is good if the drawing adds no more than this to its penalty. */
#define GOOD 0.04
/* Places that cost this much more than a label's best are dropped. */
#define HOPELESS 2.5

/* The gap, in points, of the ring for a label that has no room for its padding. */
#define TIGHT 0.5

enum { RINGS = 11 };

typedef struct {
  ap_pricer *pricer;
  size_t index;
  const ap_label *label;
  ap_candidates *all;
  double leaving;
  bool may_mislead, may_enter_node;
  bool across; /* a rival is on its side of the edge */
  double best;
  size_t wanted; /* good places still to find */
} search_t;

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

/* In the order in which they are tried. Returns how many. */
static size_t list_rings(ap_padding padding, ap_effort effort, bool overhangs, ap_ring rings[RINGS]) {
  static const double further[] = {3, 7, 13};
  double gap = ap_clamp(padding.points, TIGHT, AP_MAX_GAP);
  bool coarse = effort == AP_QUICK;
  size_t count = 0;
  rings[count++] = (ap_ring){gap, 0, .coarse = coarse};
  for (size_t i = 0; i < (coarse ? 1 : 3) && gap + further[i] <= AP_MAX_GAP; i++) {
    rings[count++] = (ap_ring){gap + further[i], FURTHER_OUT * further[i], .coarse = coarse};
  }
  if (gap > 2 * AP_DEFAULT_PADDING) {
    rings[count++] = (ap_ring){gap / 2, GOOD, .coarse = coarse};
  }
  if (gap > TIGHT) {
    rings[count++] = (ap_ring){TIGHT, GOOD, .coarse = coarse};
  }
  for (int i = 0; overhangs && i < 4; i++) {
    double out = (AP_MAX_GAP - gap) * i / 3;
    rings[count++] = (ap_ring){gap + out, GOOD + FURTHER_OUT * out, .radial = true};
  }
  if (effort == AP_THOROUGH) {
    rings[count++] = (ap_ring){-1, 2 * GOOD, .coarse = true};
  }
  return count;
}

static void try_spot(search_t *search, ap_spot spot) {
  ap_pricer *pricer = search->pricer;
  double unit = pricer->prices.per_pair;
  ap_survey survey = ap_survey_box(&pricer->surveyor, search->index, spot.box, spot.gap);
  if ((!search->may_mislead && ap_misleads(&survey, AP_MISLEADING)) ||
      (!search->may_enter_node && survey.hits[AP_OF_NODE] > 0)) {
    return;
  }
  ap_candidate priced = ap_price_spot(pricer, search->index, spot, &survey);
  bool good = priced.cost <= (spot.penalty + GOOD) * unit;
  priced.cost += search->leaving * unit;
  if (priced.cost <= search->best + HOPELESS &&
      (search->label->orbits ||
       ap_keeps_to_its_end(&pricer->surveyor.drawing->scene, search->label, spot.box))) {
    search->all->items[search->all->count++] = priced;
    search->best = ap_min(search->best, priced.cost);
    search->wanted -= good && search->wanted > 0;
  }
}

/* Once there are enough good places, only one that could be the best is looked at. */
static bool try_rings(search_t *search, ap_effort effort, ap_spots *spots) {
  const ap_scene *scene = &search->pricer->surveyor.drawing->scene;
  ap_stations stations;
  ap_ring rings[RINGS];
  ap_list_stations(scene, search->label, &stations);
  bool overhangs = effort == AP_THOROUGH && ap_overhangs(search->label, &stations);
  size_t count = list_rings(search->pricer->padding, effort, overhangs, rings);
  for (size_t i = 0; i < (ap_has_rings(search->label) ? count : 1); i++) {
    double unit = search->pricer->prices.per_pair;
    if (search->wanted == 0 && (rings[i].penalty + search->leaving) * unit >= search->best) {
      continue;
    }
    rings[i].across = search->across;
    if (!ap_list_spots(scene, search->label, &stations, rings[i], spots) ||
        !AP_RESERVE(search->all, spots->count)) {
      return false;
    }
    for (size_t k = 0; k < spots->count; k++) {
      if (search->wanted > 0 || (spots->items[k].penalty + search->leaving) * unit < search->best) {
        try_spot(search, spots->items[k]);
      }
    }
  }
  return true;
}

bool ap_shortlist(ap_pricer *pricer, size_t label, ap_effort effort, ap_spots *spots,
                  ap_candidates *candidates) {
  static const size_t plenty[] = {[AP_QUICK] = 4, [AP_THOROUGH] = 32, [AP_HELPING] = 16};
  const ap_drawing *drawing = pricer->surveyor.drawing;
  const ap_label *moving = &drawing->scene.labels[label];
  ap_survey survey = ap_survey_box(&pricer->surveyor, label, moving->box, pricer->padding.points);
  ap_candidate original = ap_price_spot(pricer, label, (ap_spot){.box = moving->box}, &survey);
  original.original = true;
  original.on_solid |= moving->hidden; /* it has no place at all */

  /* A label that is read rightly is never put where it is not, nor is any put in a node; unless
   * it must be shown on the sides that the user named. */
  bool may_stay = !moving->hidden && moving->sides.count == 0;
  bool forced = !may_stay && !(moving->hidden && moving->optional);
  search_t search = {.pricer = pricer,
                     .index = label,
                     .label = moving,
                     .all = candidates,
                     .leaving = moving->chosen && may_stay ? LEAVING_CHOSEN
                                : effort == AP_HELPING     ? LEAVING_SOUND
                                                           : LEAVING,
                     .may_mislead = forced || ap_is_decorated(drawing, label) ||
                                    (may_stay && ap_misleads(&survey, AP_PLAINLY_NEARER)),
                     .may_enter_node = forced,
.across = survey.rival_distance < survey.owner_distance,
                     .best = may_stay ? original.cost : INFINITY,
                     .wanted = plenty[effort]};
  size_t first = candidates->count + may_stay;
  if ((may_stay && !AP_PUSH(candidates, original)) || !try_rings(&search, effort, spots)) {
    return false;
  }
  size_t kept = keep_cheapest(candidates->items + first, candidates->count - first,
                              AP_MAX_CANDIDATES - 1, search.best + HOPELESS);
  candidates->count = first + kept;
  return may_stay || kept > 0 || AP_PUSH(candidates, original);
}
