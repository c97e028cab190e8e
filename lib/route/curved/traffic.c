#include "route/curved/traffic.h"

#include "drawing/ink.h"

#include <string.h>

/* A route goes this many points out of its way to spare a crossing. */
#define CROSSING_COST 45.0
/* A segment that stays within this many points of another runs along it. */
#define ALONGSIDE 3.0
/* Each point of such a run costs this much more. */
#define ALONGSIDE_COST 0.25
/* In a tangle of more sections than this, one more makes no difference. */
enum { MOST_SECTIONS = 1024 };
/* After about half a second's work, routes no longer heed each other. Only a heap gets there, and
 * no route can avoid the others in one. */
enum { MOST_WORK = 5000000 };

bool ap_open_traffic(ap_traffic *traffic, ap_drawing *drawing) {
  ap_scene *scene = &drawing->scene;
  *traffic =
      (ap_traffic){drawing, .stale = ap_copy(scene->edges, scene->edge_count, sizeof(ap_edge))};
  for (size_t i = 0; traffic->stale && i < scene->edge_count; i++) {
    scene->edges[i].piece_count = drawing->edges[i].needs_route ? 0 : scene->edges[i].piece_count;
  }
  return traffic->stale && ap_update_ink(drawing);
}

bool ap_add_traffic(ap_traffic *traffic, const ap_connector *connector) {
  ap_drawing *drawing = traffic->drawing;
  ap_path *line = ap_arena_new(&drawing->arena, 1, sizeof *line);
  drawing->scene.edges[connector->edge].pieces = line;
  drawing->scene.edges[connector->edge].piece_count = connector->path.count > 0;
  return line &&
         ap_arena_keep_path(&drawing->arena, connector->path.items, connector->path.count, line) &&
         ap_update_ink_of(drawing, AP_OF_EDGE, connector->edge);
}

void ap_close_traffic(ap_traffic *traffic) {
  if (traffic->stale) {
    ap_scene *scene = &traffic->drawing->scene;
    memcpy(scene->edges, traffic->stale, scene->edge_count * sizeof(ap_edge));
  }
  free(traffic->stale);
  free(traffic->found.items);
}

static double piece_cost(ap_traffic *traffic, ap_point from, ap_point to) {
  const double touch = 1e-6;
  double length = ap_distance(from, to);
  ap_point axis = ap_unit(ap_sub(to, from));
  double cost = 0;
  traffic->failed |=
      !ap_find_ink(traffic->drawing, ap_box_grown(ap_segment_box(from, to), ALONGSIDE),
                   AP_ALL_LAYERS, MOST_SECTIONS, &traffic->found);
  traffic->work += 1 + traffic->found.count / 4;
  for (size_t i = 0; i < traffic->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(traffic->drawing, traffic->found.items[i]);
    for (size_t k = 1; part->kind == AP_OF_EDGE && k < part->path.count; k++) {
      ap_point a = ap_unrotate(ap_sub(part->path.points[k - 1], from), axis);
      ap_point b = ap_unrotate(ap_sub(part->path.points[k], from), axis);
      if (ap_min(a.y, b.y) < -touch && ap_max(a.y, b.y) > touch) {
        double at = a.x + (b.x - a.x) * a.y / (a.y - b.y);
        cost += at > touch && at < length - touch ? CROSSING_COST : 0;
      }
      if (ap_max(fabs(a.y), fabs(b.y)) < ALONGSIDE) {
        cost += ALONGSIDE_COST * fabs(ap_clamp(a.x, 0, length) - ap_clamp(b.x, 0, length));
      }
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
