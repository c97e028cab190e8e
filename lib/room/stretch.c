#include "room/stretch.h"

#include "check/route_ends.h"
#include "check/thresholds.h"
#include "drawing/shift.h"
#include "geometry/curve.h"
#include "geometry/sort.h"
#include "geometry/turning.h"

/* A joint between two cubics is smooth if the cosine of its angle is above this. */
#define SMOOTH 0.99

bool ap_add_opening(ap_plane_stretch *stretch, int axis, ap_interval strip, double extra) {
  return extra <= 0 || strip.to <= strip.from ||
         AP_PUSH(&stretch->axes[axis].openings, (ap_opening){strip, extra});
}

void ap_plane_stretch_free(ap_plane_stretch *stretch) {
  free(stretch->axes[AP_X].openings.items);
  free(stretch->axes[AP_Y].openings.items);
  ap_arena_free(&stretch->arena);
}

static bool sum_openings(ap_axis_stretch *axis, ap_arena *arena) {
  const ap_opening *openings = axis->openings.items;
  size_t count = 2 * axis->openings.count;
  double *stops = axis->stops = ap_arena_new(arena, count, sizeof *stops);
  axis->shifts = ap_arena_new(arena, count, sizeof *axis->shifts);
  if (arena->failed) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    stops[i] = i % 2 ? openings[i / 2].strip.to : openings[i / 2].strip.from;
  }
  count = axis->stop_count = ap_sort_distinct(stops, count);
  for (const ap_opening *one = openings; one < openings + axis->openings.count; one++) {
    double growth = one->extra / (one->strip.to - one->strip.from);
    for (size_t k = ap_count_up_to(stops, count, one->strip.from);
         k < count && stops[k] <= one->strip.to; k++) {
      axis->shifts[k] = ap_max(axis->shifts[k], growth * (stops[k] - stops[k - 1]));
    }
  }
  for (size_t k = 1; k < count; k++) {
    axis->shifts[k] += axis->shifts[k - 1];
  }
  return true;
}

static double shift_at(const ap_axis_stretch *axis, double at) {
  const double *stops = axis->stops;
  size_t k = ap_count_up_to(stops, axis->stop_count, at);
  if (k == 0 || k == axis->stop_count) {
    return k == 0 ? 0 : axis->shifts[k - 1];
  }
  double share = (at - stops[k - 1]) / (stops[k] - stops[k - 1]);
  return axis->shifts[k - 1] + share * (axis->shifts[k] - axis->shifts[k - 1]);
}

static ap_point shift_of(const ap_plane_stretch *stretch, ap_point point) {
  return (ap_point){shift_at(&stretch->axes[AP_X], point.x),
                    shift_at(&stretch->axes[AP_Y], point.y)};
}

ap_point ap_stretched(const ap_plane_stretch *stretch, ap_point point) {
  return ap_add(point, shift_of(stretch, point));
}

static bool match_growth(ap_plane_stretch *stretch, ap_box frame) {
  ap_point size = ap_box_size(frame);
  ap_point extra = ap_sub(shift_of(stretch, frame.max), shift_of(stretch, frame.min));
  int axis = extra.x * size.y < extra.y * size.x ? AP_X : AP_Y;
  double wanted = axis == AP_X ? size.x * extra.y / size.y : size.y * extra.x / size.x;
  return ap_add_opening(stretch, axis, ap_box_interval(frame, axis), wanted) &&
         sum_openings(&stretch->axes[axis], &stretch->arena);
}

typedef struct {
  ap_drawing *drawing;
  const ap_plane_stretch *stretch;
} stretcher_t;

static ap_point shift_of_node(const stretcher_t *stretcher, size_t node) {
  return shift_of(stretcher->stretch, stretcher->drawing->scene.nodes[node].centre);
}

/* A tip goes with its node. One at a cluster or a fork goes with the plane. */
static ap_point shift_of_tip(const stretcher_t *stretcher, size_t edge, int end, ap_point tip) {
  const ap_drawing *drawing = stretcher->drawing;
  bool at_node =
      drawing->edges[edge].ends[end].cluster == AP_NONE && ap_reaches_end(drawing, edge, end, tip);
  return at_node ? shift_of_node(stretcher, ap_node_at(&drawing->scene.edges[edge], end))
                 : shift_of(stretcher->stretch, tip);
}

/* The end keeps its arrowhead's length, and takes the direction that the plane gives it. */
static void stretch_end(const stretcher_t *stretcher, size_t edge, int end, ap_curve *curve,
                        const ap_point *old, ap_point *points) {
  size_t base = end == AP_HEAD ? curve->controls.count - 1 : 0;
  size_t handle = end == AP_HEAD ? base - 1 : 1;
  ap_point tip = curve->tips[end];
  double reach = ap_distance(tip, old[base]);
  ap_point toward = ap_stretched(stretcher->stretch, old[reach > AP_ALIKE ? base : handle]);
  ap_point way = ap_unit(ap_sub(toward, ap_stretched(stretcher->stretch, tip)));
  double length = ap_distance(points[base], points[handle]);
  curve->tips[end] = ap_add(tip, shift_of_tip(stretcher, edge, end, tip));
  points[base] = ap_add(curve->tips[end], ap_scale(way, reach));
  points[handle] = ap_add(points[base], ap_scale(way, length));
}

static void stretch_curve(const stretcher_t *stretcher, size_t edge, ap_curve *curve,
                          ap_point *points) {
  const ap_point *old = curve->controls.points;
  size_t count = curve->controls.count;
  for (size_t i = 0; i < count; i++) {
    points[i] = ap_stretched(stretcher->stretch, old[i]);
  }
  for (size_t i = 3; i + 1 < count; i += 3) {
    if (ap_dot(ap_unit(ap_sub(old[i], old[i - 1])), ap_unit(ap_sub(old[i + 1], old[i]))) > SMOOTH) {
      ap_point way = ap_unit(ap_sub(points[i + 1], points[i - 1]));
      points[i - 1] = ap_sub(points[i], ap_scale(way, ap_distance(points[i], points[i - 1])));
      points[i + 1] = ap_add(points[i], ap_scale(way, ap_distance(points[i], points[i + 1])));
    }
  }
  stretch_end(stretcher, edge, AP_TAIL, curve, old, points);
  stretch_end(stretcher, edge, AP_HEAD, curve, old, points);
  curve->controls.points = points;
}

/* An uneven stretch would bend a straight edge, so that is drawn anew between its tips. */
static void stretch_line(const stretcher_t *stretcher, size_t edge, ap_curve *curve,
                         ap_point *points) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = curve->tips[end];
    curve->tips[end] = ap_add(tip, shift_of_tip(stretcher, edge, end, tip));
  }
  for (int i = 0; i < 3; i++) {
    points[i] = ap_lerp(curve->tips[AP_TAIL], curve->tips[AP_HEAD], i / 3.0);
  }
  points[3] = curve->tips[AP_HEAD];
  curve->controls = (ap_path){points, 4};
}

static double across(ap_point step, ap_point way) {
  return fabs(ap_cross(way, step));
}

/* Each segment stays level or upright, as those at the ends go with their nodes. An edge of one
 * segment cannot follow two nodes that part sideways, and needs a route. */
static void stretch_square(const stretcher_t *stretcher, size_t edge, ap_curve *curve,
                           ap_point *points) {
  const ap_point *old = curve->controls.points;
  size_t last = curve->controls.count - 1;
  for (size_t i = 0; i <= last; i++) {
    points[i] = ap_stretched(stretcher->stretch, old[i]);
  }
  ap_point first_tip = {0, 0};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_point tip = curve->tips[end];
    ap_point shift = shift_of_tip(stretcher, edge, end, tip);
    ap_point way = ap_sub(old[end == AP_HEAD ? last - 1 : 1], tip);
    way = fabs(way.x) > fabs(way.y) ? (ap_point){1, 0} : (ap_point){0, 1};
    curve->tips[end] = ap_add(tip, shift);
    size_t steps = 0;
    for (; steps <= last; steps++) {
      size_t i = end == AP_HEAD ? last - steps : steps;
      if (across(ap_sub(old[i], tip), way) > AP_FLATNESS) {
        break;
      }
      ap_point onward = ap_sub(steps == 0 ? ap_add(old[i], shift) : points[i], curve->tips[end]);
      points[i] = ap_add(curve->tips[end], ap_scale(way, ap_dot(way, onward)));
    }
    stretcher->drawing->edges[edge].needs_route |=
        end == AP_HEAD && steps > last &&
        across(ap_sub(curve->tips[end], first_tip), way) > AP_ALIKE;
    first_tip = curve->tips[end];
  }
  curve->controls.points = points;
}

/* A loop, and an edge that lies where the plane only shifts, keep their shape. */
static bool is_rigid(const stretcher_t *stretcher, size_t edge) {
  const ap_edge *line = &stretcher->drawing->scene.edges[edge];
  const ap_edge_detail *detail = &stretcher->drawing->edges[edge];
  ap_point shift = shift_of_node(stretcher, line->tail);
  bool alike = ap_are_alike(shift, shift_of_node(stretcher, line->head));
  for (size_t i = 0; alike && i < detail->curve_count; i++) {
    ap_box bounds = ap_path_bounds(detail->curves[i].controls);
    alike = ap_are_alike(shift, shift_of(stretcher->stretch, bounds.min)) &&
            ap_are_alike(shift, shift_of(stretcher->stretch, bounds.max));
  }
  return alike || (line->tail == line->head && detail->ends[AP_TAIL].cluster == AP_NONE);
}

static bool stretch_edge(const void *context, size_t edge, ap_curve *curve, ap_point *points) {
  const stretcher_t *stretcher = context;
  const ap_edge *line = &stretcher->drawing->scene.edges[edge];
  if (is_rigid(stretcher, edge)) {
    return false;
  }
  bool straight =
      line->piece_count == 1 && ap_turning_of(line->pieces[0], 1).total < AP_STRAIGHT_TURNING;
  (stretcher->drawing->routing == AP_ORTHOGONAL ? stretch_square
   : straight                                   ? stretch_line
                                                : stretch_curve)(stretcher, edge, curve, points);
  return true;
}

static ap_point stretch_point(const void *context, ap_point point) {
  return ap_stretched(((const stretcher_t *)context)->stretch, point);
}

bool ap_stretch_drawing(ap_drawing *drawing, ap_plane_stretch *stretch, bool keeps_aspect) {
  const ap_scene *scene = &drawing->scene;
  ap_point *shifts = ap_arena_new(&stretch->arena, scene->node_count, sizeof *shifts);
  ap_group *groups = ap_arena_new(&stretch->arena, scene->cluster_count, sizeof *groups);
  if (!sum_openings(&stretch->axes[AP_X], &stretch->arena) ||
      !sum_openings(&stretch->axes[AP_Y], &stretch->arena) ||
      (keeps_aspect && !match_growth(stretch, scene->frame))) {
    return false;
  }
  stretcher_t stretcher = {drawing, stretch};
  for (size_t i = 0; i < scene->node_count; i++) {
    shifts[i] = shift_of_node(&stretcher, i);
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    ap_box box = scene->clusters[i].box;
    groups[i].box = (ap_box){ap_stretched(stretch, box.min), ap_stretched(stretch, box.max)};
  }
  return ap_follow_nodes(drawing, shifts, groups,
                         &(ap_warp){stretch_point, stretch_edge, &stretcher});
}
