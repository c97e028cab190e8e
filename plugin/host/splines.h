/* Cutting an edge's curve so that any renderer draws its arrowheads mid-edge, and undoing that.
 *
 * Graphviz draws an arrowhead at the end of a piece of curve. A cut edge has up to three pieces:
 * tail to tail arrowhead, head arrowhead to head, and last the middle one, which carries both.
 * It must be last: parallel colours draw only the last piece's arrowheads, and `neato -n2` lets
 * arrowheads stick to all later pieces. */
#ifndef PLUGIN_HOST_SPLINES_H
#define PLUGIN_HOST_SPLINES_H

#include "core/curve.h"
#include "host/compat.h"

/* A piece of an edge, with the pieces that an earlier cut parted from it. */
typedef struct {
  const bezier *main;
  const bezier *beyond[2]; /* past the arrowhead at each end, or NULL */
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

/* Replaces `controls` with one Bezier chain from end to end, straight under the arrowheads.
 * False if memory ran out. */
bool strand_controls(const strand_t *strand, ap_points *controls);

/* The joint of the arrowhead that the strand has at `end`. */
joint_t joint_of(const strand_t *strand, int end);

/* A copy of the route with the strand cut at new joints; NULL if memory ran out. */
splines *cut_route(const splines *route, const strand_t *strand, const joint_t joints[2]);

/* A copy of the route with the strand in one piece, without arrowheads; or NULL. */
splines *mend_route(const splines *route, const strand_t *strand);

/* The curves as a route, with these arrowheads where they have any; NULL if memory ran out. */
splines *splines_of(const ap_curve *curves, size_t count, const uint32_t flags[AP_ENDS]);

void shift_splines(splines *route, ap_point by);
void free_splines(splines *route);

#endif
