/* The one list of what is wrong with a drawing. The report, --check and --compare read it, and each
 * kind in it comes from the test by which a stage decides what to mend. */
#ifndef AP_CHECK_DEFECTS_H
#define AP_CHECK_DEFECTS_H

#include "check/routes.h"
#include "drawing/ink.h"

typedef enum {
  /* These follow the kinds of collision, which keep the numbers of ap_collision_kind. */
  AP_LABEL_MISREAD =
      AP_COLLISION_KINDS, /* `other` is its rival, or its owner if it is merely far */
  AP_LABELS_STACKED,
  AP_LABEL_ON_BORDER, /* `other` is a cluster */
  AP_NODES_OVERLAP,
  AP_TEXT_OVERFLOWS, /* the text of a node, onto another */
  AP_EDGE_OVER_NODE, /* where straight lines were asked for, so that the route is not false */
  AP_BAD_ROUTE,      /* add an ap_route_defect_kind to this */
  AP_DEFECT_KINDS = AP_BAD_ROUTE + AP_ROUTE_DEFECT_KINDS
} ap_defect_kind;

/* Something in the scene. Nothing has the index AP_NONE. */
typedef struct {
  ap_owner_kind kind;
  size_t index;
} ap_thing;

typedef struct {
  int kind; /* an ap_collision_kind or an ap_defect_kind */
  ap_thing subject, other;
  ap_box where;
} ap_defect;

typedef struct {
  size_t of[AP_DEFECT_KINDS];
  ap_route_counts routes;
} ap_defect_counts;

typedef void ap_defect_visitor(void *context, const ap_defect *defect);

/* The groups of kinds that can be asked for. */
enum {
  AP_LIST_COLLISIONS = 1,
  AP_LIST_LABELS = 2,
  AP_LIST_NODES = 4,
  AP_LIST_ROUTES = 8,
  AP_LIST_ALL = 15
};

/* Counts the defects of the groups, and shows each once to `visit` unless that is NULL. Leaders are
 * known by where they begin and end, so the drawing may have been read from a file. On failure
 * `counts` is unchanged. */
ap_status ap_list_defects(const ap_drawing *drawing, unsigned groups, ap_defect_counts *counts,
                          ap_defect_visitor *visit, void *context);

#endif
