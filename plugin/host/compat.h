/* Graphviz's headers, what differs between its versions, and what libgvc exports without
 * installing a header for it. No other file may depend on a version. */
#ifndef PLUGIN_HOST_COMPAT_H
#define PLUGIN_HOST_COMPAT_H

#include "drawing/drawing.h"

#include <gvc.h>
#include <gvplugin.h>
#include <gvplugin_device.h>
#include <gvplugin_layout.h>
#include <gvplugin_render.h>
#include <stdint.h>
#include <stdio.h>
#include <xdot.h>

/* graphviz_version.h defines these too. */
#undef PACKAGE_BUGREPORT
#undef PACKAGE_NAME
#undef PACKAGE_STRING
#undef PACKAGE_TARNAME
#undef PACKAGE_URL
#undef PACKAGE_VERSION
#include "config.h"

/* Counts and flags in Graphviz's structs are signed in old versions and unsigned in new ones. */
#define GV_COUNT(field) ((size_t)(field))
#define GV_SET(field, value) ((field) = (__typeof__(field))(value))

#ifdef GRAPHVIZ_COUNTS_ARE_SIZES
typedef size_t gv_count;
#else
typedef int gv_count;
#endif

/* WebAssembly traps on a call whose prototype differs from the function's in the number or the
 * size of its values. So each declaration below follows the version in use. Only `const` and the
 * sign of the arrow flags are as in the newest version throughout; they change no call. */
#ifndef GRAPHVIZ_MAJOR
#error "config.h must define GRAPHVIZ_MAJOR"
#endif

#if GRAPHVIZ_MAJOR >= 3
typedef bool gv_bool;
#else
typedef unsigned char gv_bool;
#endif

#if GRAPHVIZ_MAJOR >= 10
extern bool Concentrate;
#else
extern unsigned char Concentrate;
#endif
extern unsigned char Verbose; /* -v */
extern gv_bool Y_invert;      /* -y */
extern int Nop;               /* -n */
extern int GvExitOnUsage;     /* gvParseArgs exits on a bad option, as dot does */

#if GRAPHVIZ_MAJOR >= 11
void common_init_edge(edge_t *edge);
#else
int common_init_edge(edge_t *edge);
#endif
void common_init_node(node_t *node);
void gv_nodesize(node_t *node, gv_bool flip);
void gv_fixLocale(int set);
void gv_cleanup_node(node_t *node);
void gv_cleanup_edge(edge_t *edge);
void setEdgeType(graph_t *graph, int fallback);
int place_portlabel(edge_t *edge, gv_bool at_head);
void arrow_gen(GVJ_t *job, emit_state_t state, pointf tip, pointf base, double size, double pen,
               uint32_t flags);
void arrow_flags(edge_t *edge, uint32_t *at_tail, uint32_t *at_head);
shape_kind shapeOf(node_t *node);
void do_graph_label(graph_t *graph);
void free_label(textlabel_t *label);
void *init_xdot(graph_t *graph);
boxf xdotBB(graph_t *graph);
gv_bool mapbool(const char *text);
GVJ_t *gvjobs_first(GVC_t *context);
gv_bool gvjobs_output_langname(GVC_t *context, const char *format);
void gvjobs_delete(GVC_t *context);
void emit_once_reset(void);
int gvlayout_select(GVC_t *context, const char *name);
int gvrender_select(GVJ_t *job, const char *format);
void gvrender_set_pencolor(GVJ_t *job, char *name);
void gvrender_set_fillcolor(GVJ_t *job, char *name);
void gvrender_polygon(GVJ_t *job, pointf *points, gv_count count, int filled);
void gvrender_polyline(GVJ_t *job, pointf *points, gv_count count);
int gvputs(GVJ_t *job, const char *text);
void gvprintf(GVJ_t *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* An arrowhead's flags hold up to four shapes, a byte each. */
enum {
  GV_ARROW_BITS = 8,
  GV_ARROW_TYPE = 0x0f,
  GV_ARROW_NORMAL = 1,
  GV_ARROW_CROW = 2,
  GV_ARROW_OPEN = 0x10,
  GV_ARROW_INVERTED = 0x20
};

/* From version 7 on, the polygon of a pointed arrowhead stops about this many pen widths short of
 * the tip, and the mitre of its stroke reaches the rest of the way. */
#define GV_ARROW_SETBACK (GRAPHVIZ_MAJOR >= 7 ? 1.5 : 0)

/* Up to version 7, neato's spline router can write out of bounds on parallel edges. */
enum { GV_ROUTES_PARALLEL_EDGES = GRAPHVIZ_MAJOR >= 8 };

/* Straight lines, as the fallback of setEdgeType. */
enum { GV_STRAIGHT_LINES = 2 };

/* Bits of GD_label_pos. */
enum { GV_LABEL_AT_TOP = 1, GV_LABEL_AT_LEFT = 2, GV_LABEL_AT_RIGHT = 4 };

/* The page reaches this many points beyond the frame, unless the graph sets `pad`. */
enum { GV_DEFAULT_PAD = 4 };

/* A node's size in points and its size in inches may differ by this many points, since old versions
 * round the first. */
#define GV_SIZE_ROUNDING 1.5

enum { GV_LATIN1 = 1 }; /* GD_charset */

static inline ap_point from_gv(pointf point) {
  return (ap_point){point.x, point.y};
}

static inline pointf to_gv(ap_point point) {
  return (pointf){point.x, point.y};
}

static inline ap_box box_from_gv(boxf box) {
  return (ap_box){from_gv(box.LL), from_gv(box.UR)};
}

static inline boxf box_to_gv(ap_box box) {
  return (boxf){to_gv(box.min), to_gv(box.max)};
}

/* Loads a layout engine without selecting it. NULL if there is none of that name. */
const gvplugin_installed_t *gv_find_engine(GVC_t *context, const char *name);

/* Loads a renderer, and returns where this context keeps it, so that another can take its place.
 * NULL if there is none of that name. */
gvplugin_installed_t **gv_find_renderer(GVC_t *context, const char *name);

/* A renderer's function for curves has more parameters in old versions. The first call sets it to
 * pass every curve to `draw`, of which a process has only one, and the second calls it. */
typedef void gv_curve_drawer(GVJ_t *job, pointf *points, size_t count, int filled);
void gv_divert_curves(gvrender_engine_t *engine, gv_curve_drawer *draw);
void gv_draw_curve(const gvrender_engine_t *engine, GVJ_t *job, pointf *points, size_t count,
                   int filled);

/* The kind of route that `splines` asks for, or `fallback` if it is unset or not understood. It
 * reads the text as Graphviz does, but needs no layout and gives no warning. */
ap_routing gv_requested_routing(graph_t *graph, ap_routing fallback);

/* The kind of route that the last engine took from `splines`, or from its own default. */
ap_routing gv_routing(graph_t *graph);

/* Records a kind of route, as an engine does. */
void gv_set_routing(graph_t *graph, ap_routing routing);

/* Tells the renderers that edges have routes. Without this, -Tdot writes no `pos` for them. */
void gv_mark_routed(void);

/* Call before the nodes' shapes are freed. Old versions remember the last outline that they clipped
 * an edge to, and would read it again if the next layout began with the same node. */
void gv_forget_outlines(graph_t *graph);

/* Call before dot's cleanup. Versions before 13 move a rank's array to make room for the label of
 * an edge within a rank, and would then free it where it was. */
void gv_mend_ranks(graph_t *graph);

/* Whether dot would draw the subgraph as a cluster. */
bool gv_is_cluster(graph_t *subgraph);

/* Whether the graph sets the attribute itself, rather than inheriting it. */
bool gv_sets_attribute(graph_t *graph, const char *name);

/* The subgraph that was written after `previous`, or the first if that is NULL. Some versions list
 * them by address instead. Each call takes time in proportion to their number. */
graph_t *gv_next_subgraph(graph_t *graph, graph_t *previous);

/* Like agseterrf, but safe for long messages, on which old versions crash once they have a
 * handler. Returns the handler that was there. */
agusererrf gv_set_message_handler(agusererrf handler);

/* Reads the file's next graph. Messages use the name, which may be NULL. */
static inline graph_t *gv_read_named(FILE *file, char *name, bool is_first) {
#if GRAPHVIZ_MAJOR >= 13
  (void)is_first;
  return agconcat(NULL, name, file, NULL);
#else
  if (is_first) {
    agsetfile(name); /* This also starts the count of lines again. */
  }
  return agread(file, NULL);
#endif
}

/* Reads a graph in silence, without disturbing the file that Graphviz is in the middle of. */
graph_t *gv_read_aside(FILE *file);

/* The box of the node's field or cell of that name, from the node's centre, or NULL. An edge's own
 * record of its port will not do, as dot overwrites it for `samehead` and `sametail`. */
const boxf *gv_find_cell(node_t *node, char *name);

/* Whether renderers honour `radius` and `style=rounded` on this graph's edges. */
bool gv_rounds_corners(graph_t *graph);

/* Receives what a renderer would draw. */
typedef enum { GV_POINTS, GV_CURVE, GV_ELLIPSE } gv_figure;
typedef void gv_tracer(void *context, gv_figure figure, const pointf *points, size_t count);

/* Has Graphviz draw an arrowhead that points along +x to the origin. An ellipse comes as its
 * centre and a corner of its box. */
void gv_trace_arrow(GVC_t *gvc, uint32_t flags, double size, double pen, gv_tracer *tracer,
                    void *context);

/* Has Graphviz draw a shape that it derives from four corners, such as a folder or a note. */
void gv_trace_shape(node_t *node, pointf corners[4], gv_tracer *tracer, void *context);

#endif
