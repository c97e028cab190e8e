/* Where lines should hop or break, and where a join needs a dot. No route changes: these are
 * marks that a renderer draws. docs/following.md gives the rule. */
#ifndef AP_FOLLOW_CROSSINGS_H
#define AP_FOLLOW_CROSSINGS_H

#include "follow/marks.h"

/* The most crossings that are marked. With more, hops would be all that is left of the lines. */
enum { AP_MAX_CROSSINGS = 200000 };

typedef enum { AP_PLAIN_CROSSINGS, AP_HOPS, AP_GAPS } ap_crossing_style;

/* `rigid` says of each edge that it cannot hop, and may be NULL. O((s + k) log s) for s segments
 * of which k pairs lie close. On failure the result is all zero. */
ap_status ap_find_crossings(ap_drawing *drawing, ap_crossing_style style, const bool *rigid,
                            ap_crossings *crossings);
void ap_crossings_free(ap_crossings *crossings);

#endif
