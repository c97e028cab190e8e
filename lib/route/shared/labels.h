/* A first position for the labels of an edge that has a new route. The label stage improves on it.
 */
#ifndef AP_ROUTE_SHARED_LABELS_H
#define AP_ROUTE_SHARED_LABELS_H

#include "drawing/drawing.h"
#include "geometry/curve.h"

/* The white between a label and its line, in points. */
#define AP_ROUTE_LABEL_GAP 3.0
/* The same for a head or tail label, which must also clear an arrowhead. */
#define AP_ROUTE_END_LABEL_GAP 5.5

/* Whether it is an edge's label or xlabel. */
static inline bool ap_is_middle_label(const ap_label *label) {
  return label->kind == AP_LABEL_EDGE || label->kind == AP_LABEL_EXTERNAL;
}

/* The size of some labels, one above the other, with one more. */
static inline ap_point ap_stack_label(ap_point stack, const ap_label *label) {
  ap_point size = ap_box_size(label->box);
  return (ap_point){ap_max(stack.x, size.x), stack.y + size.y};
}

/* An edge that has just got a new route. */
typedef struct {
  ap_path line;          /* from tip to tip; empty for an edge that has not */
  const ap_curve *stale; /* its curves before */
  size_t stale_count;
  ap_point side;     /* where its label should lie; zero if either side will do */
  bool passes_label; /* that is in its place already */
  bool has_label;    /* so that an xlabel takes the other side */
} ap_rerouted_edge;

/* Puts labels beside their edges' new lines. `edges` has an entry for each edge of the scene. */
void ap_follow_routes(ap_drawing *drawing, ap_rerouted_edge *edges);

#endif
