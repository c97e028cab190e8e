/* What the stages know of nodes and clusters beyond the released ap_node and ap_cluster. */
#ifndef AP_DRAWING_NODE_H
#define AP_DRAWING_NODE_H

#include "arrowplace_drawing.h"

/* A bit for each layer that shows a thing. Things that share no layer never meet. */
typedef uint64_t ap_layers;
#define AP_ALL_LAYERS UINT64_MAX

typedef struct {
  ap_box box;     /* the room that the layout keeps for it */
  ap_path border; /* where edges end, though it be invisible: counter-clockwise, perhaps concave */
  ap_box text;    /* its own letters, which may overflow the border; empty if it has none */
  size_t cluster; /* the innermost that holds it, or AP_NONE */
  ap_layers layers;
  bool overflows; /* its text reaches beyond its outline */
  bool pinned;    /* the user gave its position, so no stage moves it */
} ap_node_detail;

typedef struct {
  ap_layers layers;
} ap_cluster_detail;

/* The step from the centre of a square, two points wide, to one of its compass points. */
static inline ap_point ap_compass_step(ap_compass compass) {
  static const ap_point steps[AP_COMPASS_POINTS] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                    {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
  return steps[compass];
}

#endif
