#include "read/border.h"

#include "core/curve.h"

#include <string.h>
#include <strings.h>

/* Graphviz rounds a corner over this many points of each side, or a third of the shortest. */
#define ROUNDING 12.0
/* A cylinder's vertices are the controls of this many cubics. */
enum { CYLINDER_CUBICS = 6 };

static bool add_polygon(const ap_point *corners, size_t count, bool rounded, ap_points *border) {
  double radius = ROUNDING;
  for (size_t i = 0; rounded && i < count; i++) {
    radius = ap_min(radius, ap_distance(corners[i], corners[(i + 1) % count]) / 3);
  }
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ap_point corner = corners[i];
    if (!rounded) {
      ok = AP_PUSH(border, corner);
      continue;
    }
    ap_point from = ap_scale(ap_unit(ap_sub(corners[(i + count - 1) % count], corner)), radius);
    ap_point to = ap_scale(ap_unit(ap_sub(corners[(i + 1) % count], corner)), radius);
    ap_point cubic[4] = {ap_add(corner, from), ap_add(corner, ap_scale(from, 0.5)),
                         ap_add(corner, ap_scale(to, 0.5)), ap_add(corner, to)};
    ok = AP_PUSH(border, cubic[0]) && ap_flatten_bezier(cubic, border);
  }
  return ok;
}

static bool add_box(ap_box box, bool rounded, ap_points *border) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  return add_polygon(corners, 4, rounded, border);
}

/* With no line round the node, edges stop as far from its letters on all sides as on the nearest.
 */
static ap_box box_round_text(const ap_node_detail *detail) {
  if (ap_box_is_empty(detail->text) || !ap_box_holds(detail->box, detail->text)) {
    return detail->box;
  }
  ap_point low = ap_sub(detail->text.min, detail->box.min);
  ap_point high = ap_sub(detail->box.max, detail->text.max);
  return ap_box_grown(detail->text, ap_min(ap_min(low.x, low.y), ap_min(high.x, high.y)));
}

static void turn_counter_clockwise(ap_points *border) {
  double area = 0;
  for (size_t i = 1; i + 1 < border->count; i++) {
    area += ap_cross(ap_sub(border->items[i], border->items[0]),
                     ap_sub(border->items[i + 1], border->items[0]));
  }
  if (area < 0) {
    ap_reverse_points(border->items, border->count);
  }
}

static bool add_ring(node_t *node, const pointf *ring, size_t sides, bool rounded,
                     ap_points *border) {
  ap_points corners = {0};
  bool ok = AP_RESERVE(&corners, sides);
  for (size_t i = 0; ok && i < sides; i++) {
    corners.items[corners.count++] = ap_add(from_gv(ND_coord(node)), from_gv(ring[i]));
  }
  bool cylinder = sides == 3 * CYLINDER_CUBICS + 1 && !strcmp(ND_shape(node)->name, "cylinder");
  ok = ok && (cylinder ? ap_flatten_chain(ap_path_of(&corners), border)
                       : add_polygon(corners.items, sides, rounded, border));
  free(corners.items);
  turn_counter_clockwise(border);
  return ok;
}

bool trace_border(node_t *node, const stroke_attributes_t *stroke, const ap_node_detail *detail,
                  ap_points *border) {
  border->count = 0;
  shape_kind kind = ND_shape(node) ? shapeOf(node) : SH_UNSET;
  bool rounded = has_style(stroke, node, "rounded");
  if ((kind != SH_POLY && kind != SH_POINT) || ND_shape(node)->usershape) {
    rounded |= kind == SH_RECORD && strcasecmp(ND_shape(node)->name, "Mrecord") == 0;
    return add_box(detail->box, rounded, border);
  }
  const polygon_t *polygon = ND_shape_info(node);
  size_t rings = GV_COUNT(polygon->peripheries);
  if (rings == 0 && kind == SH_POLY && !has_style(stroke, node, "filled") &&
      !text_named(node, "image")[0]) {
    return add_box(box_round_text(detail), false, border);
  }
  size_t sides = GV_COUNT(polygon->sides);
  const pointf *outer = polygon->vertices + (rings > 0 ? rings - 1 : 0) * sides;
  if (sides < 3) { /* an ellipse, given by two corners of its box */
    return ap_flatten_ellipse(from_gv(ND_coord(node)),
                              (ap_point){fabs(outer[0].x), fabs(outer[0].y)}, border);
  }
  return add_ring(node, outer, sides, rounded, border);
}
