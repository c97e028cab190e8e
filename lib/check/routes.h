/* The one list of what is wrong with a drawing's routes. docs/routing.md defines each kind.
 *
 * It reads the lines of the scene, and only those details that routing does not change. So it
 * serves a snapshot and a drawing that was read back as well as the drawing under way. */
#ifndef AP_CHECK_ROUTES_H
#define AP_CHECK_ROUTES_H

#include "drawing/drawing.h"
#include "geometry/overlap.h"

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
  AP_ROUTE_DEFECT_KINDS
} ap_route_defect_kind;

typedef struct {
  ap_route_defect_kind kind;
  size_t edge, other;
  ap_box box;          /* where to look */
  ap_interval stretch; /* from THROUGH_NODE on: the distances along the edge at which it lies */
} ap_route_defect;

typedef AP_LIST(ap_route_defect) ap_route_defects;

typedef struct {
  size_t false_routes, unclear_routes; /* defects, of which an edge may have several */
} ap_route_counts;

static inline bool ap_is_false_route(ap_route_defect_kind kind) {
  return kind <= AP_ROUTE_THROUGH_NODE;
}

typedef void ap_route_defect_visitor(void *context, const ap_route_defect *defect);

/* Counts the defects, and shows each to `visit` in the order of the edges. `counts` and `visit`
 * may be NULL. The drawing needs its details and its `routing`. O(s log s) for s segments. In a
 * heap of hundreds of lines, only some of the shared runs are listed. */
ap_status ap_list_route_defects(const ap_drawing *drawing, ap_route_counts *counts,
                                ap_route_defect_visitor *visit, void *context);

#endif
