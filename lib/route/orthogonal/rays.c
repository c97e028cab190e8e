/* The ways in which a route may start or finish, and what each costs. */
#include "route/orthogonal/search.h"

/* The cost of a bend too near to the node for the arrowhead. */
#define SHORT_COST (3 * AP_ORTHO_CROSSING_COST)
/* The cost of a bend at which no other member of the bus bends, so that branches leave together. */
#define BRANCH_COST (0.5 * AP_ORTHO_BEND_COST)
/* The cost of having half the room on a side that an end and its label would like. */
#define CROWDING_COST (2 * AP_ORTHO_BEND_COST)

/* What is on a side already. */
typedef struct {
  size_t count;  /* of ends in the range, where a bus counts once */
  double trunk;  /* the position of the end's own bus; NAN if it is not on this side */
  double branch; /* where that first branches */
} occupancy_t;

static bool survey_side(ap_ortho_search *search, const ap_ortho_router *router,
                        const ap_ortho_end *end, int side, occupancy_t *found) {
  *found = (occupancy_t){0, NAN, NAN};
  search->taken.count = 0;
  ap_ortho_span range = ap_span_union(end->sides[side].range, end->sides[side].home);
  for (size_t i = 0; i < router->near_segments.count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[router->near_segments.items[i]];
    if (segment->axis != ap_side_axis(side) ||
        !ap_span_holds(ap_span_of(end->box, !segment->axis), segment->at)) {
      continue;
    }
    const ap_ortho_route *other = &router->routes.items[segment->route];
    for (int k = AP_TAIL; k < AP_ENDS; k++) {
      const ap_ortho_end *its = &other->ends[k];
      if (its->obstacle != end->obstacle || its->side != side ||
          segment->number != ap_segment_from(other, k, 1)) {
        continue;
      }
      if (its->bus != AP_ORTHO_NONE && its->bus == end->bus) {
        found->trunk = segment->at;
        found->branch =
            other->at.count > 3 ? other->at.items[ap_segment_from(other, k, 2)] : found->branch;
      } else if (ap_span_holds(range, segment->at) && !AP_PUSH(&search->taken, segment->at)) {
        return false;
      }
    }
  }
  found->count =
      search->taken.count ? ap_sort_distinct(search->taken.items, search->taken.count) : 0;
  return true;
}

/* Nudging centres the end if it can, so a position near a corner saves no length. */
static double off_centre_cost(const ap_ortho_side *side, double at) {
  double offset = fabs(at - ap_span_middle(side->home));
  double share = offset / (ap_span_length(side->home) / 2 + 1);
  return offset + AP_ORTHO_BEND_COST * share * share;
}

/* What it costs an end to share a side with so many others. */
static double crowding_cost(const ap_ortho_end *end, int side, size_t others) {
  double wanted = 1.5 * AP_ORTHO_LANE + ap_coordinate(end->label_size, !ap_side_axis(side));
  double fullness = wanted * (double)others / (ap_span_length(end->sides[side].range) + 2);
  return CROWDING_COST * ap_clamp(fullness - 1, 0, 2);
}

/* Walks outward along one line, and lists a ray for each point. */
static bool cast_along(ap_ortho_search *search, const ap_ortho_end *end, int which, int side,
                       size_t line, double cost, double branch) {
  const ap_ortho_grid *grid = &search->grid;
  int axis = ap_side_axis(side);
  const ap_ortho_values *stops = &grid->lines[axis];
  double start = ap_side_of_box(end->box, side);
  size_t stop = ap_lines_below(stops, start);
  size_t count = side % 2 ? stops->count - 1 - stop : stop;
  if (!AP_RESERVE(&search->rays[which], count)) {
    return false;
  }
  ap_ortho_ray *rays = search->rays[which].items + search->rays[which].count;
  search->rays[which].count += count;
  for (size_t i = 0; i < count; i++) {
    size_t next = side % 2 ? stop + 1 : stop - 1;
    size_t across = line * grid->stride[!axis];
    size_t step = (side % 2 ? stop : next) * grid->stride[axis] + across;
    cost += grid->costs[axis].items[step];
    double turning = (isnan(branch) || stops->items[next] == branch ? 0 : BRANCH_COST) +
                     (fabs(stops->items[next] - start) < end->stub ? SHORT_COST : 0);
    rays[i] = (ap_ortho_ray){(uint32_t)(next * grid->stride[axis] + across), side,
                             (float)(cost + turning), (float)cost};
    stop = next;
  }
  return true;
}

bool ap_ortho_cast_rays(ap_ortho_search *search, const ap_ortho_router *router,
                        const ap_ortho_route *route, int end, int only_side) {
  const ap_ortho_end *own = &route->ends[end];
  search->rays[end].count = 0;
  bool ok = true;
  for (int i = 0; ok && i < AP_ORTHO_SIDES; i++) {
    const ap_ortho_side *side = &own->sides[i];
    occupancy_t occupancy;
    if (isinf(side->cost) || (only_side != AP_ORTHO_ANY_SIDE && i != only_side) ||
        !(ok = survey_side(search, router, own, i, &occupancy))) {
      continue;
    }
    int axis = ap_side_axis(i);
    const ap_ortho_values *lines = &search->grid.lines[!axis];
    ap_ortho_span range = isnan(occupancy.trunk) ? side->range : ap_span_around(occupancy.trunk, 0);
    double cost = side->cost + crowding_cost(own, i, isnan(occupancy.trunk) ? occupancy.count : 0);
    size_t last = ap_lines_up_to(lines, range.high);
    for (size_t line = ap_lines_below(lines, range.low); ok && line < last; line++) {
      double aside = off_centre_cost(side, lines->items[line]);
      ok = cast_along(search, own, end, i, line, cost + aside, occupancy.branch);
    }
  }
  return ok;
}
