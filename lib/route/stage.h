/* Routing: new curves for the edges that need them. docs/routing.md describes the method. */
#ifndef AP_ROUTE_STAGE_H
#define AP_ROUTE_STAGE_H

#include "route/shared/finish.h"

typedef struct {
  ap_progress progress;
  /* The base layout has made room for each edge's label beside its stale curve, as dot does. The
   * label then stays, and the new route passes it on the same side. */
  bool past_labels;
  /* By edge, or NULL. An orthogonal route tries not to be a detour from one of that length. */
  const double *former_lengths;
} ap_route_options;

/* Routes the edges that have `needs_route`, in the drawing's style and along its flow. Seats their
 * arrowheads, gives their labels a first position, and grows the frame round them.
 *
 * A head or tail label that is fixed or orbits keeps the angle and distance that it has to the
 * edge's stale curves, so move those and the label together or not at all.
 *
 * If memory runs out, the edges not yet routed are drawn straight. Work is bounded for each edge.
 */
ap_status ap_route_edges(ap_drawing *drawing, const ap_route_options *options);

/* Sets `needs_route` on each visible edge that comes within `clearance` of a node other than its
 * own. Only nodes with a true entry in `among` count, or all if that is NULL.
 * O((n + s) log n) for n nodes and s segments. */
ap_status ap_mark_blocked_edges(ap_drawing *drawing, const bool *among, double clearance);

#endif
