/* Finds the cheapest route for one edge among the routes that are laid. */
#ifndef AP_ROUTE_ORTHOGONAL_SEARCH_H
#define AP_ROUTE_ORTHOGONAL_SEARCH_H

#include "route/orthogonal/grid.h"

/* A straight run from a side of an end's box to a point of the grid. */
typedef struct {
  uint32_t point;
  int side;
  float cost;     /* of turning at that point */
  float straight; /* of running on through it */
} ap_ortho_ray;

/* The cheapest known way to a point, by a segment along one axis. */
typedef struct {
  float cost;
  uint32_t from; /* the point at which that segment starts, or the number of a ray with a flag */
} ap_ortho_arrival;

/* The points of a line at which turning has become cheaper since it was last swept. */
typedef struct {
  uint32_t first, end;
} ap_ortho_unswept;

/* A zeroed search is ready. Its memory serves one route after another. */
typedef struct {
  ap_ortho_grid grid;
  AP_LIST(ap_ortho_ray) rays[AP_ENDS];
  AP_LIST(ap_ortho_arrival) arrivals[AP_ORTHO_AXES];
  AP_LIST(ap_ortho_unswept) unswept[AP_ORTHO_AXES]; /* of the lines along each axis */
  AP_LIST(float) rest[AP_ORTHO_AXES]; /* the least cost from each coordinate to the head */
  ap_ortho_values taken;              /* scratch: the positions of the ends on one side */
  size_t most_points;                 /* of a first grid */
  size_t work;                        /* the points of all grids so far */
  size_t most_work;                   /* beyond which no route looks further round an obstacle */
} ap_ortho_search;

/* Replaces the coordinates of a route that is not laid, and sets its cost, with its crossings.
 * False if memory ran out. */
bool ap_ortho_find_route(ap_ortho_search *search, ap_ortho_router *router, ap_ortho_route *route);

enum { AP_ORTHO_ANY_SIDE = -1 };

/* Searches the last route's grid again, between given sides. If no route costs less than `bound`,
 * only the cost changes, to INFINITY. The router's near segments must be those of the grid. */
bool ap_ortho_search_grid(ap_ortho_search *search, const ap_ortho_router *router,
                          ap_ortho_route *route, const int sides[AP_ENDS], double bound);

void ap_ortho_free_search(ap_ortho_search *search);

/* Lists the rays of one end on the search's grid. False if memory ran out. */
bool ap_ortho_cast_rays(ap_ortho_search *search, const ap_ortho_router *router,
                        const ap_ortho_route *route, int end, int only_side);

#endif
