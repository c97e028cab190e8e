/* A row of labels while it is being fitted into a drawing.
 *
 * The work is done in a frame where the row runs along x and lies above its nodes. */
#ifndef AP_LEADERS_FITTER_H
#define AP_LEADERS_FITTER_H

#include "check/collisions.h"
#include "leaders/row_leader.h"

/* Points between the row and other ink. */
#define AP_ROW_CLEARANCE 1.5

/* A label, and where its leader leaves its node. */
typedef struct {
  size_t index; /* in the caller's list */
  ap_label *label;
  double key;     /* by which the members are sorted */
  ap_point foot;  /* on the node's outline */
  ap_point elbow; /* from here it runs straight out; the foot, unless it steps aside first */
} ap_row_member;

typedef struct {
  ap_drawing *drawing;
  ap_scene *scene;     /* the drawing's */
  bool one_row;        /* as in ap_place_row: no staggering, no lanes, and titles only slide */
  ap_point along, out; /* the frame's axes */
  size_t count;
  ap_row_member *members; /* in order along the row, once they are lined up */
  ap_layers layers;
  double top;    /* of the nodes */
  bool *ignored; /* by label: it is a member, or will make way */
  ap_ids found;
  bool out_of_memory;
} ap_row_fitter;

static inline ap_point ap_row_point(const ap_row_fitter *fitter, double x, double y) {
  return ap_add(ap_scale(fitter->along, x), ap_scale(fitter->out, y));
}

static inline double ap_size_along(ap_box box, ap_point axis) {
  return fabs(ap_dot(ap_box_size(box), axis));
}

/* What lies near a box or a segment. */
typedef struct {
  bool solid; /* a node, a fixed label or another row's leader */
  bool title; /* a cluster's, which can step aside */
  bool edge, arrow;
} ap_row_contact;

/* `convex` is a segment or a box's corners. Node `own` does not count. */
ap_row_contact ap_row_meets(ap_row_fitter *fitter, ap_path convex, size_t own, double clearance);

/* exits.c: finds where each leader leaves its node, and sorts the members along the row. Leaders
 * keep clear of titles if `round_titles`, where they can do so and stay straight. */
ap_rows_outcome ap_line_up(ap_row_fitter *fitter, bool round_titles);

/* titles.c: moves the clusters' titles that leaders cross along their side, or if `may_flip` to the
 * opposite one. False, with nothing changed, if one has no clear place. */
bool ap_clear_titles(ap_row_fitter *fitter, const ap_row_leader *leaders, bool may_flip);

#endif
