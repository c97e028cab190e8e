/* What routes go round: nodes, clusters and titles, each as a convex polygon with a margin. */
#ifndef AP_ROUTE_CURVED_OBSTACLES_H
#define AP_ROUTE_CURVED_OBSTACLES_H

#include "geometry/index.h"
#include "route/curved/connector.h"

/* Faces are numbered as compass points are. */
enum { AP_FACES = AP_COMPASS_POINTS };

/* The white that a route keeps round an obstacle, where the neighbours leave room for it. */
#define AP_ROUTE_MARGIN 8.0

/* A box, less those corners that its shape leaves empty. */
typedef struct {
  ap_point normals[AP_FACES];
  double offsets[AP_FACES]; /* INFINITY for a corner that is not cut */
  double margins[AP_FACES];
  ap_box box;
  ap_point inside; /* some point that is */
  size_t edge;     /* whose label it is, if it is one */
  ap_layers layers;
} ap_route_obstacle;

typedef struct {
  const ap_drawing *drawing;
  ap_route_obstacle *items; /* one for each node, then one for each cluster, then the titles, then
                               any labels of edges */
  size_t first_label;
  size_t count;
  ap_index index; /* of the visible ones, with their margins */
  ap_ids found;
  size_t work; /* obstacles and index cells looked at so far */
  bool failed; /* memory ran out in a query, whose answer was then "clear" */
} ap_route_obstacles;

/* `with_labels` adds the labels of edges, for the connectors that heed them. False if memory ran
 * out. Free the obstacles even then. */
bool ap_route_obstacles_init(ap_route_obstacles *obstacles, const ap_drawing *drawing,
                             bool with_labels);
void ap_route_obstacles_free(ap_route_obstacles *obstacles);

/* The node, or the cluster, at which a terminal ends. */
static inline size_t ap_own_route_obstacle(const ap_route_obstacles *obstacles,
                                           const ap_terminal *terminal) {
  return terminal->cluster == AP_NONE ? terminal->node
                                      : obstacles->drawing->scene.node_count + terminal->cluster;
}

/* Sets `found` to the obstacles that may meet the box. In a heap of nodes it stops at a few
 * hundred, as there is no way through one in any case. */
void ap_find_route_obstacles(ap_route_obstacles *obstacles, ap_box box);

/* How far out a point is: 0 on the obstacle's outline, 1 at the rim of its margin. */
double ap_route_obstacle_level(const ap_route_obstacle *obstacle, ap_point point);

/* The level that the connector keeps from an obstacle, or -INFINITY if it may cross it. */
double ap_level_for(const ap_route_obstacles *obstacles, const ap_connector *connector,
                    size_t obstacle);

/* Writes the corners of the outline at a level, counter-clockwise, and the face that ends at each.
 * Returns their number. */
size_t ap_route_obstacle_corners(const ap_route_obstacle *obstacle, double level,
                                 ap_point corners[AP_FACES], uint32_t faces[AP_FACES]);

/* The shares of a segment at which it enters and leaves the outline at a level. False if it does
 * not. */
bool ap_route_obstacle_cuts(const ap_route_obstacle *obstacle, double level,
                            const ap_point segment[2], double shares[2]);

/* The first obstacle whose margin the connector would enter on a segment, or AP_NONE. */
size_t ap_first_route_obstacle(ap_route_obstacles *obstacles, const ap_connector *connector,
                               ap_point from, ap_point to);

/* Whether a finished route may follow the segment: it may use the outer part of a margin, and touch
 * its own nodes. */
bool ap_is_clear(ap_route_obstacles *obstacles, const ap_connector *connector, ap_point from,
                 ap_point to);

/* Into how many pieces to cut a segment, so that the box of each holds little else. */
size_t ap_query_pieces(ap_point from, ap_point to);

#endif
