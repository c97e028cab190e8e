/* What a renderer draws on plain routes to tell crossings from joins. */
#ifndef AP_FOLLOW_MARKS_H
#define AP_FOLLOW_MARKS_H

#include "drawing/drawing.h"

/* A stretch of an edge that is lifted over the lines that cross it, or left out. */
typedef struct {
  size_t edge;
  ap_point from, to; /* on the line, from tail to head */
  double height;     /* of the arch, to the left of the line if positive; 0 for a gap */
} ap_hop;

/* Both lists are in the order of the edges, and each edge's hops run from its tail to its head. */
typedef struct {
  AP_LIST(ap_hop) hops;
  ap_points
      junctions; /* at which an edge leaves a line that it shares on purpose, at a sharp angle */
  struct {
    size_t hop, junction;
  } * firsts; /* where each edge's marks begin, and then where the last edge's end */
} ap_crossings;

#endif
