/* What has changed in a graph since its drawing was made. */
#ifndef AP_EDIT_EDITS_H
#define AP_EDIT_EDITS_H

#include "drawing/drawing.h"

/* A method gives up after so many steps of a few nanoseconds, or about five seconds. */
#define AP_EDIT_WORK 1500000000

typedef enum {
  AP_PLACED,
  AP_TENTATIVE, /* it has its old position, which may no longer suit its cluster or its rank */
  AP_UNPLACED
} ap_placement;

typedef struct {
  ap_placement placement;
  bool fixed;   /* the user gave its position */
  bool changed; /* it is new or has another size, so it may lack room */
  bool lost_edge;
  size_t rank_set; /* nodes with the same number belong in one rank; or AP_NONE */
  int extreme;     /* -1 if it belongs in the first rank, 1 if in the last */
  bool exclusive;  /* and only nodes like it belong there */
} ap_node_edit;

typedef struct {
  bool added;       /* it did not bear on the old ranks, or not as it does now */
  bool relabelled;  /* its label is new, or the cluster that it ends at, so it may lack room */
  bool one_way;     /* it has one arrowhead, so a reader expects it to follow the flow */
  double min_ranks; /* how many ranks it should descend; negative if it does not bear on ranks */
  double weight;    /* how strongly it should be short and straight; 1 for a plain edge */
  ap_point label;   /* the size of its label */
} ap_edge_edit;

typedef struct {
  bool changed;     /* it may be too small for its title or its members */
  bool lost_member; /* to the rest of the graph, or for good */
} ap_cluster_edit;

/* The arrays are parallel to the drawing's, and are brought up to date along with it. */
typedef struct {
  ap_layout layout; /* a group's box is empty if the cluster is new */
  ap_node_edit *nodes;
  ap_edge_edit *edges;
  ap_cluster_edit *clusters;
  size_t lost_nodes;
  ap_point flow; /* of the ranks, if the drawing proves to have any: along an axis */
  double node_gap, rank_gap;
  bool new_node_gap, new_rank_gap; /* the old drawing was made with another */
  bool equal_ranks;                /* all ranks lie equally far apart */
  bool stretched;                  /* the engine added room on purpose, so none is taken back */
  bool new_edges;                  /* some edge is new */
  bool from_ranks; /* an engine that makes ranks is thought to have made the drawing */
  bool make_room;  /* false: new nodes take free positions, and nothing else is put right */
  ap_progress progress;
} ap_edits;

/* Moves the drawing's nodes and clusters to where the layout has them. Edges and labels follow, and
 * an edge that a changed node now lies on needs a route. False if memory ran out. */
bool ap_move_to_layout(ap_drawing *drawing, const ap_edits *edits);

/* Whether one group is the other, or lies inside it. AP_NONE stands for the whole layout. */
bool ap_group_is_within(const ap_layout *layout, size_t inner, size_t group);

#endif
