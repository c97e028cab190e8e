/* Solving one component. Work is counted in tests of one glyph against another. */
#ifndef AP_ARROWS_SOLVER_H
#define AP_ARROWS_SOLVER_H

#include "arrows/branch.h"
#include "core/random.h"

/* The most sliders that one search takes on. */
#define AP_MAX_GROUP 64

/* What the solver keeps for each slider of the component. */
typedef struct {
  ap_box box;      /* around its present place */
  bool placed;     /* false while it is lifted off the drawing */
  bool settled;    /* proven not to gain by moving */
  uint32_t member; /* its index in the search under way, plus one */
} ap_standing;

/* A neighbour's price on the places of one span. */
typedef struct {
  ap_interval over;
  ap_value price;
} ap_toll;

typedef struct ap_search ap_search;

typedef struct {
  ap_problem *problem;
  const uint32_t *members; /* the component's sliders */
  uint32_t count;
  ap_standing *standings; /* by a slider's `local` */
  size_t work;
  ap_random random;
  bool out_of_memory;

  AP_LIST(ap_toll) tolls; /* scratch */
  ap_ids suspects;
  ap_search *search;
} ap_solver;

typedef struct {
  ap_value value, bound;
  bool cost_proven, all_proven;
} ap_outcome;

static inline ap_slider *ap_slider_of(const ap_solver *solver, uint32_t id) {
  return &solver->problem->sliders.items[id];
}

static inline ap_standing *ap_standing_of(const ap_solver *solver, uint32_t id) {
  return &solver->standings[ap_slider_of(solver, id)->local];
}

static inline const ap_link *ap_links_of(const ap_solver *solver, const ap_slider *slider) {
  return &solver->problem->links.items[slider->first_link];
}

/* solver.c: sets the `place` of each slider in the component. */
ap_status ap_solve_component(ap_problem *problem, ap_component component, ap_outcome *outcome);

/* improve.c */
/* The value of these sliders where they stand, with every link that they have. */
ap_value ap_group_value(ap_solver *solver, const uint32_t *group, size_t count);
/* Moves the sliders to `places` if that is better. */
bool ap_try_places(ap_solver *solver, const uint32_t *group, size_t count, const ap_place *places);
void ap_place_greedily(ap_solver *solver);
/* Rearranges unsettled sliders a few at a time, for about `budget` work. */
void ap_polish(ap_solver *solver, size_t budget);

/* search.c */
typedef struct {
  const uint32_t *group;
  size_t count; /* at most AP_MAX_GROUP */
  ap_goal goal;
  size_t budget;
  ap_value best;    /* in: the value to beat; out: the best found */
  ap_place *places; /* written only if something better is found */
} ap_quest;

/* Branch and bound, as if the group were alone. True if it finished, so that `best` is proven
 * least. */
bool ap_search_group(ap_solver *solver, ap_quest *quest);
void ap_search_free(ap_search *search);

/* proof.c */
typedef struct ap_proof ap_proof;
ap_proof *ap_proof_new(ap_solver *solver, ap_goal goal);
void ap_proof_free(ap_proof *proof);
/* Works on the proof for about `budget`, adopting any better placement. Returns its lower bound. */
ap_value ap_advance_proof(ap_proof *proof, size_t budget);

#endif
