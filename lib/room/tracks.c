/* The router may lay more tracks in a gap than were foreseen, and then sets them close. This opens
 * the strip between each two that are too close, which changes no route's course. */
#include "geometry/sort.h"
#include "room/cures.h"
#include "room/ranks.h"

/* The points that are wanted between two tracks. */
#define APART 8.0
/* Tracks with a wide pen want this many times its width, if that is more. */
#define PENS_APART 6.0
/* Tracks that are nearer than this many times their pen read as one thick line. */
#define LEAST_PENS 3.0
/* Tracks that are nearer than this many points are one bus. */
#define ONE_BUS 2.0
/* A segment that is shorter than this many points is a part of a corner. */
#define LEAST_TRACK 4.0
/* A track is compared with at most this many that follow it. */
enum { MOST_NEIGHBOURS = 200 };

typedef struct {
  ap_interval span; /* across the flow */
  double pen;
} track_t;

typedef struct {
  AP_LIST(track_t) all;
  double widest_pen;
  AP_LIST(ap_keyed) order; /* by where they lie along the flow */
} tracks_t;

static bool list_tracks(const ap_drawing *drawing, tracks_t *tracks) {
  const ap_scene *scene = &drawing->scene;
  int axis = ap_flow_axis(drawing);
  bool ok = true;
  for (const ap_edge *edge = scene->edges; edge < scene->edges + scene->edge_count; edge++) {
    tracks->widest_pen = ap_max(tracks->widest_pen, edge->pen);
    for (size_t i = 1; ok && edge->piece_count == 1 && i < edge->pieces->count; i++) {
      ap_box box = ap_segment_box(edge->pieces->points[i - 1], edge->pieces->points[i]);
      ap_interval at = ap_box_interval(box, axis);
      ap_interval span = ap_box_interval(box, !axis);
      ok = at.to - at.from > AP_FLATNESS || span.to - span.from < LEAST_TRACK ||
           (AP_PUSH(&tracks->order, (ap_keyed){at.from, tracks->all.count}) &&
            AP_PUSH(&tracks->all, (track_t){span, edge->pen}));
    }
  }
  ap_sort_keyed(tracks->order.items, ok ? tracks->order.count : 0);
  return ok;
}

/* The strip from a track to the next one beside it, if that is less than so many pens or points
 * away. Else it is empty. Its `extra` would give the tracks the distance that they want. */
static ap_opening tight_strip(const tracks_t *tracks, size_t index, double pens, double points) {
  const ap_keyed *own = &tracks->order.items[index];
  track_t track = tracks->all.items[own->id];
  double reach = ap_max(points, pens * tracks->widest_pen);
  for (size_t k = 1;
       k <= MOST_NEIGHBOURS && index + k < tracks->order.count && own[k].key - own->key < reach;
       k++) {
    track_t other = tracks->all.items[own[k].id];
    double apart = own[k].key - own->key;
    double pen = ap_max(track.pen, other.pen);
    if (apart > ONE_BUS && apart < ap_max(points, pens * pen) && other.span.from < track.span.to &&
        track.span.from < other.span.to) {
      return (ap_opening){{own->key, own[k].key}, ap_max(APART, PENS_APART * pen) - apart};
    }
  }
  return (ap_opening){{own->key, own->key}, 0};
}

/* Only a strip between two ranks can open. */
static bool open_tight_strips(const ap_drawing *drawing, double pens, double points,
                              ap_plane_stretch *stretch) {
  tracks_t tracks = {0};
  ap_rank_gaps gaps = {0};
  bool ok = list_tracks(drawing, &tracks) && ap_find_rank_gaps(drawing, &gaps);
  for (size_t i = 0; ok && i < tracks.order.count; i++) {
    ap_opening opening = tight_strip(&tracks, i, pens, points);
    size_t gap = ap_first_gap_beyond(&gaps, opening.strip.to);
    ok = gap == gaps.count || opening.strip.from < gaps.items[gap].whole.from ||
         ap_add_opening(stretch, ap_flow_axis(drawing), opening.strip, opening.extra);
  }
  free(gaps.items);
  free(tracks.all.items);
  free(tracks.order.items);
  return ok;
}

bool ap_count_close_tracks(const ap_drawing *drawing, size_t *count) {
  ap_plane_stretch stretch = {0};
  bool ok = drawing->routing != AP_ORTHOGONAL || !ap_has_ranks(drawing) ||
            open_tight_strips(drawing, LEAST_PENS, 0, &stretch);
  *count = stretch.axes[ap_flow_axis(drawing)].openings.count;
  ap_plane_stretch_free(&stretch);
  return ok;
}

bool ap_spread_tracks(ap_trial *trial) {
  ap_plane_stretch stretch = {0};
  bool ok = open_tight_strips(trial->drawing, PENS_APART, APART, &stretch) &&
            (!ap_has_openings(&stretch) ||
             ap_stretch_drawing(trial->drawing, &stretch, trial->options->keeps_aspect));
  trial->proposed |= ap_has_openings(&stretch);
  ap_plane_stretch_free(&stretch);
  return ok;
}
