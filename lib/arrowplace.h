/* libarrowplace: moves the arrowheads and labels of a graph drawing out of harm's way.
 *
 * The library knows nothing of Graphviz. It has no global state, never prints and never exits.
 * The caller owns all memory that crosses this interface. Lengths are in points and y grows
 * upward. A function that fails leaves its input as it was. Equal input gives equal output.
 */
#ifndef ARROWPLACE_H
#define ARROWPLACE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define AP_API __attribute__((visibility("default")))
#else
#define AP_API
#endif

/* ---- Status and limits ---- */

typedef enum {
  AP_OK,
  AP_NO_MEMORY, /* an allocation failed */
  AP_INVALID,   /* an index, coordinate or option is out of range, or not a number */
  AP_TOO_LARGE  /* the input is past a limit on size or work */
} ap_status;

/* A phrase for messages, such as "out of memory". */
AP_API const char *ap_status_text(ap_status status);

#define AP_NONE ((size_t)-1)    /* in place of an index: no such object */
#define AP_MAX_COORDINATE 1e8   /* largest magnitude of a coordinate or width */
#define AP_MAX_OBJECTS 10000000 /* most nodes, edges, arrowheads or labels, each */

/* Told from time to time how much of a stage is done, from 0 to 1. */
typedef struct {
  void (*report)(void *context, double fraction); /* may be NULL */
  void *context;
} ap_progress;

/* ---- The scene: a drawing as plain geometry ---- */

typedef struct {
  double x, y;
} ap_point;

typedef struct {
  ap_point min, max;
} ap_box;

/* A polyline, or the corners of a convex polygon in counter-clockwise order. */
typedef struct {
  const ap_point *points;
  size_t count;
} ap_path;

typedef struct {
  ap_point centre;
  ap_path outline; /* convex; empty if the node is invisible */
  double pen;      /* width of the outline's stroke */
} ap_node;

typedef struct {
  size_t tail, head;     /* nodes; AP_NONE for a free end, as a leader line has */
  const ap_path *pieces; /* polylines from tail to head, running on under any arrowhead */
  size_t piece_count;    /* 0 if the edge is invisible */
  double pen;            /* width of the stroke */
} ap_edge;

typedef struct {
  size_t edge;
  size_t piece;       /* the piece of the edge that it sits on */
  bool at_head;       /* it points to the piece's last point, else to its first */
  ap_path glyph;      /* convex; anchored at the origin and pointing along +x */
  double pen;         /* width of the glyph's stroke */
  ap_point tip;       /* where the glyph's origin is */
  ap_point direction; /* unit vector: where the glyph's +x axis points */
  double offset;      /* distance along the piece from the end it points to, to `tip` */
  bool movable;       /* false: it stays, as an obstacle */
  double at;          /* preferred place: 1 at the end it points to, 0 at the other */
  double max_slide;   /* how far from that place it may go; may be INFINITY */
  bool moved;         /* set when a stage changes `tip`, `direction` and `offset` */
} ap_arrow;

typedef enum {
  AP_LABEL_NODE,     /* a node's xlabel; the owner is a node */
  AP_LABEL_EDGE,     /* an edge's label; this and the next three are owned by an edge */
  AP_LABEL_EXTERNAL, /* an edge's xlabel */
  AP_LABEL_HEAD,
  AP_LABEL_TAIL,
  AP_LABEL_TITLE /* the owner is a cluster, or AP_NONE for the graph's own label */
} ap_label_kind;

typedef struct {
  ap_label_kind kind;
  size_t owner;
  ap_box box;   /* what the text covers */
  bool movable; /* false: it stays, as an obstacle */
  bool hidden;  /* not drawn, so it collides with nothing */
} ap_label;

typedef struct {
  ap_box box;
  size_t parent; /* the cluster around it, which comes earlier; or AP_NONE */
  bool visible;  /* it has a border or a fill */
} ap_cluster;

typedef struct {
  ap_node *nodes;
  size_t node_count;
  ap_edge *edges;
  size_t edge_count;
  ap_arrow *arrows;
  size_t arrow_count;
  ap_label *labels;
  size_t label_count;
  ap_cluster *clusters;
  size_t cluster_count;
  ap_box frame; /* the drawing's bounds */
} ap_scene;

/* ---- Collisions ---- */

typedef enum {
  AP_ARROW_ARROW,
  AP_ARROW_EDGE, /* not its own edge */
  AP_ARROW_NODE, /* not an end of its own edge */
  AP_LABEL_ON_LABEL,
  AP_LABEL_ON_NODE,
  AP_LABEL_ON_EDGE,
  AP_LABEL_ON_ARROW,
  AP_COLLISION_KINDS
} ap_collision_kind;

/* Two things whose ink overlaps. The kind names the arrays that they index, in order. */
typedef struct {
  ap_collision_kind kind;
  size_t first, second;
} ap_collision;

typedef struct {
  size_t of[AP_COLLISION_KINDS];
} ap_collision_counts;

typedef void ap_collision_visitor(void *context, ap_collision collision);

/* Counts the pairs that collide, and shows each once to `visit` unless that is NULL.
 * O((n + k) log n) for n things and k pairs that lie close. */
AP_API ap_status ap_find_collisions(const ap_scene *scene, ap_collision_counts *counts,
                                    ap_collision_visitor *visit, void *context);

#ifdef __cplusplus
}
#endif

#endif
