/* Branch and bound over a small group of sliders.
 *
 * Every slider stands at the best position in its domain, as if alone, which bounds the group's
 * value. Only a pair that is then too close is branched on, so most links never enter a program. */
#ifndef AP_ARROWS_SEARCH_H
#define AP_ARROWS_SEARCH_H

#include "arrows/branch.h"
#include "arrows/incumbent.h"

/* The most sliders that one search takes on. */
#define AP_MAX_GROUP 64

typedef struct {
  const uint32_t *group;
  size_t count; /* at most AP_MAX_GROUP */
  ap_goal goal;
  size_t budget;
  ap_value best;                /* in: the value to beat; out: the best found */
  ap_slide_position *positions; /* written only if something better is found */
} ap_subproblem;

/* Solves the group as if it were alone. True if it finished, so that `best` is proven least. */
bool ap_search_group(ap_incumbent *incumbent, ap_subproblem *subproblem);

#endif
