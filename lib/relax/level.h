/* One level of the tree of groups: a group's bodies, with each group inside it as one more node. */
#ifndef AP_RELAX_LEVEL_H
#define AP_RELAX_LEVEL_H

#include "geometry/arena.h"
#include "geometry/index.h"
#include "relax/request.h"

/* Overlaps no deeper than this many points are touches. */
#define AP_TOUCH 0.5
/* An edge that passes within this many points of a node has not cleared it. */
#define AP_EDGE_CLEARANCE 3.0
/* Points round an edge's label. */
#define AP_LABEL_MARGIN 4.0

typedef struct {
  ap_point at;
  ap_point size;  /* with the margin on every side */
  double margin;  /* white round it */
  ap_point start; /* where it was given; once the forces act, where they found it */
  bool fixed;
} ap_level_node;

/* A spring between two nodes, fastened at an offset from each one's centre. */
typedef struct {
  size_t ends[2];
  ap_point offsets[2];
  double length; /* natural: the paper's l0 */
  ap_spring_room room;
} ap_level_edge;

typedef struct {
  ap_level_node *nodes;
  size_t count;
  ap_level_edge *edges;
  size_t edge_count;
  double share, aspect;
  double margin;     /* that each node would like */
  bool ranked;       /* nodes move in x only */
  bool clears_edges; /* nodes also step off the edges that pass under them */
  ap_progress progress;
  ap_index index; /* scratch, like the rest */
  ap_ids found;
  ap_arena arena;
} ap_level;

static inline ap_box ap_level_box(const ap_level_node *node) {
  return ap_box_around(node->at, node->size);
}

static inline ap_box ap_bare_box(const ap_level_node *node) {
  return ap_box_grown(ap_level_box(node), -node->margin);
}

/* Empty if the edge has no label. */
static inline ap_box ap_label_room(const ap_level *level, const ap_level_edge *edge) {
  ap_point middle = ap_lerp(level->nodes[edge->ends[0]].at, level->nodes[edge->ends[1]].at, 0.5);
  return edge->room.label.x > 0 ? ap_box_around(middle, edge->room.label) : ap_box_empty();
}

static inline ap_point ap_edge_point(const ap_level *level, const ap_level_edge *edge,
                                     size_t side) {
  return ap_add(level->nodes[edge->ends[side]].at, edge->offsets[side]);
}

static inline bool ap_passes_through(const ap_point line[2], ap_box box) {
  ap_point along = ap_sub(line[1], line[0]);
  ap_point size = ap_box_size(box);
  return ap_boxes_meet(ap_segment_box(line[0], line[1]), box) &&
         2 * fabs(ap_cross(along, ap_sub(ap_box_centre(box), line[0]))) <
             fabs(along.x) * size.y + fabs(along.y) * size.x;
}

static inline void ap_set_margin(ap_level_node *node, double margin) {
  double more = 2 * (margin - node->margin);
  node->size = ap_add(node->size, (ap_point){more, more});
  node->margin = margin;
}

/* Those below that return a bool return false if memory ran out. */

/* Indexes the nodes' boxes, each scaled by `scale`. */
bool ap_index_level(ap_level *level, double scale);

/* Cuts the margin of each node that touches none to what it has room for, so that it can stay. */
bool ap_trim_margins(ap_level *level);

/* ranks.c: moves the bodies across the ranks, toward greater coordinates, until the ranks have the
 * request's gap between them. The border of a group belongs to the rank next to it. */
bool ap_space_ranks(ap_layout *layout, const ap_relax_request *request, ap_arena *arena);

/* stretch.c: scales the level up, if most of its nodes overlap, until the typical one has room
 * or they cover only `density` of their frame. */
bool ap_stretch(ap_level *level, double density);
/* Scales a level down until its nodes cover `density` of their frame, unless one is fixed. */
void ap_gather(ap_level *level, double density);
/* If the ranks need a much wider frame, scales them all to it, so that they stay in step. */
bool ap_stretch_ranks(ap_level *level);

/* forces.c: moves the nodes by the paper's blend of forces. */
ap_status ap_apply_forces(ap_level *level);

/* separate.c: removes nearly all overlaps, and keeps neighbours together. In its first
 * `clearing_rounds` it also takes nodes off edges. */
bool ap_separate(ap_level *level, int clearing_rounds);

/* untangle.c: adjusts the nodes that have left their `start`, for fewer crossings. It adds no
 * overlap. */
bool ap_untangle(ap_level *level);

/* legalize.c: both leave no overlap, except among fixed nodes. The second moves nodes in x only,
 * and keeps the order that they had at `start`. */
bool ap_legalize(ap_level *level);
bool ap_legalize_ranks(ap_level *level);

#endif
