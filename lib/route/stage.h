/* Routing: new curves for the edges that need them. docs/routing.md describes the method. */
#ifndef AP_ROUTE_STAGE_H
#define AP_ROUTE_STAGE_H

#include "drawing/drawing.h"

typedef struct {
  ap_progress progress;
  /* The base layout has made room for each edge's label beside its stale curve, as dot does. The
   * label then stays, and the new route passes it on the same side. */
  bool past_labels;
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

/* A route that another stage has drawn: a chain of cubics from tail to head. */
typedef struct {
  size_t edge;
  ap_path controls;
  bool inside[AP_ENDS]; /* that end lies within its node, cell or cluster, and is cut at the border
                         */
} ap_given_route;

/* Clips the routes, gives them to their edges, brings the edges' labels along, and seats the
 * arrowheads. No edge may have two of them. False if memory ran out. */
bool ap_take_routes(ap_drawing *drawing, const ap_given_route *routes, size_t count);

/* Sets `needs_route` on each visible edge that comes within `clearance` of a node other than its
 * own. Only nodes with a true entry in `among` count, or all if that is NULL.
 * O((n + s) log n) for n nodes and s segments. */
ap_status ap_mark_blocked_edges(ap_drawing *drawing, const bool *among, double clearance);

#endif
