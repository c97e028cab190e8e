#include "follow/junctions.h"

#include "drawing/ink.h"
#include "follow/buses.h"

/* A line that turns by over 40 degrees at one point has a corner, and no round fork. This is the
 * cosine. */
#define CORNER_COSINE 0.766
/* How far from a corner, in points, the lines that leave it are told apart. */
#define PROBE 2.0
/* The most lines at one corner that are looked at. A bus of more has a dot at each branch anyway.
 */
enum { MAX_LINES = 256 };

/* Whether the other edge comes to the corner along one of its arms, and leaves along neither. */
static bool parts_at(const ap_edge *other, const ap_point corner[3]) {
  for (const ap_path *line = other->pieces; line < other->pieces + other->piece_count; line++) {
    double along = 0;
    if (ap_path_distance(*line, corner[1], &along) > AP_ON_ONE_LINE) {
      continue;
    }
    int on_arms = 0;
    for (int side = -1; side <= 1; side += 2) {
      ap_point unused;
      ap_point probe = ap_path_at(*line, along + side * PROBE, &unused);
      double at = 0;
      on_arms += ap_path_distance((ap_path){corner, 3}, probe, &at) <= AP_ON_ONE_LINE;
    }
    return on_arms == 1;
  }
  return false;
}

/* Sets `corner` to the point of the line and to a point on each arm, if the line turns there. */
static bool is_corner(ap_path line, size_t index, ap_point corner[3]) {
  corner[1] = line.points[index];
  size_t next = index + 1;
  while (next + 1 < line.count && ap_distance(line.points[next], corner[1]) < AP_FLATNESS) {
    next++;
  }
  ap_point in = ap_sub(corner[1], line.points[index - 1]);
  ap_point out = ap_sub(line.points[next], corner[1]);
  corner[0] = ap_sub(corner[1], ap_scale(ap_unit(in), 2 * PROBE));
  corner[2] = ap_add(corner[1], ap_scale(ap_unit(out), 2 * PROBE));
  return ap_min(ap_length(in), ap_length(out)) >= AP_FLATNESS &&
         ap_dot(ap_unit(in), ap_unit(out)) < CORNER_COSINE;
}

static bool mark_corner(const ap_drawing *drawing, size_t edge, const ap_point corner[3],
                        ap_ids *near, ap_crossings *crossings) {
  ap_box box = ap_box_grown((ap_box){corner[1], corner[1]}, AP_ON_ONE_LINE);
  if (!ap_find_ink(drawing, box, drawing->edges[edge].layers, MAX_LINES, near)) {
    return false;
  }
  for (size_t i = 0; i < near->count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, near->items[i]);
    if (part->kind == AP_OF_EDGE && part->owner != edge &&
        ap_share_an_end(&drawing->scene, edge, part->owner) &&
        parts_at(&drawing->scene.edges[part->owner], corner)) {
      return AP_PUSH(&crossings->junctions, corner[1]);
    }
  }
  return true;
}

bool ap_find_junctions(const ap_drawing *drawing, ap_crossings *crossings) {
  ap_ids near = {0};
  bool ok = true;
  for (size_t edge = 0; ok && edge < drawing->scene.edge_count; edge++) {
    const ap_edge *own = &drawing->scene.edges[edge];
    for (size_t piece = 0; drawing->edges[edge].visible && piece < own->piece_count; piece++) {
      ap_path line = own->pieces[piece];
      for (size_t i = 1; ok && i + 1 < line.count; i++) {
        ap_point corner[3];
        ok = !is_corner(line, i, corner) || mark_corner(drawing, edge, corner, &near, crossings);
      }
    }
    crossings->firsts[edge + 1].junction = crossings->junctions.count;
  }
  free(near.items);
  return ok;
}
