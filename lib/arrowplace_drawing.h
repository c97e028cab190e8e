/* libarrowplace's drawing: describe a laid-out graph, run the stages on it, and read the result.
 *
 * The Graphviz plugin does just that. The conventions of arrowplace.h hold here too, but a drawing
 * keeps its own copy of all that it is given. Start each definition from its `_defaults` function.
 * examples/library/draw.c is a whole program.
 */
#ifndef ARROWPLACE_DRAWING_H
#define ARROWPLACE_DRAWING_H

#include "arrowplace.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ap_drawing ap_drawing;

/* ---- Making a drawing ---- */

/* The kinds of route, as Graphviz's `splines` names them. */
typedef enum {
  AP_NO_ROUTES,
  AP_LINES,
  AP_ARCS, /* curved */
  AP_POLYLINES,
  AP_ORTHOGONAL,
  AP_SPLINES
} ap_routing;

typedef struct {
  ap_routing routing;
  ap_point flow; /* The unit vector from one rank to the next; zero if there are no ranks. */
  ap_box frame;  /* The drawing's bounds. If min is above max, they grow round what is added. */
  size_t nodes, edges, labels; /* How many will be added, if that is known. It saves memory. */
} ap_drawing_def;

AP_API ap_drawing_def ap_drawing_defaults(void);

AP_API ap_status ap_drawing_create(const ap_drawing_def *def, ap_drawing **drawing);
AP_API void ap_drawing_destroy(ap_drawing *drawing);

/* The things of each kind are numbered from 0 in the order of adding, and a definition refers only
 * to things added before it. A function that adds a thing sets `number`, unless that is NULL. Once
 * a drawing has been run or its defects listed, adding to it is AP_INVALID. */

AP_API ap_status ap_add_cluster(ap_drawing *drawing, const ap_cluster *cluster, size_t *number);

typedef struct {
  ap_point centre, size; /* The room that the layout keeps for it. */
  ap_path border;        /* Where edges end: counter-clockwise, perhaps concave. Empty: its box. */
  ap_path outline;       /* The convex hull of its ink. Empty: the hull of its border. */
  ap_box text;           /* Its own letters; min is above max if it has none. */
  double pen;            /* The width of its stroke. */
  size_t cluster;        /* The innermost that holds it, or AP_NONE. */
  bool visible;          /* An invisible node is no obstacle. */
  bool overflows;        /* Its text reaches beyond its outline. */
  bool pinned;           /* No stage may move it. */
} ap_node_def;

AP_API ap_node_def ap_node_defaults(void);
AP_API ap_status ap_add_node(ap_drawing *drawing, const ap_node_def *def, size_t *number);

enum { AP_TAIL, AP_HEAD, AP_ENDS };

/* Where on its node an edge must end. */
typedef struct {
  bool has_cell;
  ap_box cell; /* A record's field or a table's cell, from the node's centre. */
  bool has_compass;
  ap_compass compass; /* On the cell if there is one, else on the node. */
} ap_port;

typedef struct {
  ap_path glyph;       /* Its arrowhead, as in ap_arrow; or empty. */
  const ap_port *port; /* May be NULL. */
  size_t cluster;      /* The edge stops at this cluster's border; or AP_NONE. */
  uint32_t group;      /* Ends at one node that share a group above 0 meet at one point. */
  uint32_t look;       /* Equal where arrowheads look alike, so that they may join in one. */
  bool clipped;        /* If false, the edge runs on to the centre of its node or cell. */
  bool slides;         /* Its arrowhead may slide back along the edge. */
} ap_end_def;

/* A piece of an edge. Most edges have one; concentrated edges have several. */
typedef struct {
  ap_path controls;       /* Of a chain of cubics from tail to head: 3n + 1 points. */
  ap_point tips[AP_ENDS]; /* Where the piece ends. The chain stops short, at an arrowhead's base. */
  bool arrowed[AP_ENDS];  /* It carries the arrowhead of that end. */
} ap_curve;

/* Who routes an edge. */
typedef enum {
  AP_ROUTE_AUTO, /* the base layout, unless its route has a defect */
  AP_ROUTE_KEEP, /* the base layout */
  AP_ROUTE_ALL   /* our router */
} ap_route_mode;

typedef struct {
  size_t tail, head; /* Nodes. */
  ap_end_def ends[AP_ENDS];
  const ap_curve *curves; /* Its route. With none, AP_STAGE_ROUTES finds one. */
  size_t curve_count;
  double pen, arrow_pen; /* The widths of the strokes of its line and of its arrowheads. */
  double at;             /* Where its arrowheads prefer to be, as in ap_arrow. */
  double max_slide;      /* As in ap_arrow. If negative, they keep near to their own nodes. */
  double corner_radius;  /* The renderer rounds its right-angled corners by this much. */
  ap_route_mode route_mode;
  bool visible;      /* It has a line. */
  bool bare_arrows;  /* It has no line, but its arrowheads are drawn. */
  bool concentrated; /* It may merge into other edges, and then has a part of a route or none. */
  bool keeps_ends;   /* Its ends and arrowheads must stay where they are. */
} ap_edge_def;

/* A visible edge with a plain arrowhead at its head. */
AP_API ap_edge_def ap_edge_defaults(void);
AP_API ap_status ap_add_edge(ap_drawing *drawing, const ap_edge_def *def, size_t *number);

typedef struct {
  /* To have a place found for it, give a box of its size and set `hidden`. */
  ap_label label;
  uint32_t look;     /* Above 0, and equal where head or tail labels say the same. */
  double indent;     /* The width of the blanks with which all its lines begin. */
  bool decorated;    /* The renderer underlines it, and joins it to its edge. */
  bool angled;       /* The user chose the angle or distance of this head or tail label. */
  bool takes_leader; /* As a last resort it may move far, with a line to its owner. */
} ap_label_def;

AP_API ap_label_def ap_label_defaults(void);
AP_API ap_status ap_add_label(ap_drawing *drawing, const ap_label_def *def, size_t *number);

/* ---- Running the stages ---- */

/* In the order in which they run. */
typedef enum {
  AP_STAGE_ROUTES, /* routes the edges that have no route, or that ask for ours */
  AP_STAGE_MEND,   /* mends false and unclear routes */
  AP_STAGE_ENDS,   /* spreads crowded edge ends round their node */
  AP_STAGE_ARROWS, /* slides arrowheads */
  AP_STAGE_LABELS, /* moves labels */
  AP_STAGES
} ap_stage;

typedef struct {
  bool runs[AP_STAGES];
  bool mends_only_false; /* Unclear routes stay, as in a drawing that someone has accepted. */
  bool labels_have_room; /* The layout left room for each edge's label, so routes pass it there. */
  bool labels_make_way;  /* Sound labels make way for leaders, and hidden ones leave their angle. */
  /* Nodes that are not pinned may move and any edge may be redrawn, as little as leaves no defect.
   * It implies `labels_make_way`. */
  bool readable;
  bool style_is_open; /* If so, `readable` may bow straight lines, and draw curves as lanes. */
  ap_arrow_options arrows;
  ap_label_objective objective;
  double padding; /* White space that labels must have. If negative, a little where that is free. */
  ap_progress progress;                          /* Each stage reports from 0 to 1. */
  void (*begins)(void *context, ap_stage stage); /* Told of each, with that context; or NULL. */
} ap_run_options;

typedef struct {
  ap_status status[AP_STAGES]; /* A stage that fails changes nothing, and the next one runs. */
  size_t mended, false_left;   /* Edges that were mended, and those that are still false. */
  size_t crowded_nodes, moved_ends, merged_ends;
  ap_arrow_result arrows;
} ap_run_result;

AP_API ap_run_options ap_run_defaults(void);

/* Runs the stages. Returns the first failure, if any. `result` may be NULL. */
AP_API ap_status ap_run(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result);

/* ---- Reading the result. Pointers hold until the drawing is added to, run or destroyed. ---- */

/* Everything as polylines and polygons. The edges after those that were added are leaders. */
AP_API const ap_scene *ap_drawing_scene(const ap_drawing *drawing);

/* An edge's route as cubics. Where an arrowhead has slid, draw the line on to the curve's tip. */
AP_API const ap_curve *ap_edge_curves(const ap_drawing *drawing, size_t edge, size_t *count);

typedef enum { AP_NOTHING, AP_A_NODE, AP_AN_EDGE, AP_AN_ARROW, AP_A_LABEL, AP_A_CLUSTER } ap_kind;

/* Something in the drawing's scene. */
typedef struct {
  ap_kind kind;
  size_t number;
} ap_object;

typedef struct {
  const char *rule; /* The name of its kind, as `arrowplace --check` gives it. */
  ap_object subject, other;
  ap_box where;
} ap_finding;

typedef void ap_finding_visitor(void *context, const ap_finding *finding);

/* Shows each defect of the drawing once to `visit`. */
AP_API ap_status ap_find_defects(ap_drawing *drawing, ap_finding_visitor *visit, void *context);

#ifdef __cplusplus
}
#endif

#endif
