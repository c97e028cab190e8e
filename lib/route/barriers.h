/* What routes go round: nodes, clusters and titles, each as a convex polygon with a margin. */
#ifndef AP_BARRIERS_H
#define AP_BARRIERS_H

#include "core/index.h"
#include "route/connector.h"

/* Faces are numbered as compass points are. */
enum { AP_FACES = AP_COMPASS_POINTS };

/* The white that a route keeps round a barrier, where the neighbours leave room for it. */
#define AP_ROUTE_MARGIN 8.0

/* A box, less those corners that its shape leaves empty. */
typedef struct {
  ap_point normals[AP_FACES];
  double offsets[AP_FACES]; /* INFINITY for a corner that is not cut */
  double margins[AP_FACES];
  ap_box box;
  ap_point inside; /* some point that is */
  size_t cluster;  /* the innermost round it, or a cluster's own number */
  ap_layers layers;
} ap_barrier;

typedef struct {
  const ap_drawing *drawing;
  ap_barrier *items; /* one for each node, then one for each cluster, then the titles */
  size_t count;
  ap_index index; /* of the visible ones, with their margins */
  ap_ids found;
  size_t work; /* barriers and index cells looked at so far */
  bool failed; /* memory ran out in a query, whose answer was then "clear" */
} ap_barriers;

/* False if memory ran out. Free them even then. */
bool ap_barriers_init(ap_barriers *barriers, const ap_drawing *drawing);
void ap_barriers_free(ap_barriers *barriers);

/* The node, or the cluster, at which a terminal ends. */
static inline size_t ap_own_barrier(const ap_barriers *barriers, const ap_terminal *terminal) {
  return terminal->cluster == AP_NONE ? terminal->node
                                      : barriers->drawing->scene.node_count + terminal->cluster;
}

/* Sets `found` to the barriers that may meet the box. */
void ap_find_barriers(ap_barriers *barriers, ap_box box);

/* How far out a point is: 0 on the barrier's outline, 1 at the rim of its margin. */
double ap_barrier_level(const ap_barrier *barrier, ap_point point);

/* The level that the connector keeps from a barrier, or -INFINITY if it may cross it. */
double ap_level_for(const ap_barriers *barriers, const ap_connector *connector, size_t barrier);

/* Writes the corners of the outline at a level, counter-clockwise, and the face that ends at each.
 * Returns their number. */
size_t ap_barrier_corners(const ap_barrier *barrier, double level, ap_point corners[AP_FACES],
                          uint32_t faces[AP_FACES]);

/* The shares of a segment at which it enters and leaves the outline at a level. False if it does
 * not. */
bool ap_barrier_cuts(const ap_barrier *barrier, double level, const ap_point segment[2],
                     double shares[2]);

/* The first barrier whose margin the connector would enter on a segment, or AP_NONE. */
size_t ap_first_barrier(ap_barriers *barriers, const ap_connector *connector, ap_point from,
                        ap_point to);

/* Whether a finished route may follow the segment: it may use the outer part of a margin, and touch
 * its own nodes. */
bool ap_is_clear(ap_barriers *barriers, const ap_connector *connector, ap_point from, ap_point to);

/* Into how many pieces to cut a segment, so that the box of each holds little else. */
size_t ap_query_pieces(ap_point from, ap_point to);

#endif
