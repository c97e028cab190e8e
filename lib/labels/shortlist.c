#include "labels/shortlist.h"

/* Leaving a row of siblings costs as much as going 30 points along it. */
#define LEAVING_ROW (30 * AP_MOVE_COST)
/* A position is good if its surroundings add no more than this to the cost of going there. */
#define GOOD 0.06

/* The gap, in points, for a label that has no room for its padding. */
#define TIGHT 0.5

/* So many positions that still collide may be measured. */
#define COLLIDING_MEASURES 8
/* So many may be measured along the baseline. All measured positions fit in AP_MAX_SHORTLIST. */
#define NUDGE_MEASURES 14

/* By effort: how many good positions are plenty, and how many may be measured. */
static const struct {
  size_t plenty, measures;
} efforts[] = {[AP_QUICK] = {3, 10}, [AP_THOROUGH] = {20, 48}, [AP_YIELDING] = {8, 16}};

typedef struct {
  const ap_label_costs *costs;
  ap_label_request request;
  ap_position_source source;
  ap_label_candidates *all;
  ap_label_defects tolerated;      /* those that a new position may have */
  bool forced;                     /* it must be shown, and cannot stay */
  bool urgent;                     /* it has a serious defect, or lacks what the user asked for */
  bool may_leave_side;             /* a border parts it from its owner already */
  const ap_label_measure *present; /* of the label where it is */
  ap_label_limits limits;
  double best;
  size_t wanted, measures; /* still to find, and still allowed */
} position_search_t;

static bool keeps_baseline(const position_search_t *search, ap_box box) {
  return fabs(box.min.y - search->request.home.min.y) < AP_FLATNESS;
}

/* The harms that can be told without measuring. A label in no urgent need keeps its row and its
 * side of the edge, and stays in the frame. */
static bool spoils_layout(const position_search_t *search, ap_box box) {
  const ap_label_request *request = &search->request;
  if (search->urgent) {
    return false;
  }
  bool nudged = search->source.label->kind == AP_LABEL_EDGE && request->effort != AP_YIELDING;
  return (request->in_row && !keeps_baseline(search, box)) ||
         (nudged && ap_distance(box.min, request->home.min) > AP_LONGEST_NUDGE) ||
         !ap_box_holds(ap_box_union(search->source.scene->frame, request->home), box);
}

/* A label that only a border cuts is legible, and is read as its owner's. It steps off the border
 * and goes no further, and it does not step into the corner of a crossing. */
static bool is_legible(const position_search_t *search) {
  return !ap_is_unplaced(search->source.label) &&
         !(search->request.defects & (AP_COLLIDES | AP_MISREAD | AP_CRAMPED));
}

static bool wanders(const position_search_t *search, ap_box box) {
  return is_legible(search) && (search->request.defects & AP_ON_BORDER) &&
         ap_is_edge_label(search->source.label) &&
         ap_box_depth(box, search->request.home) < -AP_LABEL_REACH;
}

static bool does_harm(const position_search_t *search, const ap_label_measure *measure,
                      ap_label_defects risks) {
  bool on_solid = measure->hits[AP_OF_NODE] + measure->hits[AP_OF_LABEL] > 0;
  /* To leave a collision a label may come near a rival, but its owner stays the nearer. */
  bool rivalled = measure->rival.distance < measure->owner_distance;
  bool new_hit = on_solid || ap_adds_hit(search->present, measure);
  return (risks & ~search->tolerated) || (new_hit && !search->costs->nearby->areas) ||
         (rivalled && !ap_is_decorated(search->costs->nearby->drawing, search->request.label)) ||
         (measure->wrong_side && !search->may_leave_side) ||
         (!search->urgent && measure->clearance < 0);
}

static void try_position(void *context, const ap_label_position *position) {
  position_search_t *search = context;
  const ap_label_costs *costs = search->costs;
  ap_label_index *nearby = costs->nearby;
  size_t index = search->request.label;
  bool decorated = ap_is_decorated(nearby->drawing, index);
  search->limits.rival_room = search->forced || decorated ? 0 : position->gap;
  if (spoils_layout(search, position->box) || wanders(search, position->box) ||
      ap_is_blocked(nearby, index, position->box, search->limits) ||
      !ap_keeps_to_its_end(&search->source.end, position->box)) {
    return;
  }
  ap_label_measure measure = ap_measure_label(nearby, index, position->box, position->gap);
  ap_label_defects risks = ap_risks_of(nearby, index, &measure, decorated);
  if (!search->forced && does_harm(search, &measure, risks)) {
    return;
  }
  if (ap_distance(position->box.min, search->request.home.min) > AP_LONGEST_NUDGE &&
      !(risks & AP_AMBIGUOUS) && ap_is_at_crossing(nearby, index, position->box)) {
    if (is_legible(search)) {
      return;
    }
    risks |= AP_AMBIGUOUS;
  }
  ap_label_candidate candidate = ap_candidate_of(costs, position->box, &measure, risks);
  candidate.forced = search->forced;
  bool leaves_row = search->request.in_row && !keeps_baseline(search, position->box);
  candidate.cost += ap_cost_of_move(costs, index, position, &measure) +
                    costs->unit * (leaves_row ? LEAVING_ROW : 0);
  search->all->items[search->all->count++] = candidate;
  search->measures--;
  search->wanted -=
      search->wanted > 0 && candidate.cost <= (position->cost + LEAVING_ROW + GOOD) * costs->unit;
  search->best = ap_min(search->best, candidate.cost);
  if (!nearby->areas && ap_hit_count(&measure) < search->limits.most_hits) {
    search->limits.most_hits = ap_hit_count(&measure);
  }
  /* Once there are enough good positions, only one that could be the best is looked at. */
  search->source.ceiling = search->measures == 0 ? -INFINITY
                           : search->wanted == 0 ? search->best / costs->unit - AP_MOVE_COST
                                                 : INFINITY;
}

static void allow(position_search_t *search, size_t measures) {
  search->measures = measures;
  search->source.ceiling = INFINITY;
}

static void try_rings(position_search_t *search, double gap) {
  static const double further[] = {3, 7, 13};
  ap_position_source *source = &search->source;
  bool quick = search->request.effort == AP_QUICK;
  bool thorough = search->request.effort == AP_THOROUGH;
  ap_visit_ring(source, (ap_ring){gap, .coarse = quick});
  if (!ap_has_rings(source->label)) {
    return;
  }
  /* A node's label that is further out floats, and is better off on a leader. */
  const ap_label_detail *details = search->costs->nearby->drawing->labels;
  bool may_float = source->label->kind != AP_LABEL_NODE || !details ||
                   !details[search->request.label].takes_leader;
  size_t rings = quick ? 1 : may_float ? 3 : 2;
  for (size_t i = 0; i < rings && gap + further[i] <= AP_MAX_GAP; i++) {
    bool coarse = !thorough || source->label->kind != AP_LABEL_NODE;
    ap_visit_ring(source, (ap_ring){gap + further[i], .coarse = coarse});
  }
  if (gap > 2 * AP_DEFAULT_PADDING) {
    ap_visit_ring(source, (ap_ring){gap / 2, .coarse = quick});
  }
  if (gap > TIGHT && !quick) {
    ap_visit_ring(source, (ap_ring){TIGHT, .coarse = !thorough});
  }
  bool overhangs = thorough && search->urgent && ap_overhangs(source->label, &source->anchors);
  for (int i = 0; overhangs && i < 4; i++) {
    ap_visit_ring(source, (ap_ring){gap + (AP_MAX_GAP - gap) * i / 3, .radial = true});
  }
}

/* For a label with no clear position: those where it keeps only some of its collisions. One
 * that cannot stay may lie on its own line. */
static void try_colliding_positions(position_search_t *search, size_t most_hits, double gap) {
  search->limits.most_hits = most_hits;
  search->tolerated |= AP_COLLIDES;
  allow(search, COLLIDING_MEASURES);
  if (ap_has_rings(search->source.label) && search->forced) {
    ap_visit_ring(&search->source, (ap_ring){-1, .coarse = true});
  }
  bool at_node = search->source.label->kind == AP_LABEL_NODE;
  ap_visit_ring(&search->source, (ap_ring){at_node ? gap : TIGHT, .coarse = true});
}

/* A loop's label is centred on its loop, and the eye sees the least shift. */
static bool names_loop(const ap_scene *scene, const ap_label *label) {
  return label->kind == AP_LABEL_EDGE && scene->edges[label->owner].tail != AP_NONE &&
         scene->edges[label->owner].tail == scene->edges[label->owner].head;
}

/* `hits` are the collisions that the label has where it is. */
static void search_positions(position_search_t *search, size_t hits) {
  const ap_label *label = search->source.label;
  ap_label_index *nearby = search->costs->nearby;
  double gap = ap_clamp(nearby->padding.points, TIGHT, AP_MAX_GAP);
  allow(search, NUDGE_MEASURES);
  ap_visit_baseline(&search->source, gap);
  if (search->request.in_row && !search->urgent) {
    return;
  }
  allow(search, efforts[search->request.effort].measures);
  try_rings(search, gap);
  bool may_collide = search->forced || (!label->hidden && label->kind != AP_LABEL_TITLE &&
                                        (nearby->areas || (search->request.defects & AP_COLLIDES)));
  if (search->request.effort == AP_THOROUGH && search->best >= search->costs->unit &&
      search->urgent && may_collide) {
    bool unbounded = search->forced || nearby->areas;
    bool misread = search->request.defects & AP_MISREAD;
    try_colliding_positions(search, unbounded ? SIZE_MAX : hits - (hits > 0 && !misread), gap);
  }
}

bool ap_shortlist(const ap_label_costs *costs, ap_label_request request,
                  ap_label_candidates *candidates) {
  ap_label_index *nearby = costs->nearby;
  const ap_scene *scene = &nearby->drawing->scene;
  const ap_label *label = &scene->labels[request.label];
  if (!AP_RESERVE(candidates, AP_MAX_SHORTLIST)) {
    return false;
  }
  ap_label_measure measure =
      ap_measure_label(nearby, request.label, label->box, nearby->padding.points);
  ap_label_defects present =
      ap_defects_of(nearby, request.label, &measure, ap_has_leader(nearby, request.label));
  ap_label_candidate original = ap_candidate_of(costs, label->box, &measure, present);
  original.original = true;
  original.on_solid |= label->hidden; /* it has no position at all */
  bool may_stay = request.stays_first || !ap_is_unplaced(label);
  size_t first = candidates->count;
  if (may_stay) {
    candidates->items[candidates->count++] = original;
  }

  position_search_t search; /* its source is large, and is not zeroed */
  bool serious = !may_stay || (request.defects & AP_SERIOUS);
  search.costs = costs;
  search.request = request;
  search.all = candidates;
  search.present = &measure;
  search.forced = !may_stay && !(label->hidden && label->optional);
  search.urgent = serious || (request.defects & AP_CRAMPED);
  search.tolerated = label->kind == AP_LABEL_TITLE ? AP_CRAMPED
                     : serious                     ? AP_CRAMPED | AP_AMBIGUOUS
                                                   : request.defects & AP_CRAMPED;
  search.tolerated |= nearby->areas && serious ? AP_STACKED : 0U;
  search.may_leave_side = measure.wrong_side || (request.defects & AP_ON_BORDER) || label->hidden;
  search.limits = (ap_label_limits){.avoids_nodes = !search.forced};
  search.best = may_stay ? original.cost : INFINITY;
  search.wanted = efforts[request.effort].plenty;
  if (search.urgent || !names_loop(scene, label)) {
    ap_position_source_init(&search.source, scene, label, request.home);
    search.source.visit = try_position;
    search.source.context = &search;
    search_positions(&search, ap_hit_count(&measure));
  }
  if (candidates->count == first) {
    candidates->items[candidates->count++] = original;
  }
  return true;
}
