/* A plan for a hub's ends, which ends/plan.c makes and ends/trial.c tests. */
#ifndef AP_ENDS_PLANNER_H
#define AP_ENDS_PLANNER_H

#include "ends/candidates.h"
#include "ends/mover.h"

/* The tests that a bend has passed. Each takes far longer than the one before. */
typedef enum {
  AP_UNDRAWN,
  AP_SHAPELY, /* it has no hook or kink */
  AP_CLEAR,   /* it harms nothing but, perhaps, the hub's other edges */
  AP_COMPARED /* it does not harm those either */
} ap_trial_step;

/* Where an end is to go. */
typedef struct {
  double position;
  ap_end_move move;
  size_t trunk;         /* the first end of its trunk, or itself */
  ap_trial_step passed; /* an end that stays is at least AP_CLEAR */
  bool moves;
  bool blamed;    /* for a harm to another of the hub's edges */
  bool misshapen; /* one of the bends to here was */
  bool listed;    /* its candidates are up to date */
  bool intact;    /* no test has narrowed its choice since the last plan */
  bool open;      /* the next plan may give it any of its candidates */
} ap_end_target;

typedef struct {
  ap_mover *mover;
  ap_hub *hub;
  ap_end_candidates all, offered; /* every candidate so far, and those of the latest plan */
  ap_spaced_end *listed, *spaced; /* each end's in `all`, and in `offered` */
  ap_end_target *targets;
  ap_proposal *bends; /* for each end that moves, unless it is AP_UNDRAWN */
  bool symmetric;
  bool hurried; /* an end whose bend is harmful now stays, and tries nothing else */
} ap_planner;

static inline const ap_end_candidate *ap_chosen(const ap_planner *planner, size_t end) {
  return &planner->offered.items[planner->spaced[end].chosen];
}

static inline bool ap_is_in_trunk(const ap_planner *planner, size_t end) {
  return planner->targets[end].trunk != end ||
         (end + 1 < planner->hub->count && planner->targets[end + 1].trunk == end);
}

/* Tests the plan, and sets `harmless` if it passes. Otherwise some ends will try another length of
 * bend, or are no longer intact. False if memory ran out, or the mover is exhausted. */
bool ap_try_plan(ap_planner *planner, bool *harmless);

#endif
