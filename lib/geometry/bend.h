/* Bending a chain of cubics by adding an offset that changes smoothly along it. Neighbours whose
 * offsets are in order then stay in order, and what the curve went round, it still goes round. */
#ifndef AP_GEOMETRY_BEND_H
#define AP_GEOMETRY_BEND_H

#include "geometry/geometry.h"

/* The offset at a distance along the chain, and its change for each point of length. */
typedef struct {
  double along;
  ap_point offset, slope;
} ap_bend_knot;

/* A bend, which can be made at any strength. A zeroed one is ready for use. */
typedef struct {
  ap_points chain; /* split at the knots */
  ap_points moves; /* of each of its control points, at full strength */
} ap_bend;

/* The knots rise. Between two of them the offset is a cubic, and beyond them it stays as at the
 * nearest. A joint of the chain within `slack` points will do for a knot. A cubic that has no
 * offset keeps its control points exactly. Both return false if memory ran out. */
bool ap_prepare_bend(ap_bend *bend, ap_path chain, const ap_bend_knot *knots, size_t count,
                     double slack);

/* Replaces `bent` with the chain, its offsets multiplied by `strength`. */
bool ap_make_bend(const ap_bend *bend, double strength, ap_points *bent);

/* The offset at a distance along the chain. */
ap_bend_knot ap_bend_at(const ap_bend_knot *knots, size_t count, double along);

/* The unit vector along which a cubic leaves `cubic[0]`, reading it by `step`. */
ap_point ap_leaving(const ap_point *cubic, ptrdiff_t step);

void ap_bend_free(ap_bend *bend);

#endif
