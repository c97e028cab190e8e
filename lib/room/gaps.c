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

/* Marks the gaps that the interval lies in, or else those on both sides of its rank. */
static void mark_gaps(const ap_rank_gaps *gaps, ap_interval at, bool *marked) {
  size_t first = ap_first_gap_beyond(gaps, at.from);
  size_t end = first;
  while (end < gaps->count && gaps->items[end].whole.from < at.to) {
    end++;
  }
  if (end == first) {
    first -= first > 0;
    end += end < gaps->count;
  }
  for (size_t i = first; i < end; i++) {
    marked[i] = true;
  }
}

static bool open_between_ranks(const ap_trial *trial, double times, ap_plane_stretch *stretch) {
  int axis = ap_flow_axis(trial->drawing);
  ap_rank_gaps gaps = {0};
  bool *marked = ap_find_rank_gaps(trial->drawing, &gaps) ? ap_new(gaps.count, sizeof(bool)) : NULL;
  bool ok = marked != NULL;
  for (size_t i = 0; ok && i < trial->defects->count; i++) {
    if (needs_room(&trial->defects->items[i])) {
      mark_gaps(&gaps, ap_box_interval(trial->defects->items[i].where, axis), marked);
    }
  }
  for (size_t i = 0; ok && i < gaps.count; i++) {
    ap_interval strip = gaps.items[i].free;
    double extra = times * ap_max(LEAST_OPENING, OPENING_SHARE * (strip.to - strip.from));
    ok = !marked[i] || ap_add_opening(stretch, axis, strip, extra);
  }
  free(marked);
  free(gaps.items);
  return ok;
}

static bool open_between_neighbours(const ap_trial *trial, double times,
                                    ap_plane_stretch *stretch) {
  int axis = !ap_flow_axis(trial->drawing);
  bool ok = true;
  for (size_t i = 0; ok && i < trial->defects->count; i++) {
    const ap_defect *defect = &trial->defects->items[i];
    ap_interval strip = ap_box_interval(ap_box_grown(defect->where, NEIGHBOURHOOD), axis);
    double extra = times * ap_max(LEAST_OPENING, OPENING_SHARE * (strip.to - strip.from));
    ok = !needs_room(defect) || ap_add_opening(stretch, axis, strip, extra);
  }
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
    const ap_defect *defect = &trial->defects->items[i / 2];
    size_t edge = ap_edge_of(trial->drawing, i % 2 ? defect->other : defect->subject);
    if (edge != AP_NONE) {
      trial->drawing->edges[edge].needs_route = true;
    }
  }
}

bool ap_open_gaps(ap_trial *trial) {
  ap_plane_stretch stretch = {0};
  double times = trial->attempt < 2 ? 1 : 2;
  bool ok = ap_has_ranks(trial->drawing)
                ? (trial->attempt == 1 || open_between_ranks(trial, times, &stretch)) &&
                      (trial->attempt == 0 || open_between_neighbours(trial, times, &stretch))
                : scale_whole(trial, &stretch);
  trial->proposed = ap_has_openings(&stretch);
  ok = ok && (!trial->proposed ||
              ap_stretch_drawing(trial->drawing, &stretch, trial->options->keeps_aspect));
  if (trial->drawing->routing == AP_ORTHOGONAL) {
    reroute_faulty_edges(trial);
  }
  ap_plane_stretch_free(&stretch);
  return ok;
}
