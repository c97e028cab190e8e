/* An index of the obstacles round the edges, which follows the edges as they change. */
#ifndef AP_ENDS_SURROUNDINGS_H
#define AP_ENDS_SURROUNDINGS_H

#include "drawing/drawing.h"
#include "geometry/index.h"

typedef enum {
  AP_NEAR_NODE,
  AP_NEAR_EDGE,
  AP_NEAR_ARROW,
  AP_NEAR_LABEL,
  AP_NEAR_CLUSTER
} ap_end_obstacle_kind;

/* A node, a few segments of an edge, an arrowhead, a label or a cluster. */
typedef struct {
  ap_end_obstacle_kind kind;
  int side;              /* of an arrowhead */
  size_t owner;          /* for an arrowhead, its edge */
  ap_path line;          /* the segments, or the outline of a node or an arrowhead */
  const ap_path *pieces; /* that its edge had when it was added */
} ap_end_obstacle;

typedef struct {
  const ap_drawing *drawing;
  AP_LIST(ap_end_obstacle) obstacles;
  ap_index index;
  ap_arena outlines;
  uint32_t queries;
} ap_surroundings;

/* All return false if memory ran out. Free the surroundings even then. */
bool ap_surroundings_init(ap_surroundings *surroundings, const ap_drawing *drawing);
void ap_surroundings_free(ap_surroundings *surroundings);

/* Call this after the edge has changed. */
bool ap_surroundings_update(ap_surroundings *surroundings, size_t edge);

/* Replaces `found` with the numbers of the obstacles near the box that lie on one of the layers. */
bool ap_find_end_obstacles(ap_surroundings *surroundings, ap_box box, ap_layers layers,
                           ap_ids *found);

/* Writes the outline of the arrowhead at one end of a curve, and returns how many corners it has.
 * That is 0 if there is no arrowhead. `corners` has room for AP_SHAPE_CORNERS. */
size_t ap_arrow_corners(const ap_edge_detail *edge, const ap_curve *curve, int side,
                        ap_point *corners);

#endif
