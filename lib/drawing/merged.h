/* Arrowheads that are drawn on one another on purpose, and are read as one.
 *
 * They coincide at one node because their edges share a port, a `samehead` or `sametail` group, or
 * a trunk. Edges that happen to lie on one line from end to end are not merged but hidden. */
#ifndef AP_DRAWING_MERGED_H
#define AP_DRAWING_MERGED_H

#include "drawing/drawing.h"

/* Arrowheads whose corners are within this many points of each other are drawn as one. */
#define AP_COINCIDENT 0.3

/* The tips of a trunk are equal but for this many points of rounding. */
#define AP_SAME_TIP 0.015

bool ap_arrows_coincide(const ap_arrow *a, const ap_arrow *b);

/* Whether `other`, which shares an end with `line`, lies under it all the way to its `far_end`. */
bool ap_hides_line(ap_path line, ap_path other, int far_end);

/* Whether two edges between the same two nodes are drawn on each other. Needs the details. */
bool ap_lie_on_one_line(const ap_drawing *drawing, size_t a, size_t b);

/* The rest of ap_are_two_way. */
bool ap_look_like_one_edge(const ap_drawing *drawing, size_t a, size_t b);

/* Whether two like, opposite edges with no labels lie on one line. They read rightly as one edge
 * with two heads, so neither is in the other's way. */
static inline bool ap_are_two_way(const ap_drawing *drawing, size_t a, size_t b) {
  const ap_edge *edges = drawing->scene.edges;
  return edges[a].tail == edges[b].head && edges[a].head == edges[b].tail && drawing->edges &&
         ap_look_like_one_edge(drawing, a, b);
}

/* A zeroed value says that nothing is merged. */
typedef struct {
  uint32_t *of_arrow;           /* the first arrowhead of its set, plus one; 0 if it stands alone */
  uint32_t (*of_edge)[AP_ENDS]; /* the same for the arrowhead at each end */
} ap_merged;

/* Without details, none is merged. O(n log n). False if memory ran out, and then none is. */
bool ap_find_merged(const ap_drawing *drawing, ap_merged *merged);

/* The same for the arrowheads that must not be slid apart: those merged on edges that stay near,
 * and also those whose tips meet at a port though they point in different directions. */
bool ap_find_held(const ap_drawing *drawing, ap_merged *held);

void ap_merged_free(ap_merged *merged);

static inline bool ap_is_merged(const ap_merged *merged, size_t arrow) {
  return merged->of_arrow && merged->of_arrow[arrow] != 0;
}

/* Whether it lies on the first arrowhead of its set, which then stands for it. */
bool ap_is_duplicate(const ap_scene *scene, const ap_merged *merged, size_t arrow);

/* Whether the edge ends in an arrowhead that is merged with this one. */
static inline bool ap_shares_arrow(const ap_merged *merged, size_t arrow, size_t edge) {
  return ap_is_merged(merged, arrow) &&
         (merged->of_edge[edge][AP_TAIL] == merged->of_arrow[arrow] ||
          merged->of_edge[edge][AP_HEAD] == merged->of_arrow[arrow]);
}

#endif
