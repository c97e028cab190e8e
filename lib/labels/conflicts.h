/* The conflict graph: label placement as a choice of one candidate box for each feature.
 *
 * A candidate has a cost of its own, against everything that does not move, and each pair of chosen
 * boxes has one. The paper's points and a whole drawing both come down to this. */
#ifndef AP_LABELS_CONFLICTS_H
#define AP_LABELS_CONFLICTS_H

#include "check/labels/gaps.h"

/* The cost of a pair that would do harm. It is more than any search can gain. */
#define AP_FORBIDDEN 1e4

/* A label on a leader. */
typedef struct {
  ap_box text;
  ap_leader line; /* from the owner to the label */
} ap_led_label;

typedef struct {
  ap_box box;              /* of the label, or round the label and its leader */
  const ap_box *home;      /* where the stage found the label; may be NULL */
  const ap_led_label *led; /* NULL if it has no leader */
  double cost;
  bool original; /* where the label was */
  bool on_solid; /* it lies on a node, or on a label that does not move */
  bool on_ink;   /* it lies on anything that does not move */
  bool sound;    /* it has no defect among the things that do not move */
  bool forced;   /* its label must be shown and cannot stay, so nothing is forbidden to it */
} ap_label_candidate;

typedef AP_LIST(ap_label_candidate) ap_label_candidates;

/* What two boxes cost. */
typedef struct {
  double touch;      /* an overlap no deeper than this is none */
  double per_pair;   /* for an overlap */
  double per_area;   /* for the square of an overlap's area */
  double stack_gap;  /* boxes that are further apart than this cost nothing */
  double per_stack;  /* for labels that read as one */
  double per_harm;   /* added to those if either label has moved */
  double least_gain; /* the search seeks no smaller improvement */
} ap_pair_costs;

typedef struct {
  uint32_t first, count; /* its candidates */
  uint32_t choice;       /* among them */
  uint32_t first_neighbour, neighbour_count;
  ap_point site;
  ap_layers layers;         /* features that share none never meet */
  ap_box reach;             /* around all its candidates */
  ap_label_candidate shown; /* what the others see of it: its choice, its reach, or an empty box */
} ap_feature;

typedef struct {
  ap_pair_costs pair_costs;
  AP_LIST(ap_feature) features;
  ap_label_candidates candidates;
  ap_ids neighbours; /* features whose reaches meet */
  ap_progress progress;
} ap_conflict_graph;

static inline ap_label_candidate ap_led_candidate(const ap_led_label *led, double cost) {
  return (ap_label_candidate){ap_box_with(led->text, led->line.points[0]), .led = led, .cost = cost,
                              .sound = true};
}

static inline ap_box ap_text_of(const ap_label_candidate *candidate) {
  return candidate->led ? candidate->led->text : candidate->box;
}

/* Whether the leader of either meets the other's text or leader. */
bool ap_leaders_clash(const ap_label_candidate *a, const ap_label_candidate *b);

static inline double ap_pair_cost(const ap_pair_costs *costs, const ap_label_candidate *a,
                                  const ap_label_candidate *b) {
  double depth = ap_box_depth(a->box, b->box);
  if (depth <= -costs->stack_gap) {
    return 0;
  }
  bool stay = a->original && b->original;
  double harm = stay || a->forced || b->forced ? 0 : costs->per_harm;
  if ((a->led || b->led) && ap_leaders_clash(a, b)) {
    return costs->per_harm + costs->per_pair;
  }
  ap_box texts[2] = {ap_text_of(a), ap_text_of(b)};
  if (ap_box_depth(texts[0], texts[1]) <= costs->touch) {
    if (!ap_are_stacked(texts[0], texts[1], stay ? 0 : AP_RULE_MARGIN)) {
      return 0;
    }
    /* Two that were stacked may stay so, as that is no new defect. */
    bool were = a->home && b->home && ap_box_depth(*a->home, *b->home) <= costs->touch &&
                ap_are_stacked(*a->home, *b->home, -AP_RULE_MARGIN);
    return (were ? 0 : harm) + costs->per_stack;
  }
  ap_point overlap = ap_box_overlap(texts[0], texts[1]);
  double area = overlap.x * overlap.y;
  return harm + costs->per_stack + costs->per_pair + costs->per_area * area * area;
}

static inline const ap_label_candidate *ap_candidates_of(const ap_conflict_graph *graph,
                                                         const ap_feature *feature) {
  return &graph->candidates.items[feature->first];
}

static inline ap_feature *ap_neighbour_feature(const ap_conflict_graph *graph,
                                               const ap_feature *feature, size_t index) {
  return &graph->features.items[graph->neighbours.items[feature->first_neighbour + index]];
}

static inline void ap_choose(const ap_conflict_graph *graph, ap_feature *feature, uint32_t choice) {
  feature->choice = choice;
  feature->shown = ap_candidates_of(graph, feature)[choice];
}

/* The most candidates that a feature may have. */
#define AP_MAX_CANDIDATES 255

/* conflicts.c */
/* Makes a feature of the last `count` candidates, with the first shown. */
bool ap_add_feature(ap_conflict_graph *graph, ap_point site, size_t count);
ap_status ap_link_features(ap_conflict_graph *graph);
/* The cost of each of the feature's candidates, including its pairs with the neighbours. */
void ap_cost_candidates(const ap_conflict_graph *graph, const ap_feature *feature, double *costs);
/* What the feature pays where it stands. */
double ap_current_cost(const ap_conflict_graph *graph, const ap_feature *feature);
double ap_total_cost(const ap_conflict_graph *graph);
void ap_conflict_graph_free(ap_conflict_graph *graph);

/* greedy.c: the method of Ono, Moriguchi and Imai. It ignores the option `improve`. */
ap_status ap_run_greedy(ap_conflict_graph *graph, const ap_greedy_options *options);

/* eject.c: each chain has so many steps. A feature that stays unplaced takes its first candidate,
 * whatever has come there. */
ap_status ap_run_ejection_chains(ap_conflict_graph *graph, size_t steps);

/* search.c: exact on small components, and on small groups within large ones. Each search may take
 * `budget` box tests. */
ap_status ap_run_local_search(ap_conflict_graph *graph, size_t budget);

#endif
