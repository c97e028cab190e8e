#include "render/targets.h"

#include "drawing/ink.h"
#include "geometry/curve.h"
#include "read/nodes.h"
#include "render/style.h"

/* Half the width of a wide target, in points, as in the style sheet. */
#define WIDE_REACH 4.5
/* A wide target would cover its neighbours, so an edge gets a narrow one if another line is within
 * that reach for over this share of its length. */
#define CROWDED_SHARE 0.25
/* An edge is tested for neighbours at this many points, and at each against this many lines. */
enum { SAMPLES = 12, MAX_NEIGHBOURS = 32 };

void write_node_target(GVJ_t *job, node_t *node) {
  if (shapeOf(node) == SH_POLY && ((polygon_t *)ND_shape_info(node))->peripheries == 0) {
    ap_box box = node_box(node);
    gvprintf(job, "<path fill=\"none\" d=\"M%ld %ldH%ldV%ldH%ldz\"/>\n", lround(box.min.x),
             lround(-box.min.y), lround(box.max.x), lround(-box.max.y), lround(box.min.x));
  }
}

static bool has_neighbour_at(const ap_drawing *drawing, size_t edge, ap_point point, ap_ids *near) {
  if (!ap_find_ink(drawing, ap_box_grown((ap_box){point, point}, WIDE_REACH),
                   drawing->edges[edge].layers, MAX_NEIGHBOURS, near)) {
    return true;
  }
  for (size_t i = 0; i < near->count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, near->items[i]);
    double along = 0;
    double distance = part->kind == AP_OF_EDGE && part->owner != edge
                          ? ap_path_distance(part->path, point, &along)
                          : INFINITY;
    if (distance > AP_ON_ONE_LINE && distance < WIDE_REACH) {
      return true;
    }
  }
  return false;
}

static bool is_crowded(const ap_drawing *drawing, size_t edge, ap_path line) {
  double length = ap_path_length(line);
  ap_ids near = {0};
  size_t crowded = 0;
  for (size_t i = 0; i < SAMPLES; i++) {
    ap_point course;
    ap_point point = ap_path_at(line, length * ((double)i + 0.5) / SAMPLES, &course);
    crowded += has_neighbour_at(drawing, edge, point, &near);
  }
  free(near.items);
  return (double)crowded > CROWDED_SHARE * SAMPLES;
}

static bool is_near_chord(ap_path line, size_t from, size_t to, double slack) {
  ap_point chord[] = {line.points[from], line.points[to]};
  for (size_t i = from + 1; i < to; i++) {
    double along = 0;
    if (ap_path_distance((ap_path){chord, 2}, line.points[i], &along) > slack) {
      return false;
    }
  }
  return true;
}

/* Writes the line in whole points and few steps, to keep the file small. */
static void write_line(GVJ_t *job, ap_path line, bool wide) {
  double slack = wide ? 2 : 0.7;
  long x = lround(line.points[0].x);
  long y = lround(-line.points[0].y);
  gvprintf(job, "\" fill=\"none\" d=\"m%ld %ld", x, y);
  for (size_t from = 0, to = 1; to < line.count; from = to++) {
    while (to + 1 < line.count && is_near_chord(line, from, to + 1, slack)) {
      to++;
    }
    long step[] = {lround(line.points[to].x) - x, lround(-line.points[to].y) - y};
    gvprintf(job, "%s%ld%s%ld", step[0] < 0 ? "" : " ", step[0], step[1] < 0 ? "" : " ", step[1]);
    x += step[0];
    y += step[1];
  }
  gvputs(job, "\"/>\n");
}

/* The stretch of the line within `length` of one end, from that end inward. */
static bool stretch_at(ap_path line, int end, double length, ap_points *stretch) {
  bool ok = AP_PUSH(stretch, ap_path_end(line, end));
  for (size_t i = 1; ok && length > 0 && i < line.count; i++) {
    ap_point from = stretch->items[i - 1];
    ap_point to = line.points[end == AP_HEAD ? line.count - 1 - i : i];
    double step = ap_distance(from, to);
    ok = AP_PUSH(stretch, step > length ? ap_lerp(from, to, length / step) : to);
    length -= step;
  }
  return ok;
}

void write_edge_targets(const following_t *following, GVJ_t *job, size_t edge) {
  const ap_drawing *drawing = &following->source.drawing;
  const ap_edge *own = &drawing->scene.edges[edge];
  if (!drawing->edges[edge].visible || own->piece_count == 0) {
    return;
  }
  bool wide = !is_crowded(drawing, edge, own->pieces[0]);
  for (size_t i = 0; i < own->piece_count; i++) {
    gvprintf(job, "<path class=\"%s", wide ? "apw" : "aph");
    write_line(job, own->pieces[i], wide);
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    ap_bus_end shared = following->bus_ends[edge][end];
    ap_points stretch = {0};
    if (shared.bus != AP_NONE && shared.length > 0 &&
        stretch_at(own->pieces[end == AP_HEAD ? own->piece_count - 1 : 0], end, shared.length,
                   &stretch)) {
      gvprintf(job, "<path class=\"%s aps%zu", wide ? "apw" : "aph", shared.bus);
      if (has_blocks(following)) {
        gvprintf(job, " apg%zu", shared.bus / BLOCK);
      }
      write_line(job, ap_path_of(&stretch), wide);
    }
    free(stretch.items);
  }
}
