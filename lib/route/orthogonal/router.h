/* What the steps of the orthogonal router share: routes, obstacles, and the segments laid. */
#ifndef AP_ROUTE_ORTHOGONAL_ROUTER_H
#define AP_ROUTE_ORTHOGONAL_ROUTER_H

#include "drawing/drawing.h"
#include "geometry/index.h"
#include "geometry/sort.h"
#include "route/orthogonal/span.h"

/* Costs are in points of length. A detour of half a node is easier to follow than a bend. */
#define AP_ORTHO_BEND_COST 40.0
/* Two bends are easier to follow than a crossing, and three are not. */
#define AP_ORTHO_CROSSING_COST 110.0

/* Parallel segments should be this many points apart, so that their arrowheads fit side by side. */
#define AP_ORTHO_LANE 10.0
/* Nearer than this many points, two lines begin to look like one. */
#define AP_ORTHO_LEAST_LANE 4.0

/* A side of a box is numbered twice the axis along which a route leaves it, plus 1 if the route
 * leaves toward higher coordinates. */
enum { AP_ORTHO_SIDES = 4 };

static inline int ap_side_axis(int side) {
  return side / 2;
}

static inline double ap_side_sign(int side) {
  return side % 2 ? 1 : -1;
}

static inline double ap_side_of_box(ap_box box, int side) {
  return ap_span_end(ap_span_of(box, ap_side_axis(side)), side % 2);
}

/* How an end may use one side of its node. */
typedef struct {
  ap_ortho_span range; /* where along the side it may be */
  ap_ortho_span home;  /* the stretch over which ends are spaced evenly; one alone is centred */
  double tip;          /* how far in the route runs; NAN if to the node's border */
  double cost;         /* INFINITY if the side may not be used */
} ap_ortho_side;

typedef struct {
  ap_box box; /* of the node, or of the cluster at which the edge stops */
  ap_ortho_side sides[AP_ORTHO_SIDES];
  uint32_t obstacle;   /* that node or cluster */
  uint32_t port;       /* equal for ends that have the same sides to share */
  uint32_t group;      /* as in ap_edge_end, but `concentrate` makes groups too */
  uint32_t bus;        /* equal for ends that run as one line; AP_ORTHO_NONE for an end alone */
  double stub;         /* the shortest end segment that holds the arrowhead and a rounded corner */
  ap_point label_size; /* of its head or tail label, which lies beside the end segment */
  int side;            /* the one that the route takes */
} ap_ortho_end;

/* The room that is kept for an edge's labels, beside one of its segments. */
typedef struct {
  ap_point size; /* zero if the edge has no label at its middle */
  ap_box box;
  double cost;      /* of that position, in points of length */
  size_t segment;   /* 0 until a position is chosen */
  bool high;        /* it lies on the segment's side of higher coordinates */
  bool clear;       /* nothing else touches it */
  bool lacked_room; /* it once had no room, so its route is chosen with it in mind */
} ap_ortho_label;

/* A route of n segments has n + 2 coordinates. Segment k, from 1 to n, lies at coordinate k and
 * runs from coordinate k - 1 to coordinate k + 1. Successive segments are at right angles. */
typedef struct {
  AP_LIST(double) at;
  int first_axis; /* along which segment 1 runs */
  ap_ortho_end ends[AP_ENDS];
  ap_ortho_label label;
  size_t edge;
  double cost;  /* when it was found */
  double haste; /* what each point of its length costs more, since it has been a detour */

  uint32_t version; /* rises when it is lifted, which outdates its laid segments */
  uint32_t cramped; /* a bit for each segment, modulo 32, that nudging found too little room for */
  uint32_t
      cramps; /* how often that was so. It then looks further, and counts on no other to yield */
  bool fixed; /* the edge keeps the route that it came with */
  bool visible;
} ap_ortho_route;

static inline size_t ap_segment_count(const ap_ortho_route *route) {
  return route->at.count < 2 ? 0 : route->at.count - 2;
}

static inline int ap_segment_axis(const ap_ortho_route *route, size_t segment) {
  return route->first_axis ^ (int)(~segment & 1);
}

static inline ap_ortho_span ap_segment_span(const ap_ortho_route *route, size_t segment) {
  return ap_span_between(route->at.items[segment - 1], route->at.items[segment + 1]);
}

static inline ap_box ap_segment_bounds(const ap_ortho_route *route, size_t segment) {
  return ap_box_on(ap_segment_axis(route, segment), ap_segment_span(route, segment),
                   ap_span_around(route->at.items[segment], 0));
}

static inline double ap_ortho_length(const ap_ortho_route *route) {
  double length = 0;
  for (size_t k = 1; k <= ap_segment_count(route); k++) {
    length += ap_span_length(ap_segment_span(route, k));
  }
  return length;
}

/* The segment that is `steps` from one end, where the end segment is 1 step from it. */
static inline size_t ap_segment_from(const ap_ortho_route *route, int end, size_t steps) {
  return end == AP_HEAD ? route->at.count - 1 - steps : steps;
}

typedef enum { AP_ORTHO_NODE, AP_ORTHO_CLUSTER, AP_ORTHO_TITLE, AP_ORTHO_TEXT } ap_ortho_kind;

typedef struct {
  ap_box box;
  ap_ortho_kind kind;
  bool drawn;                   /* else it matters only to the edges that end at it */
  double stubs[AP_ORTHO_SIDES]; /* the longest of the ends on each side */
} ap_ortho_obstacle;

/* A route passes no nearer to a node or a border than this, if it has any other way. dot leaves 8
 * points between a node and its cluster's border, so no route runs between those. Text needs less.
 */
#define AP_ORTHO_MARGIN 5.0

static inline double ap_obstacle_margin(const ap_ortho_obstacle *obstacle) {
  return obstacle->kind == AP_ORTHO_NODE || obstacle->kind == AP_ORTHO_CLUSTER ? AP_ORTHO_MARGIN
                                                                               : 3.5;
}

/* A segment of a route that has been laid, as other routes see it. */
typedef struct ap_ortho_segment {
  ap_ortho_span span;
  double at;
  uint32_t route, version, number;
  int axis;
  bool rigid;                    /* nudging cannot move it out of another's way */
  uint32_t bar;                  /* while it is being nudged */
  struct ap_ortho_segment *next; /* of that bar */
} ap_ortho_segment;

typedef struct {
  ap_drawing *drawing;
  AP_LIST(ap_ortho_route) routes;
  uint32_t *route_of_edge;              /* or AP_ORTHO_NONE */
  AP_LIST(ap_ortho_obstacle) obstacles; /* the nodes, then the clusters, then text */
  AP_LIST(ap_ortho_segment) segments;
  ap_index obstacle_index, segment_index;
  ap_index label_index; /* the routes whose labels have a position, by its box */
  ap_box bounds;        /* of the frame and all obstacles */
  ap_ids near_obstacles, near_segments, near_labels; /* the results of the last queries */
} ap_ortho_router;

static inline ap_ortho_route *ap_route_of(const ap_ortho_router *router,
                                          const ap_ortho_segment *segment) {
  return &router->routes.items[segment->route];
}

/* All that return bool return false if memory ran out. */

/* Lists the obstacles, and a route for each edge. Only fixed routes have coordinates yet. */
bool ap_ortho_start(ap_ortho_router *router, ap_drawing *drawing);
void ap_ortho_free(ap_ortho_router *router);

/* Shows a route to the others, or hides it from them. */
bool ap_ortho_lay(ap_ortho_router *router, uint32_t route);
void ap_ortho_lift(ap_ortho_router *router, uint32_t route);

/* Lays all routes anew, after they have moved. The segments of each then lie in a row. */
bool ap_ortho_lay_all(ap_ortho_router *router);

bool ap_ortho_find_obstacles(ap_ortho_router *router, ap_box box);
bool ap_ortho_find_segments(ap_ortho_router *router, ap_box box);

/* Adds to `count` how often the route meets a laid one that is not on its bus. */
bool ap_ortho_count_crossings(ap_ortho_router *router, const ap_ortho_route *route, size_t *count);

/* Mixes a value into a hash. Sorting by the keys of hashes brings equal things together. */
uint64_t ap_ortho_hash(uint64_t hash, double value);

/* Above 0, and exact as a double. */
static inline double ap_ortho_key(uint64_t hash) {
  return (double)(hash >> 12) + 1;
}

static inline const ap_edge_end *ap_ortho_wish(const ap_ortho_router *router,
                                               const ap_ortho_route *route, int end) {
  return &router->drawing->edges[route->edge].ends[end];
}

static inline bool ap_ortho_is_loop(const ap_ortho_route *route) {
  return route->ends[AP_TAIL].obstacle == route->ends[AP_HEAD].obstacle;
}

static inline bool ap_ortho_share_bus(const ap_ortho_route *a, const ap_ortho_route *b) {
  return (a->ends[AP_TAIL].bus != AP_ORTHO_NONE && a->ends[AP_TAIL].bus == b->ends[AP_TAIL].bus) ||
         (a->ends[AP_HEAD].bus != AP_ORTHO_NONE && a->ends[AP_HEAD].bus == b->ends[AP_HEAD].bus);
}

static inline bool ap_ortho_has_bus(const ap_ortho_route *route) {
  return ap_ortho_share_bus(route, route);
}

#endif
