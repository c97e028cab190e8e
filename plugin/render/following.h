/* What the renderers need for arrowplace_crossings and arrowplace_trace. */
#ifndef PLUGIN_RENDER_FOLLOWING_H
#define PLUGIN_RENDER_FOLLOWING_H

#include "follow/buses.h"
#include "follow/crossings.h"
#include "read/source.h"

typedef struct following {
  source_t source;      /* The finished drawing. Its pointers to edges must not be followed. */
  size_t *edge_numbers; /* It maps an edge's AGSEQ to its index in the scene, plus one. */
  size_t edge_limit;    /* Edges from this AGSEQ on were added after the layout. */

  ap_crossings crossings; /* It is all zero if lines are to cross plainly. */

  bool traces;
  ap_bus_end (*bus_ends)[AP_ENDS];
  size_t bus_count;
  bool has_style;  /* The SVG that is being written has its style sheet. */
  bool has_target; /* The edge that is being written has its wide, unseen line. */
} following_t;

/* The edge's index in the scene, or AP_NONE. */
static inline size_t edge_number(const following_t *following, edge_t *edge) {
  return AGSEQ(edge) < following->edge_limit ? following->edge_numbers[AGSEQ(edge)] - 1 : AP_NONE;
}

#endif
