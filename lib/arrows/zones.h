/* The stretches of an edge that an arrowhead may not take, or had better not, since it would be
 * misread there. All but the ban on rounded corners apply only to one that keeps near its node. */
#ifndef AP_ARROWS_ZONES_H
#define AP_ARROWS_ZONES_H

#include "arrows/problem.h"

/* Offsets along the edge, and what a position among them adds to the crowding. */
typedef struct {
  ap_interval offsets;
  int64_t handicap;
} ap_zone;

typedef struct {
  AP_LIST(ap_zone) allowed; /* out: in order, ends included */
  AP_LIST(ap_zone) found;   /* these are scratch */
  ap_ids nearby;
} ap_zone_finder;

/* Divides a run into the zones that the slider may take. False if memory ran out. */
bool ap_find_zones(ap_zone_finder *zones, const ap_problem *problem, const ap_slider *slider,
                   const ap_track_run *run);
void ap_zone_finder_free(ap_zone_finder *zones);

/* The least handicap of any position from this offset on. */
int64_t ap_least_handicap(const ap_problem *problem, const ap_slider *slider, double offset);

#endif
