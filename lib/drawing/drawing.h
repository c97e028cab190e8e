/* The scene that the stages share: the released ap_scene, and details in arrays parallel to its
 * own.
 *
 * Geometry is replaced and never changed in place, so a copy of the scene's arrays is a snapshot.
 * The released functions wrap their scene with ap_drawing_of, which leaves the details NULL. */
#ifndef AP_DRAWING_DRAWING_H
#define AP_DRAWING_DRAWING_H

#include "drawing/edge.h"
#include "drawing/label.h"
#include "geometry/arena.h"

/* How far from its end, in points, an arrowhead goes on an edge that `stays_near`. */
#define AP_NEAR_SLIDE 53.5

typedef struct {
  size_t label;
  size_t edge; /* the line in the scene, which has no ends */
  ap_leader line;
  bool in_row; /* else it was a last resort for one label */
} ap_drawn_leader;

struct ap_drawing {
  ap_scene scene;
  ap_node_detail *nodes;
  ap_edge_detail *edges;
  ap_label_detail *labels;
  ap_cluster_detail *clusters;
  AP_LIST(ap_drawn_leader) leaders;
  ap_routing routing;
  ap_point flow;        /* unit vector from one rank to the next; zero if there are no ranks */
  size_t edge_capacity; /* of both arrays of edges */
  size_t node_capacity, arrow_capacity, label_capacity, cluster_capacity; /* until it is sealed */
  bool sealed;              /* it has been run or checked, so nothing more may be added */
  bool grows;               /* it was given no frame, so the frame grows round what is added */
  size_t revision;          /* rises whenever a node or an edge changes */
  ap_arena arena;           /* holds the arrays and the geometry */
  struct ap_ink_index *ink; /* see drawing/ink.h; NULL until it is needed */
};

static inline ap_drawing ap_drawing_of(const ap_scene *scene) {
  return (ap_drawing){.scene = *scene};
}

typedef enum { AP_OF_NODE, AP_OF_EDGE, AP_OF_ARROW, AP_OF_LABEL, AP_OF_CLUSTER } ap_owner_kind;
enum { AP_THING_KINDS = AP_OF_CLUSTER + 1 };

/* The edge that a line, an arrowhead or a label belongs to; else AP_NONE. */
static inline size_t ap_edge_behind(const ap_scene *scene, ap_owner_kind kind, size_t owner) {
  return kind == AP_OF_EDGE    ? owner
         : kind == AP_OF_ARROW ? scene->arrows[owner].edge
         : kind == AP_OF_LABEL && ap_is_edge_label(&scene->labels[owner])
             ? scene->labels[owner].owner
             : AP_NONE;
}

/* The layers that show a thing: all, if `drawing` is NULL or has no details. */
static inline ap_layers ap_layers_of(const ap_drawing *drawing, ap_owner_kind kind, size_t owner) {
  if (!drawing) {
    return AP_ALL_LAYERS;
  }
  if (kind == AP_OF_NODE) {
    return drawing->nodes ? drawing->nodes[owner].layers : AP_ALL_LAYERS;
  }
  if (kind == AP_OF_LABEL) {
    return drawing->labels ? drawing->labels[owner].layers : AP_ALL_LAYERS;
  }
  if (kind == AP_OF_CLUSTER) {
    return drawing->clusters ? drawing->clusters[owner].layers : AP_ALL_LAYERS;
  }
  size_t edge = kind == AP_OF_ARROW ? drawing->scene.arrows[owner].edge : owner;
  return drawing->edges ? drawing->edges[edge].layers : AP_ALL_LAYERS;
}

/* Whether two head or tail labels are drawn exactly on each other and look alike, as where
 * orthogonal edges share a bus. A reader sees one label, which speaks for all those edges. */
bool ap_are_merged_labels(const ap_drawing *drawing, size_t first, size_t second);

/* The flow of a ranked drawing, turned the way in which the edge goes from tail to head. It is zero
 * for an edge within one rank, and where there are no ranks. */
ap_point ap_flow_along(const ap_drawing *drawing, size_t edge);

void ap_drawing_free(ap_drawing *drawing);

/* Those below need the details. They return false, and change nothing, if memory ran out. */

/* For an edge that is being added: its first curves, as they are given, and then its arrowheads,
 * for which the scene's array must have room. Neither counts as a change. */
bool ap_lay_curves(ap_drawing *drawing, size_t edge, const ap_curve *curves, size_t count,
                   bool drawn);
void ap_seat_on_edge(ap_drawing *drawing, size_t edge);

/* Moves a node and its outlines. Its xlabel and its edges are the caller's to move. */
bool ap_move_node(ap_drawing *drawing, size_t node, ap_point by);

/* What ap_set_curves would make of one curve: its controls are then in `controls`, and `line` runs
 * along it from tip to tip. */
bool ap_trace_curve(const ap_edge_detail *edge, ap_curve *curve, ap_points *controls,
                    ap_points *line);

/* Gives an edge copies of the curves. A chain that runs all the way to an arrowed tip is cut back
 * to make room for the arrowhead. Call ap_seat_arrows after the last edge. */
bool ap_set_curves(ap_drawing *drawing, size_t edge, const ap_curve *curves, size_t count);

/* ap_set_curves for one chain from tip to tip, with the arrowheads that the edge's ends have.
 * The edge no longer needs a route. */
bool ap_set_route(ap_drawing *drawing, size_t edge, ap_path controls);

/* Puts the arrowheads of the changed edges at their tips. Arrowheads may get other numbers. */
bool ap_seat_arrows(ap_drawing *drawing);

/* Adds a label's leader, which is from then on an obstacle. The arrays of edges may move. */
bool ap_add_leader(ap_drawing *drawing, size_t label, ap_leader line, bool in_row);

/* Copies the drawing as it now is. The copy lives as long as the drawing, and is not freed. */
bool ap_snapshot(ap_drawing *drawing, ap_drawing *copy);

#endif
