/* Sorts out the arrowheads that collide at one field or cell. Each look gets its own place on the
 * cell's side, in the order in which the edges come, and meets it squarely. Like ones become one.
 */
#include "geometry/curve.h"
#include "geometry/sort.h"
#include "room/cures.h"

/* The points from one tip to the next: an arrowhead's width, and some white. */
#define SPACING 11.0
/* The points by which a tip keeps off the corner of its cell. */
#define INSET 2.0
/* The side from which an edge comes is taken this many points before its tip. */
#define APPROACH 30.0

static ap_point before_tip(const ap_drawing *drawing, size_t id, double distance) {
  return ap_point_before_end(drawing->scene.edges[id / AP_ENDS].pieces[0], (int)(id % AP_ENDS),
                             distance);
}

static bool may_part(const ap_drawing *drawing, size_t id) {
  const ap_port *port = ap_numbered_end(drawing, id)->port;
  const ap_edge_detail *edge = &drawing->edges[id / AP_ENDS];
  return port && port->has_cell && !(port->has_compass && port->compass % 2) &&
         ap_numbered_end(drawing, id)->glyph.count > 0 &&
         ap_numbered_end(drawing, id)->group == 0 &&
         drawing->scene.edges[id / AP_ENDS].piece_count == 1 && !edge->keeps_ends &&
         edge->route_mode != AP_ROUTE_KEEP;
}

/* The place of an end's look among those of the ends, which are sorted by their approach. */
static size_t place_of(const ap_drawing *drawing, const ap_keyed *ends, size_t index) {
  size_t place = 0;
  uint32_t look = ap_numbered_end(drawing, ends[index].id)->look;
  for (size_t i = 1; i <= index && ap_numbered_end(drawing, ends[i - 1].id)->look != look; i++) {
    place += ap_numbered_end(drawing, ends[i].id)->look !=
             ap_numbered_end(drawing, ends[i - 1].id)->look;
  }
  return place;
}

/* Moves the end's tip, and bends its last cubic so that it leaves there along `out`. */
static bool move_end(ap_drawing *drawing, size_t id, ap_point tip, ap_point out) {
  int end = (int)(id % AP_ENDS);
  ap_curve curve = drawing->edges[id / AP_ENDS].curves[0];
  ap_point *points = ap_copy(curve.controls.points, curve.controls.count, sizeof *points);
  if (!points) {
    return false;
  }
  ap_point *base = &points[end == AP_HEAD ? curve.controls.count - 1 : 0];
  ap_point *handle = end == AP_HEAD ? base - 1 : base + 1;
  double length = ap_min(ap_distance(*base, *handle), APPROACH);
  *base = ap_add(tip, ap_scale(out, ap_glyph_reach(ap_numbered_end(drawing, id)->glyph)));
  *handle = ap_add(*base, ap_scale(out, length));
  curve.tips[end] = tip;
  curve.controls.points = points;
  bool ok = ap_set_curves(drawing, id / AP_ENDS, &curve, 1);
  free(points);
  return ok;
}

static bool part(ap_trial *trial, ap_keyed *ends, size_t count) {
  ap_drawing *drawing = trial->drawing;
  ap_box cell = ap_box_moved(ap_numbered_end(drawing, ends[0].id)->port->cell,
                             ap_centre_at_end(drawing, ends[0].id));
  ap_point size = ap_box_size(cell);
  ap_point out = ap_sub(before_tip(drawing, ends[0].id, 0), ap_box_centre(cell));
  bool upright = fabs(out.x) * size.y > fabs(out.y) * size.x;
  ap_point side = {!upright, upright};
  for (size_t i = 0; i < count; i++) {
    ends[i].key = ap_dot(side, before_tip(drawing, ends[i].id, APPROACH));
  }
  ap_sort_keyed(ends, count);
  size_t last = 0;
  for (size_t i = 0; i < count; i++) {
    size_t place = place_of(drawing, ends, i);
    last = place > last ? place : last;
  }
  double width = ap_min(SPACING * (double)last, ap_extent(size, side) - 2 * INSET);
  out = ap_sub(out, ap_scale(side, ap_dot(side, out)));
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    double share = last > 0 ? (double)place_of(drawing, ends, i) / (double)last - 0.5 : 0;
    ap_point tip = ap_add(ap_add(ap_box_centre(cell), out), ap_scale(side, share * width));
    ok = move_end(drawing, ends[i].id, tip, ap_unit(out));
  }
  trial->proposed = true;
  return ok;
}

/* Flags the edges whose arrowheads collide. Lists the ends at cells, those of one side together. */
static size_t list_ends(const ap_trial *trial, bool *colliding, ap_keyed *ends) {
  const ap_drawing *drawing = trial->drawing;
  for (size_t i = 0; i < trial->defects->count; i++) {
    const ap_defect *defect = &trial->defects->items[i];
    if (defect->kind == AP_ARROW_ARROW) {
      colliding[defect->subject.index] = colliding[defect->other.index] = true;
    }
  }
  size_t count = 0;
  for (size_t id = 0; id < AP_ENDS * drawing->scene.edge_count; id++) {
    if (may_part(drawing, id)) {
      const ap_port *port = ap_numbered_end(drawing, id)->port;
      ap_point cell = ap_add(ap_centre_at_end(drawing, id), ap_box_centre(port->cell));
      bool beyond = ap_dot(ap_sub(before_tip(drawing, id, 0), cell), (ap_point){1, 1}) > 0;
      ends[count++] = (ap_keyed){cell.x + AP_PI * cell.y + beyond, id};
    }
  }
  ap_sort_keyed(ends, count);
  return count;
}

bool ap_part_at_ports(ap_trial *trial) {
  size_t edge_count = trial->drawing->scene.edge_count;
  bool *colliding = ap_new(edge_count, sizeof *colliding);
  ap_keyed *ends = ap_new(AP_ENDS * edge_count, sizeof *ends);
  bool ok = colliding && ends;
  size_t count = ok ? list_ends(trial, colliding, ends) : 0;
  for (size_t first = 0, last = 0; ok && first < count; first = last) {
    size_t hits = 0;
    for (; last < count && ends[last].key == ends[first].key; last++) {
      hits += colliding[ends[last].id / AP_ENDS];
    }
    ok = hits < 2 || part(trial, ends + first, last - first);
  }
  free(colliding);
  free(ends);
  return ok && ap_seat_arrows(trial->drawing);
}
