/* Opens the gaps at each defect. In ranks that is first the gap between two ranks, then the one
 * between neighbours, and then both. A drawing without ranks is scaled whole, which keeps its
 * symmetry and adds no crossing. */
#include "room/cures.h"
#include "room/ranks.h"

/* A gap opens by this many points at least: two arrowheads' lengths, or a line of text. */
#define LEAST_OPENING 20.0
/* A gap between ranks opens by this share of its width, if that is more. */
#define OPENING_SHARE 0.4
/* What lies within this many points of a defect is a neighbour that crowds it. */
#define NEIGHBOURHOOD 18.0
/* A drawing without ranks grows by this share of its width and height. */
#define SCALING 0.15

static bool needs_room(const ap_defect *defect) {
  bool is_route = defect->kind >= AP_BAD_ROUTE && defect->kind < AP_DEFECT_KINDS;
  return !ap_box_is_empty(defect->where) && defect->kind != AP_CLOSE_PAIR &&
         !(is_route && defect->kind < AP_BAD_ROUTE + AP_ROUTE_THROUGH_NODE);
}

static bool open_strip(ap_plane_stretch *stretch, int axis, ap_interval strip, double times) {
  double extra = times * ap_max(LEAST_OPENING, OPENING_SHARE * (strip.to - strip.from));
  return ap_add_opening(stretch, axis, strip, extra);
}

/* Opens the gaps that the interval lies in, or else those on both sides of its rank. */
static bool open_between_ranks(ap_plane_stretch *stretch, int axis, const ap_rank_gaps *gaps,
                               ap_interval at, double times) {
  size_t first = ap_first_gap_beyond(gaps, at.from);
  size_t end = first;
  while (end < gaps->count && gaps->items[end].whole.from < at.to) {
    end++;
  }
  if (end == first) {
    first -= first > 0;
    end += end < gaps->count;
  }
  bool ok = true;
  for (size_t i = first; ok && i < end; i++) {
    ok = open_strip(stretch, axis, gaps->items[i].free, times);
  }
  return ok;
}

static bool open_at_defects(const ap_trial *trial, ap_plane_stretch *stretch) {
  int axis = ap_flow_axis(trial->drawing);
  double times = trial->attempt < 2 ? 1 : 2;
  ap_rank_gaps gaps = {0};
  bool ok = ap_find_rank_gaps(trial->drawing, &gaps);
  for (size_t i = 0; ok && i < trial->defects->count; i++) {
    ap_box where = trial->defects->items[i].where;
    ap_interval across = ap_box_interval(ap_box_grown(where, NEIGHBOURHOOD), !axis);
    ok = !needs_room(&trial->defects->items[i]) ||
         ((trial->attempt == 1 ||
           open_between_ranks(stretch, axis, &gaps, ap_box_interval(where, axis), times)) &&
          (trial->attempt == 0 || open_strip(stretch, !axis, across, times)));
  }
  free(gaps.items);
  return ok;
}

static bool scale_whole(const ap_trial *trial, ap_plane_stretch *stretch) {
  bool any = false;
  for (size_t i = 0; i < trial->defects->count; i++) {
    any |= needs_room(&trial->defects->items[i]);
  }
  bool ok = true;
  for (int axis = AP_X; ok && any && axis < AP_AXES; axis++) {
    ap_interval all = ap_box_interval(trial->drawing->scene.frame, axis);
    ok = ap_add_opening(stretch, axis, all, SCALING * (trial->attempt + 1) * (all.to - all.from));
  }
  return ok;
}

/* Orthogonal routes do not spread by themselves, so those that have a defect seek the new room. */
static void reroute_faulty_edges(const ap_trial *trial) {
  for (size_t i = 0; i < 2 * trial->defects->count; i++) {
    size_t edge = ap_faulty_edge(trial, i);
    if (edge != AP_NONE) {
      trial->drawing->edges[edge].needs_route = true;
    }
  }
}

bool ap_open_gaps(ap_trial *trial) {
  ap_plane_stretch stretch = {0};
  bool ok = (ap_has_ranks(trial->drawing) ? open_at_defects : scale_whole)(trial, &stretch);
  trial->proposed = ap_has_openings(&stretch);
  ok = ok && (!trial->proposed ||
              ap_stretch_drawing(trial->drawing, &stretch, trial->options->keeps_aspect));
  if (trial->drawing->routing == AP_ORTHOGONAL) {
    reroute_faulty_edges(trial);
  }
  ap_plane_stretch_free(&stretch);
  return ok;
}
