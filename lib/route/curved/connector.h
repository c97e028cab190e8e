/* An edge while it is being routed: where it may end, and the polyline found for it. */
#ifndef AP_ROUTE_CURVED_CONNECTOR_H
#define AP_ROUTE_CURVED_CONNECTOR_H

#include "route/shared/labels.h"

enum { AP_MAX_PINS = 4 };

/* Lines that are this many points apart, an arrowhead's width, read as two. */
#define AP_LANE_WIDTH 7.0

/* For a point of a path that is at no obstacle's corner. */
#define AP_NO_CORNER UINT32_MAX

/* A pin is a point at which a connector may end. */
typedef struct {
  ap_point tip;       /* the path's last point, before it is clipped */
  ap_point direction; /* in which the path leaves the tip; zero if any will do */
  ap_point gate;      /* where a directed path is clear of its node and may turn; else the tip */
  double cost;        /* of taking this pin, in points of length */
} ap_pin;

/* One end of a connector. */
typedef struct {
  size_t node;
  size_t cluster;           /* as in ap_edge_end */
  ap_pin pins[AP_MAX_PINS]; /* once there is a path, only the one that it takes */
  size_t pin_count;
  bool inside; /* the tips lie within the node, cell or cluster, at whose border the route is cut */
} ap_terminal;

typedef struct {
  size_t edge;
  ap_terminal ends[AP_ENDS];
  ap_points path; /* from tip to tip */
  ap_ids corners; /* for each point of the path, the obstacle's corner that it rounds */
  bool drawn;     /* the path is a finished chain of cubics, as a loop's is */
  bool in_heap;   /* an end lies under so many nodes that it is drawn straight without a search */
  bool squeezed;  /* it found no roomy way: it may cross clusters and pass close to nodes */
  bool heeds_labels; /* it goes round the labels of edges */
  bool passes_label; /* its label stays, and the path goes through `waypoint` beside it */
  ap_point waypoint;
  ap_point label_size; /* of its labels at the middle, one above the other */
  ap_point label_side; /* where they should lie; zero if either side will do */
} ap_connector;

static inline bool ap_is_directed(const ap_terminal *terminal) {
  return !ap_is_zero(terminal->pins[0].direction);
}

/* Appends a point to the path. False if memory ran out. */
static inline bool ap_extend_path(ap_connector *connector, ap_point point, uint32_t corner) {
  return AP_PUSH(&connector->path, point) && AP_PUSH(&connector->corners, corner);
}

static inline void ap_take_pin(ap_terminal *terminal, size_t pin) {
  terminal->pins[0] = terminal->pins[pin];
  terminal->pin_count = 1;
}

/* The angle by which a polyline turns left at an inner point, in radians. */
static inline double ap_left_turn(const ap_point *path, size_t index) {
  ap_point in = ap_sub(path[index], path[index - 1]);
  ap_point out = ap_sub(path[index + 1], path[index]);
  return atan2(ap_cross(in, out), ap_dot(in, out));
}

#endif
