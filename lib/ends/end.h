/* One end of an edge, as the stage sees it. */
#ifndef AP_ENDS_END_H
#define AP_ENDS_END_H

#include "drawing/drawing.h"
#include "geometry/curve.h"

/* How an end may move without changing the kind of its route. */
typedef enum {
  AP_END_STAYS,
  AP_END_BENDS,  /* its last stretch curves */
  AP_END_PIVOTS, /* its last straight segment turns about its far end */
  AP_END_SHIFTS  /* its last segment, which is orthogonal, moves sideways */
} ap_end_motion;

/* A point of an end's flank: so far back from the tip, and so far out from the axis. */
typedef struct {
  double back, out;
} ap_flank_point;

typedef struct {
  size_t edge, piece;
  int side;              /* AP_TAIL or AP_HEAD */
  ap_point tip, outward; /* the unit vector points from the tip into the edge */
  ap_path glyph;         /* empty if no arrowhead is to stay at the tip */
  double reach;          /* from the tip to where the chain starts */
  double pen;            /* of its line */
  double stem;           /* how far back its line counts as straight */
  ap_flank_point flank[2];
  bool slides; /* the next stage may slide its arrowhead */

  /* Set by ap_study_end, and only where an end has a defect. */
  ap_end_motion motion;
  double room;     /* length of chain that may change */
  bool loose;      /* the other end has no arrowhead or port, so the whole edge may turn */
  bool is_plumb;   /* the edge is one upright or level line, and a move would tilt it */
  ap_point anchor; /* a point further out, about which a short edge turns */
  double leeway;   /* for a shift: how long the segment before the last is, with its sign */

  /* Its position on the rim. */
  double position, height;
  ap_point arrival;   /* from the middle of the rim to where its edge comes near */
  double squareness;  /* the cosine of its angle from the normal */
  double low, high;   /* the positions that it may take */
  double rest_gap;    /* between it and the end before it, as they are now */
  double least_gap;   /* a smaller one was found to add an overlap, unless both ends rest */
  double pile_gap;    /* at or below this gap, no slide would clear their overlap */
  bool keeps_course;  /* fanning out made a hook, so it turns no more than it must */
  bool hits_previous; /* it collides with the end before it */
  bool crossed;       /* a passing edge runs over its arrowhead */
  bool roots_trunk;   /* it cannot move, but others may join it where it is */
  bool may_join;      /* in a trunk */
} ap_end;

static inline const ap_edge_end *ap_end_detail(const ap_drawing *drawing, const ap_end *end) {
  return &drawing->edges[end->edge].ends[end->side];
}

/* Describes an end of a visible edge where it now is. */
ap_end ap_end_of(const ap_drawing *drawing, size_t edge, int side);

/* Whether both ends are at one point on purpose: by a port, samehead, sametail or a bus. */
bool ap_ends_are_tied(const ap_drawing *drawing, const ap_end *a, const ap_end *b);

/* Whether an arrowhead of either lies on the other's arrowhead or line. Under a margin that the
 * user widened, to be within the margin is enough. */
bool ap_ends_collide(const ap_drawing *drawing, const ap_end *a, const ap_end *b, double margin);

/* Works out how the end could move, if nothing held it. `scratch` is for its corners.
 * False if memory ran out. */
bool ap_study_end(const ap_drawing *drawing, ap_end *end, ap_points *scratch);

/* Replaces `corners` with the curve's tips and bends, from `side` on; or with nothing if the
 * curve is no polyline. False if memory ran out. */
bool ap_curve_corners(const ap_curve *curve, int side, ap_points *corners);

#endif
