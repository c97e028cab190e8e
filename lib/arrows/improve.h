/* Good placements without proof: a greedy start, then lifting a few sliders and putting them back.
 */
#ifndef AP_ARROWS_IMPROVE_H
#define AP_ARROWS_IMPROVE_H

#include "arrows/incumbent.h"

void ap_place_greedily(ap_incumbent *incumbent);

/* Rearranges unsettled sliders a few at a time, for about `budget` work. */
void ap_search_locally(ap_incumbent *incumbent, size_t budget);

#endif
