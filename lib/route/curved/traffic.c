#include "route/curved/traffic.h"

#include "drawing/ink.h"

/* A route goes this many points out of its way to spare a crossing. */
#define CROSSING_COST 45.0
/* A segment that stays within ALONGSIDE points of another runs along it. Each point of such a run
 * costs ALONGSIDE_COST more. */
#define ALONGSIDE 3.0
#define ALONGSIDE_COST 0.25

/* Past about half a second's worth of pieces or of look-ups, routes no longer heed each other. Only
 * a heap gets there, and no route can avoid the others in one. */
#define MOST_PIECES 300000
#define MOST_WORK 5000000

static bool add_line(ap_traffic *traffic, ap_path line, bool fixed) {
  bool ok = true;
  for (size_t i = 1; ok && traffic->segments.count < MOST_PIECES && i < line.count; i++) {
    size_t pieces = ap_query_pieces(line.points[i - 1], line.points[i]);
    ap_point from = line.points[i - 1];
    for (size_t piece = 1; ok && piece <= pieces; piece++) {
      ap_point to = piece == pieces ? line.points[i]
                                    : ap_lerp(line.points[i - 1], line.points[i],
                                              (double)piece / (double)pieces);
      ok = ap_index_add(&traffic->index, ap_segment_box(from, to),
                        (uint32_t)traffic->segments.count) &&
           AP_PUSH(&traffic->segments, (ap_traffic_segment){{from, to}, fixed});
      from = to;
    }
  }
  return ok;
}

bool ap_traffic_add(ap_traffic *traffic, const ap_connector *connector, bool fixed) {
  return add_line(traffic, ap_path_of(&connector->path), fixed) && ap_index_pack(&traffic->index);
}

void ap_traffic_free(ap_traffic *traffic) {
  free(traffic->segments.items);
  free(traffic->near.items);
  free(traffic->found.items);
  ap_index_free(&traffic->index);
}

/* Notes the segments of a route that stays, or of the ring round its label, that meet the box. */
static void note_ink(ap_traffic *traffic, const ap_ink_part *part, ap_box box) {
  const ap_drawing *drawing = traffic->drawing;
  const ap_label *label = part->kind == AP_OF_LABEL ? &drawing->scene.labels[part->owner] : NULL;
  if ((label ? label->kind != AP_LABEL_EDGE : part->kind != AP_OF_EDGE) ||
      drawing->edges[label ? label->owner : part->owner].needs_route) {
    return;
  }
  ap_point ring[5];
  ap_box_corners(part->bounds, ring);
  ring[4] = ring[0];
  ap_path line = label ? (ap_path){ring, 5} : part->path;
  for (const ap_point *from = line.points; from + 1 < line.points + line.count; from++) {
    traffic->failed |= ap_boxes_meet(box, ap_segment_box(from[0], from[1])) &&
                       !AP_PUSH(&traffic->near, (ap_traffic_segment){{from[0], from[1]}, true});
  }
}

static void find_near(ap_traffic *traffic, ap_point from, ap_point to) {
  /* In a tangle of more lines than this, one more makes no difference. */
  const size_t most = 1024;
  ap_box box = ap_box_grown(ap_segment_box(from, to), ALONGSIDE);
  ap_ids *found = &traffic->found;
  traffic->near.count = 0;
  traffic->failed |= !ap_find_ink(traffic->drawing, box, AP_ALL_LAYERS, most, found);
  for (size_t i = 0; i < found->count; i++) {
    note_ink(traffic, ap_ink_at(traffic->drawing, found->items[i]), box);
  }
  traffic->failed |= !ap_index_find_some(&traffic->index, box, most, found);
  for (size_t i = 0; !traffic->failed && i < found->count; i++) {
    traffic->failed = !AP_PUSH(&traffic->near, traffic->segments.items[found->items[i]]);
  }
  traffic->work += 1 + traffic->near.count / 4;
}

static double piece_cost(ap_traffic *traffic, ap_point from, ap_point to) {
  const double touch = 1e-6;
  double length = ap_distance(from, to);
  ap_point axis = ap_unit(ap_sub(to, from));
  double cost = 0;
  find_near(traffic, from, to);
  for (size_t i = 0; i < traffic->near.count; i++) {
    const ap_point *ends = traffic->near.items[i].ends;
    ap_point a = ap_unrotate(ap_sub(ends[0], from), axis);
    ap_point b = ap_unrotate(ap_sub(ends[1], from), axis);
    if (ap_min(a.y, b.y) < -touch && ap_max(a.y, b.y) > touch) {
      double at = a.x + (b.x - a.x) * a.y / (a.y - b.y);
      cost += at > touch && at < length - touch ? CROSSING_COST : 0;
    }
    if (ap_max(fabs(a.y), fabs(b.y)) < ALONGSIDE) {
      cost += ALONGSIDE_COST * fabs(ap_clamp(a.x, 0, length) - ap_clamp(b.x, 0, length));
    }
  }
  return cost;
}

double ap_traffic_cost(ap_traffic *traffic, ap_point from, ap_point to) {
  size_t pieces = ap_query_pieces(from, to);
  double cost = 0;
  for (size_t piece = 0; piece < pieces && traffic->work < MOST_WORK; piece++) {
    cost += piece_cost(traffic, ap_lerp(from, to, (double)piece / (double)pieces),
                       ap_lerp(from, to, (double)(piece + 1) / (double)pieces));
  }
  return cost;
}

bool ap_crosses_fixed(ap_traffic *traffic, ap_point from, ap_point to) {
  find_near(traffic, from, to);
  for (size_t i = 0; i < traffic->near.count; i++) {
    const ap_traffic_segment *segment = &traffic->near.items[i];
    if (segment->fixed && ap_segments_cross(segment->ends, (ap_point[]){from, to})) {
      return true;
    }
  }
  return false;
}
