/* A drawing cut down to boxes.
 *
 * It is turned so that y grows along the flow, and x along a rank. */
#ifndef AP_EDIT_SKETCH_H
#define AP_EDIT_SKETCH_H

#include "drawing/shift.h"
#include "edit/edits.h"
#include "solve/simplex.h"

enum { AP_ACROSS, AP_ALONG, AP_SKETCH_AXES };

/* Nodes whose centres differ by no more than this many points are in line. */
#define AP_IN_LINE 0.5
/* Stored positions and sizes are rounded, so a lack of fewer points than this is none. */
#define AP_ROUNDING 1.0
/* The points that dot leaves around a cluster. */
#define AP_AROUND_CLUSTER 8.0
/* An edge that ends at a cluster's border needs this many points, for its arrowhead. */
#define AP_EDGE_TO_CLUSTER 24.0
/* An edge within a rank needs this many points. */
#define AP_FLAT_EDGE 36.0
/* A hole of up to this many points stays: one ordinary node leaves no more. */
#define AP_LARGE_HOLE 108.0
/* A cluster's border shows a hole sooner, and comes in if it has this many points to spare. */
#define AP_LARGE_SLACK 54.0
/* Old positions are given up once they leave the edges longer, the drawing larger or the crossings
 * more by this share of what they need be. */
#define AP_PLAIN_SLACK 0.4
/* The cost of each point by which a cluster widens, so that it grows no wider than it must. */
#define AP_WIDENING 0.5

/* A node or a cluster. */
typedef struct {
  ap_box box;      /* a node's takes in its loops */
  ap_point centre; /* of a node */
  size_t parent;   /* the item of the cluster around it, or AP_NONE */
  ap_placement placement;
  bool changed; /* its room has yet to be checked */
  bool pinned;
} ap_item;

/* An edge. */
typedef struct {
  size_t nodes[AP_ENDS];
  size_t items[AP_ENDS];   /* what it ends at: its node, or a cluster around that */
  ap_point ports[AP_ENDS]; /* from the node's centre; zero if there is none */
  ap_point label;          /* size */
  ap_box old_label;        /* where its label was; empty if that is new */
  double min_ranks;
  ap_box old_route; /* round its route; empty if it needs one, or has one in several pieces */
  bool changed;     /* its room has yet to be checked */
} ap_sketch_edge;

/* What a cluster's box must allow for. */
typedef struct {
  ap_box padding;
  ap_point least_size;
} ap_margins;

typedef struct {
  const ap_edits *edits;
  ap_arena *arena;     /* holds the sketch, and all that is made from it */
  ap_simplex *problem; /* scratch */
  ap_item *items;      /* the nodes, then the clusters */
  size_t node_count, item_count;
  ap_sketch_edge *edges;
  size_t edge_count;
  ap_margins *margins;
  double pitch; /* the measure of lengths: a rank's gap and a node of the mean size */
  bool has_pins;
  size_t change_count; /* new edges, and nodes that are gone or have lost an edge */
} ap_sketch;

static inline double *ap_on_axis(ap_point *point, int axis) {
  return axis == AP_ALONG ? &point->y : &point->x;
}

static inline double ap_coordinate_on(ap_point point, int axis) {
  return axis == AP_ALONG ? point.y : point.x;
}

/* The space between two boxes on an axis, if `before` is to come first. */
static inline double ap_space_between(ap_box before, ap_box after, int axis) {
  return ap_coordinate_on(after.min, axis) - ap_coordinate_on(before.max, axis);
}

static inline bool ap_is_placed(const ap_sketch *sketch, size_t item) {
  return sketch->items[item].placement == AP_PLACED;
}

/* Whether a length that old positions hold is plainly greater than it would be without them. */
static inline bool ap_is_slack(double held, double loose) {
  return held - loose > ap_max(AP_LARGE_HOLE, AP_PLAIN_SLACK * loose);
}

/* Whether the whole drawing may change. It never does for one new leaf, or one lost edge. */
static inline bool ap_may_loosen(const ap_sketch *sketch) {
  return !sketch->has_pins && !sketch->edits->stretched && sketch->change_count > 2;
}

static inline bool ap_had_route(const ap_sketch_edge *edge) {
  return !ap_box_is_empty(edge->old_route);
}

static inline const ap_margins *ap_margins_of(const ap_sketch *sketch, size_t cluster_item) {
  return &sketch->margins[cluster_item - sketch->node_count];
}

/* dot puts labels and loops to the right of edges and nodes, or above them: toward +x or -x. */
static inline double ap_label_side(const ap_sketch *sketch) {
  return sketch->edits->flow.x == 0 ? 1 : -1;
}

/* The length that an edge within a rank needs for its arrowhead and its label. */
static inline double ap_flat_edge_length(const ap_sketch_edge *edge) {
  return ap_max(AP_FLAT_EDGE, edge->label.x + AP_FLAT_EDGE / 2);
}

/* From the drawing's axes to the sketch's, and back. */
ap_point ap_into_sketch(ap_point point, ap_point flow);
ap_point ap_out_of_sketch(ap_point point, ap_point flow);
ap_box ap_box_into_sketch(ap_box box, ap_point flow);
ap_box ap_box_out_of_sketch(ap_box box, ap_point flow);

/* The sketch must have its edits, its arena and its problem. Clusters that lost members have their
 * borders drawn in, where much room is left empty. False if memory ran out. */
bool ap_draw_sketch(ap_sketch *sketch, const ap_drawing *drawing);

/* The size of the node itself. */
ap_point ap_own_size(const ap_sketch *sketch, size_t node);

bool ap_is_inside(const ap_sketch *sketch, size_t item, size_t cluster_item);

/* The least box of a cluster around what is placed in it; empty if nothing is. O(n). */
ap_box ap_snug_box(const ap_sketch *sketch, size_t cluster_item);

#endif
