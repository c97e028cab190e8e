/* Where lines should hop or break, and where a join needs a dot. No route changes: these are
 * marks that a renderer draws. docs/following.md gives the rule. */
#ifndef AP_FOLLOW_CROSSINGS_H
#define AP_FOLLOW_CROSSINGS_H

#include "drawing/drawing.h"

/* The most crossings that are marked. With more, hops would be all that is left of the lines. */
enum { AP_MAX_CROSSINGS = 200000 };

typedef enum { AP_PLAIN_CROSSINGS, AP_HOPS, AP_GAPS } ap_crossing_style;

/* A stretch of an edge that is lifted over the lines that cross it, or left out. */
typedef struct {
  size_t edge;
  ap_point from, to; /* on the line, from tail to head */
  double height;     /* of the arch, to the left of the line if positive; 0 for a gap */
} ap_hop;

/* A point at which an edge leaves a line that it shares on purpose, at a sharp angle. */
typedef struct {
  size_t edge;
  ap_point at;
} ap_junction;

/* Both lists are in the order of the edges, and each edge's hops run from its tail to its head. */
typedef struct {
  AP_LIST(ap_hop) hops;
  AP_LIST(ap_junction) junctions;
} ap_crossings;

/* `rigid` says of each edge that it cannot hop, and may be NULL. O((s + k) log s) for s segments
 * of which k pairs lie close. Free the result even on failure. */
ap_status ap_find_crossings(ap_drawing *drawing, ap_crossing_style style, const bool *rigid,
                            ap_crossings *crossings);
void ap_crossings_free(ap_crossings *crossings);

#endif
