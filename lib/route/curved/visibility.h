/* The cheapest path between two terminals: A* on a visibility graph that is built on demand.
 *
 * The graph starts with the pins alone. A step is tested only when it is the best one left, and an
 * obstacle's corners join the graph only when it has blocked a step. */
#ifndef AP_ROUTE_CURVED_VISIBILITY_H
#define AP_ROUTE_CURVED_VISIBILITY_H

#include "route/curved/frontier.h"
#include "route/curved/traffic.h"

typedef struct {
  double bend_cost;    /* of a right angle, in points of length */
  double weight;       /* of the estimate of what is left; above 1 the search is greedy */
  ap_traffic *traffic; /* or NULL, to pay no heed to other lines */
  size_t budget;       /* of work */
} ap_astar_options;

typedef struct {
  ap_point point;
  uint32_t corner; /* its obstacle times AP_FACES, plus a face; AP_NO_CORNER for a pin */
  uint8_t reached; /* a bit for each way to arrive */
} ap_vertex;

/* An obstacle that is in the graph. */
typedef struct {
  uint32_t obstacle, first_vertex, vertex_count;
} ap_known_obstacle;

/* The end of a path from one of the tail's pins. */
typedef struct {
  uint32_t vertex, parent;
  double cost;
  ap_point heading; /* zero at a tip that has no direction */
  double winding;   /* 1 if the obstacle at this corner is on the left, -1 on the right, else 0 */
} ap_astar_state;

/* Memory that one search leaves to the next. Zero it, but for `obstacles`. */
typedef struct {
  ap_route_obstacles *obstacles;
  const ap_connector *connector;
  ap_astar_options options;
  AP_LIST(ap_vertex) vertices; /* the head's gates, the tail's gates, then corners */
  AP_LIST(ap_known_obstacle) known;
  AP_LIST(ap_astar_state) states;
  ap_frontier frontier;
  size_t work;
  bool failed; /* memory ran out */
} ap_astar;

/* Extends the connector by a path, and gives it the pins that this takes. False if none was found
 * within the budget, or if `failed` is set. A search with a weight of 1 and no other
 * costs finds a shortest path. */
bool ap_find_path(ap_astar *search, ap_connector *connector, ap_astar_options options);

void ap_astar_free(ap_astar *search);

#endif
