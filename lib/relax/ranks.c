/* Room between the ranks of a layout. */
#include "geometry/overlap.h"
#include "geometry/sort.h"
#include "relax/level.h"

/* Points. Bodies whose centres are nearer than this are in one rank, and ranks so near touch. */
#define NEAR 1.0

/* For each group, the range of its bodies' centres. */
static void find_spans(const ap_layout *layout, ap_point axis, ap_interval *spans) {
  for (size_t i = 0; i < layout->group_count; i++) {
    spans[i] = (ap_interval){INFINITY, -INFINITY};
  }
  for (const ap_body *body = layout->bodies; body < layout->bodies + layout->body_count; body++) {
    double at = ap_dot(body->centre, axis);
    for (size_t i = body->group; i != AP_NONE; i = layout->groups[i].parent) {
      spans[i] = (ap_interval){ap_min(spans[i].from, at), ap_max(spans[i].to, at)};
    }
  }
}

/* A body, with the padding of each group in whose first or last rank it is. */
static ap_interval extent_of(const ap_layout *layout, const ap_body *body, ap_point axis,
                             const ap_interval *spans) {
  double at = ap_dot(body->centre, axis);
  double half = ap_dot(body->size, axis) / 2;
  ap_interval extent = {at - half, at + half};
  for (size_t i = body->group; i != AP_NONE; i = layout->groups[i].parent) {
    extent.from -= at < spans[i].from + NEAR ? ap_dot(layout->groups[i].padding.min, axis) : 0;
    extent.to += at > spans[i].to - NEAR ? ap_dot(layout->groups[i].padding.max, axis) : 0;
  }
  return extent;
}

/* With `only_overlaps`, ranks that do not touch stay as they are, unless an edge is too short. */
bool ap_space_ranks(ap_layout *layout, const ap_relax_request *request, ap_arena *arena) {
  size_t count = layout->body_count;
  ap_point axis = ap_toward_side(request->options.ranks == AP_RANKS_ARE_ROWS ? AP_UP : AP_RIGHT);
  ap_keyed *order = ap_arena_new(arena, count, sizeof *order);
  ap_interval *spans = ap_arena_new(arena, layout->group_count, sizeof *spans);
  if (arena->failed) {
    return false;
  }
  double wanted = request->options.gap;
  bool only_overlaps = request->only_overlaps;
  for (size_t i = 0; request->rooms && i < layout->spring_count; i++) {
    wanted = request->rooms[i].too_short ? ap_max(wanted, request->rooms[i].length) : wanted;
    only_overlaps &= !request->rooms[i].too_short;
  }
  for (size_t i = 0; i < count; i++) {
    order[i] = (ap_keyed){ap_dot(layout->bodies[i].centre, axis), i};
  }
  ap_sort_keyed(order, count);
  find_spans(layout, axis, spans);
  double taken = -INFINITY; /* up to here, by the ranks before */
  double lift = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    ap_interval rank = {INFINITY, -INFINITY};
    for (; end < count && order[end].key < order[first].key + NEAR; end++) {
      ap_interval own = extent_of(layout, &layout->bodies[order[end].id], axis, spans);
      rank = (ap_interval){ap_min(rank.from, own.from), ap_max(rank.to, own.to)};
    }
    double gap = rank.from + lift - taken;
    lift += only_overlaps && gap > NEAR ? 0 : ap_max(0, wanted - gap);
    taken = rank.to + lift;
    for (size_t i = first; i < end; i++) {
      ap_point *centre = &layout->bodies[order[i].id].centre;
      *centre = ap_add(*centre, ap_scale(axis, lift));
    }
  }
  return true;
}
