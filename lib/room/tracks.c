/* The router may lay more tracks in a gap than were foreseen, and then sets them close. This opens
 * the strip between each two that are too close, which changes no route's course. */
#include "geometry/sort.h"
#include "room/cures.h"
#include "room/ranks.h"

/* The points that are wanted between two tracks. */
#define APART 8.0
/* Tracks that are nearer than this many points are one bus. */
#define ONE_BUS 2.0
/* A segment that is shorter than this many points is a part of a corner. */
#define LEAST_TRACK 4.0
/* A track is compared with at most this many that follow it. */
enum { MOST_NEIGHBOURS = 200 };

typedef struct {
  AP_LIST(ap_interval) spans; /* across the flow */
  AP_LIST(ap_keyed) order;    /* by where they lie along the flow */
} tracks_t;

static bool list_tracks(const ap_drawing *drawing, tracks_t *tracks) {
  const ap_scene *scene = &drawing->scene;
  int axis = ap_flow_axis(drawing);
  bool ok = true;
  for (const ap_edge *edge = scene->edges; edge < scene->edges + scene->edge_count; edge++) {
    for (size_t i = 1; ok && edge->piece_count == 1 && i < edge->pieces->count; i++) {
      ap_box box = ap_segment_box(edge->pieces->points[i - 1], edge->pieces->points[i]);
      ap_interval at = ap_box_interval(box, axis);
      ap_interval span = ap_box_interval(box, !axis);
      ok = at.to - at.from > AP_FLATNESS || span.to - span.from < LEAST_TRACK ||
           (AP_PUSH(&tracks->order, (ap_keyed){at.from, tracks->spans.count}) &&
            AP_PUSH(&tracks->spans, span));
    }
  }
  ap_sort_keyed(tracks->order.items, ok ? tracks->order.count : 0);
  return ok;
}

/* The strip from a track to the next one beside it, if that is too close. Else it is empty. */
static ap_interval tight_strip(const tracks_t *tracks, size_t index) {
  const ap_keyed *own = &tracks->order.items[index];
  ap_interval span = tracks->spans.items[own->id];
  for (size_t k = 1;
       k <= MOST_NEIGHBOURS && index + k < tracks->order.count && own[k].key - own->key < APART;
       k++) {
    ap_interval other = tracks->spans.items[own[k].id];
    if (own[k].key - own->key > ONE_BUS && other.from < span.to && span.from < other.to) {
      return (ap_interval){own->key, own[k].key};
    }
  }
  return (ap_interval){own->key, own->key};
}

bool ap_spread_tracks(ap_trial *trial) {
  ap_drawing *drawing = trial->drawing;
  tracks_t tracks = {0};
  ap_rank_gaps gaps = {0};
  ap_plane_stretch stretch = {0};
  bool ok = list_tracks(drawing, &tracks) && ap_find_rank_gaps(drawing, &gaps);
  for (size_t i = 0; ok && i < tracks.order.count; i++) {
    ap_interval strip = tight_strip(&tracks, i);
    size_t gap = ap_first_gap_beyond(&gaps, strip.to);
    ok = gap == gaps.count || strip.from < gaps.items[gap].whole.from ||
         ap_add_opening(&stretch, ap_flow_axis(drawing), strip, APART - (strip.to - strip.from));
  }
  ok = ok && (!ap_has_openings(&stretch) ||
              ap_stretch_drawing(drawing, &stretch, trial->options->keeps_aspect));
  ap_plane_stretch_free(&stretch);
  free(gaps.items);
  free(tracks.spans.items);
  free(tracks.order.items);
  return ok;
}
