/* Graphviz's routes, and reading those whole that were cut for an arrowhead mid-edge.
 *
 * Graphviz draws an arrowhead only at the end of a piece of curve, and many tools read only an
 * edge's first piece. So a cut edge has its line first, whole, and last a carrier that lies on the
 * line and has the arrowheads: half a point long for one, from base to base for two. The line stops
 * at a hollow arrowhead, another piece goes on beyond that, and the longest comes first.
 *
 * The carrier must be last: parallel colours draw only the last piece's arrowheads, and `neato -n2`
 * lets arrowheads stick to all later pieces. With no line under it, it is the line itself. */
#ifndef PLUGIN_HOST_SPLINES_H
#define PLUGIN_HOST_SPLINES_H

#include "geometry/curve.h"
#include "host/compat.h"

/* A piece of an edge, with the pieces that an earlier cut parted from it. */
typedef struct {
  const bezier *main;            /* it has the arrowheads */
  const bezier *line;            /* the piece that `main` lies on, or else `main` itself */
  const bezier *beyond[AP_ENDS]; /* past the arrowhead at each end, or NULL */
} strand_t;

/* Where an arrowhead meets its strand. */
typedef struct {
  pointf tip, base;   /* Graphviz draws it from the tip toward the base, where the curve stops */
  double tip_offset;  /* these are along the strand, from the end that the arrowhead points to */
  double apex_offset; /* where its outline starts, and the curve goes on */
  double base_offset;
} joint_t;

static inline uint32_t arrow_flags_of(const bezier *piece, int end) {
  return (uint32_t)(end == AP_HEAD ? piece->eflag : piece->sflag);
}

/* Piece `index` as a strand. Its `main` is NULL if it is part of another's, or is malformed. */
strand_t strand_of(const splines *route, size_t index, double pen);

static inline bool strand_has(const strand_t *strand, const bezier *piece) {
  return piece == strand->main || piece == strand->line || piece == strand->beyond[AP_TAIL] ||
         piece == strand->beyond[AP_HEAD];
}

/* Whether it has an arrowhead at `end` that has left that end. */
bool strand_has_slid(const strand_t *strand, int end);

/* Replaces `controls` with one Bezier chain from end to end, straight under the arrowheads.
 * False if memory ran out. */
bool strand_controls(const strand_t *strand, ap_points *controls);

/* The joint of the arrowhead that the strand has at `end`. */
joint_t joint_of(const strand_t *strand, int end);

/* An empty route with room for so many pieces; NULL if memory ran out. */
splines *new_splines(size_t capacity);

/* Adds a piece to a route that has room for it; NULL if memory ran out. */
bezier *add_chain(splines *route, ap_path controls);

/* The curves as a route, with these arrowheads where they have any; NULL if memory ran out. */
splines *splines_of(const ap_curve *curves, size_t count, const uint32_t flags[AP_ENDS]);

void shift_splines(splines *route, ap_point by);
void free_splines(splines *route);

/* Moves the handles of level and upright cubics to their ends. A renderer that rounds corners joins
 * all control points, so a handle near a corner would make a spur. */
void retract_handles(bezier *piece);

#endif
