/* How the search divides its choices when two sliders come too close.
 *
 * Each slider has a domain, a stretch of its list of spans, and stands at the best position in it.
 * Usually a whole rectangle of positions around a conflict conflicts too: then one slider leaves
 * the rectangle, or the other does, or the pair pays. Where both could give way a little, no such
 * rectangle exists: then each is held to one span, and a side of their contact becomes a row of a
 * linear program. */
#ifndef AP_ARROWS_BRANCH_H
#define AP_ARROWS_BRANCH_H

#include "arrows/contact.h"

typedef enum { AP_GOAL_COST, AP_GOAL_ALL } ap_goal;

/* The part of a value that the goal cares for. */
static inline ap_value ap_toward(ap_goal goal, ap_value value) {
  return goal == AP_GOAL_ALL ? value : (ap_value){.cost = value.cost};
}

/* Instead of a span: the slider has taken its escape. */
#define AP_ESCAPED UINT32_MAX

typedef struct {
  const ap_slider *slider;
  ap_slide_position low, high; /* both included; empty if `low` is after `high` */
  bool may_escape;
  bool in_program; /* rows bind it, so a linear program sets `at` */
  ap_slide_position at;
  ap_value value; /* at `at`; AP_VALUE_NEVER if there is no position */
} ap_domain;

typedef enum { AP_NO_CONFLICT, AP_BY_RECTANGLE, AP_BY_SPAN, AP_BY_SIDES } ap_branching;

typedef struct {
  ap_branching branching;
  int end;                    /* by span: which of the two is divided */
  ap_slide_position exits[2]; /* by rectangle: each slider's first position beyond it */
  ap_value rises[3]; /* at least what it costs for the first to leave, the second, or neither */
  ap_value rise;     /* the least of those */
} ap_conflict;

/* A link at one level, with the domains of its two sliders. */
typedef struct {
  const ap_problem *problem;
  ap_goal goal;
  ap_slider_link link;
  double clearance;
  ap_value cost;
  const ap_domain *domains[2];
} ap_encounter;

ap_domain ap_whole_domain(const ap_slider *slider, ap_goal goal);
/* The parts of a domain from `exit` on, and before it. */
ap_domain ap_domain_from(const ap_domain *domain, ap_slide_position exit, ap_goal goal);
ap_domain ap_domain_before(const ap_domain *domain, ap_slide_position exit, ap_goal goal);

/* Says whether the sliders are too close where they stand, and how to branch. Adds to `work`. */
ap_conflict ap_find_conflict(const ap_encounter *encounter, size_t *work);

#endif
