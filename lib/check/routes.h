/* The one list of what is wrong with a drawing's routes. docs/mending.md defines each kind.
 *
 * It reads the lines of the scene, and only those details that routing does not change. So it
 * serves a snapshot and a drawing that was read back as well as the drawing under way. */
#ifndef AP_CHECK_ROUTES_H
#define AP_CHECK_ROUTES_H

#include "check/contacts.h"
#include "check/thresholds.h"

/* The comment on each kind says what a defect's `other` is. */
typedef enum {
  /* A false route says something that the graph does not. */
  AP_ROUTE_MISSING,       /* AP_NONE */
  AP_ROUTE_REVERSED,      /* AP_NONE */
  AP_ROUTE_OFF_PORT,      /* the node that has the port */
  AP_ROUTE_LOOSE,         /* the node of the end that stops short */
  AP_ROUTE_ARROW_AT_FORK, /* the node that the arrowhead belongs at */
  AP_ROUTE_LOOP_INSIDE,   /* the cluster that the loop belongs outside of */
  AP_ROUTE_THROUGH_NODE,  /* the node, which may be the edge's own */
  /* An unclear route is true, but hard to follow. */
  AP_ROUTE_THROUGH_CLUSTER, /* the cluster, which holds neither end */
  AP_ROUTE_THROUGH_TITLE,   /* the label */
  AP_ROUTE_ALONG_BORDER,    /* the cluster */
  AP_ROUTE_ALONG_EDGE,      /* the other edge. Each pair is listed once */
  AP_ROUTE_NO_SHAFT,        /* AP_NONE: the edge is all arrowhead */
  AP_ROUTE_DEFECT_KINDS
} ap_route_defect_kind;

typedef struct {
  ap_route_defect_kind kind;
  size_t edge, other;
  ap_box box; /* where to look */
} ap_route_defect;

typedef AP_LIST(ap_route_defect) ap_route_defects;

typedef struct {
  size_t false_routes, unclear_routes; /* defects, of which an edge may have several */
} ap_route_counts;

static inline bool ap_is_false_route(ap_route_defect_kind kind) {
  return kind <= AP_ROUTE_THROUGH_NODE;
}

/* What kind of thing a defect's `other` is. */
static inline ap_owner_kind ap_other_of_route_defect(ap_route_defect_kind kind) {
  bool cluster = kind == AP_ROUTE_LOOP_INSIDE || kind == AP_ROUTE_THROUGH_CLUSTER ||
                 kind == AP_ROUTE_ALONG_BORDER;
  return cluster                          ? AP_OF_CLUSTER
         : kind == AP_ROUTE_THROUGH_TITLE ? AP_OF_LABEL
         : kind == AP_ROUTE_ALONG_EDGE    ? AP_OF_EDGE
                                          : AP_OF_NODE;
}

static inline bool ap_is_routed(const ap_drawing *drawing, size_t edge) {
  return drawing->scene.edges[edge].head != AP_NONE && drawing->edges[edge].visible &&
         drawing->edges[edge].layers != 0;
}

/* Straight lines and plain arcs are not meant to go round nodes. */
static inline bool ap_routes_avoid_nodes(const ap_drawing *drawing) {
  return drawing->routing >= AP_POLYLINES;
}

/* Where the stroke has one defect, of a kind from AP_ROUTE_THROUGH_NODE to AP_ROUTE_ALONG_EDGE. */
ap_line_contact ap_find_route_defect(const ap_drawing *drawing, const ap_stroke *stroke,
                                     ap_route_defect_kind kind, size_t other, double margin);

/* What an inspector seeks beside false routes. */
enum {
  AP_FIND_UNCLEAR = 1,
  AP_FIND_OVER_NODES = 2 /* even where the routes are not meant to go round nodes */
};

/* Lists the defects of one route at a time. The drawing's ink must be kept up to date. */
typedef struct {
  const ap_drawing *drawing;
  unsigned seeks;
  double margin;             /* as in check/contacts.h */
  size_t most_work_per_edge; /* as ap_meeting counts it; further neighbours are passed over */
  struct {
    bool end_label, stood_for; /* the second: a parallel edge is drawn in its stead */
  } * edges;
  ap_ids found;
  size_t crossings, work; /* of the last line, with the edges that it was compared with */
} ap_route_inspector;

/* These return false if memory ran out. Close the inspector even then. */
bool ap_open_inspector(ap_route_inspector *inspector, ap_drawing *drawing, unsigned seeks);
void ap_close_inspector(ap_route_inspector *inspector);

/* Appends the edge's defects, but for its runs along earlier edges. */
bool ap_inspect_route(ap_route_inspector *inspector, size_t edge, ap_route_defects *defects);

/* Appends the defects that a line has between its ends. */
bool ap_inspect_stroke(ap_route_inspector *inspector, const ap_stroke *stroke,
                       ap_route_defects *defects);

typedef void ap_route_defect_visitor(void *context, const ap_route_defect *defect);

/* Counts the defects, and shows each to `visit` in the order of the edges. `counts` and `visit`
 * may be NULL. The drawing needs its details and its `routing`. O(s log s) for s segments. In a
 * heap of hundreds of lines, only some of the shared runs are listed. */
ap_status ap_list_route_defects(const ap_drawing *drawing, ap_route_counts *counts,
                                ap_route_defect_visitor *visit, void *context);

#endif
