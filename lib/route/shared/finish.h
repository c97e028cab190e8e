/* The last step of every router: from chains of cubics to the routes of edges. */
#ifndef AP_ROUTE_SHARED_FINISH_H
#define AP_ROUTE_SHARED_FINISH_H

#include "route/shared/clip.h"

typedef struct {
  size_t edge;
  ap_path controls;     /* of a chain of cubics from tail to head */
  bool inside[AP_ENDS]; /* that end lies within its node, cell or cluster, and is cut at the border
                         */
  bool passes_label;    /* the edge's label is in its place already */
  ap_point label_side;  /* where the label should lie otherwise; zero if either side will do */
  ap_point beyond[AP_ENDS]; /* from each end of the chain to the tip, if the chain stops short */
} ap_given_route;

/* Replaces `controls` with straight cubics along the polyline. False if memory ran out. */
bool ap_chain_through(ap_path line, ap_points *controls);

/* Clips the routes, gives them to their edges, brings the edges' labels along, and seats the
 * arrowheads. No edge may have two of them. False if memory ran out. */
bool ap_take_routes(ap_drawing *drawing, const ap_given_route *routes, size_t count);

#endif
