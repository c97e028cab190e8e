#include "check/route_ends.h"

#include "geometry/curve.h"
#include "geometry/polygon.h"

/* A table's border and padding, up to this many points, may lie between an end and its cell. */
#define TABLE_FRAME 12.0
/* An end that points to its cell may miss it by this much. */
#define AIM 2.0
/* Two arrowheads fit side by side at a compass point, so an end may be this many points beside it.
 */
#define BESIDE_COMPASS 9.0

/* Graphviz ends an edge outside the node's stroke. */
static double gap_to_end(const ap_drawing *drawing, size_t edge, int end, ap_point point) {
  size_t cluster = drawing->edges[edge].ends[end].cluster;
  size_t node = ap_node_at(&drawing->scene.edges[edge], end);
  return ap_point_to_box(
      point, cluster != AP_NONE
                 ? drawing->scene.clusters[cluster].box
                 : ap_box_grown(drawing->nodes[node].box, ap_ink(drawing->scene.nodes[node].pen)));
}

bool ap_reaches_end(const ap_drawing *drawing, size_t edge, int end, ap_point point) {
  return gap_to_end(drawing, edge, end, point) <= AP_END_TOUCH + 1;
}

static ap_path piece_at(const ap_edge *edge, int end) {
  return edge->pieces[end == AP_HEAD ? edge->piece_count - 1 : 0];
}

/* The side or the corner of a box that a compass point names. */
static ap_box side_of(ap_box box, ap_compass compass) {
  ap_box side = box;
  side.min.x = compass == AP_E || compass == AP_NE || compass == AP_SE ? box.max.x : box.min.x;
  side.max.x = compass == AP_W || compass == AP_NW || compass == AP_SW ? box.min.x : box.max.x;
  side.min.y = compass == AP_N || compass == AP_NE || compass == AP_NW ? box.max.y : box.min.y;
  side.max.y = compass == AP_S || compass == AP_SE || compass == AP_SW ? box.min.y : box.max.y;
  return side;
}

/* Whether the line ends at the target, or just before it and pointing to it. */
static bool meets(ap_path line, int end, ap_box target) {
  ap_point tip = ap_path_end(line, end);
  ap_point onward = ap_unit(ap_sub(tip, ap_point_before_end(line, end, AP_END_TOUCH + 1)));
  const ap_point ahead[2] = {tip, ap_add(tip, ap_scale(onward, TABLE_FRAME))};
  return ap_point_to_box(tip, target) <= AP_END_TOUCH ||
         ap_box_distance(target, (ap_path){ahead, 2}) <= AIM;
}

/* The compass point of a side lies on the node's border, straight out from its centre. */
static bool is_at_compass(const ap_drawing *drawing, size_t node, ap_compass compass,
                          ap_point tip) {
  ap_point centre = drawing->scene.nodes[node].centre;
  ap_point out = ap_box_centre(side_of((ap_box){{-1, -1}, {1, 1}}, compass));
  ap_point local = ap_unrotate(ap_sub(tip, centre), out);
  ap_point foot = ap_sub(tip, ap_scale(out, local.x));
  return fabs(local.y) <= BESIDE_COMPASS &&
         local.x >= ap_ray_exit(drawing->nodes[node].border, foot, out) - AP_END_TOUCH;
}

/* `drawn` is the end of the line that stands for the edge's `end`. The corners of a node's box are
 * not judged, as most shapes have none there. */
static bool is_off_port(const ap_drawing *drawing, size_t edge, int end, ap_path line, int drawn) {
  const ap_edge_end *wish = &drawing->edges[edge].ends[end];
  const ap_port *port = wish->port;
  size_t node = ap_node_at(&drawing->scene.edges[edge], end);
  if (!port || wish->cluster != AP_NONE) {
    return false;
  }
  if (port->has_cell) {
    ap_box cell = ap_box_moved(port->cell, drawing->scene.nodes[node].centre);
    return !meets(line, drawn, port->has_compass ? side_of(cell, port->compass) : cell);
  }
  return port->compass % 2 == 0 &&
         !is_at_compass(drawing, node, port->compass, ap_path_end(line, drawn));
}

static bool runs_backward(const ap_drawing *drawing, size_t edge, const ap_point tips[AP_ENDS]) {
  double right = 0;
  double wrong = 0;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    right += gap_to_end(drawing, edge, end, tips[end]);
    wrong += gap_to_end(drawing, edge, end, tips[!end]);
  }
  return wrong + AP_END_TOUCH < right;
}

static bool add(ap_route_defects *defects, ap_route_defect_kind kind, size_t edge, size_t other,
                ap_box box) {
  return AP_PUSH(defects,
                 (ap_route_defect){.kind = kind, .edge = edge, .other = other, .box = box});
}

/* Arrowheads are in the order of their edges. */
static size_t first_arrow_of(const ap_scene *scene, size_t edge) {
  size_t low = 0;
  for (size_t high = scene->arrow_count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (scene->arrows[middle].edge < edge) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static bool inspect_forks(const ap_drawing *drawing, size_t edge, ap_route_defects *defects) {
  const ap_scene *scene = &drawing->scene;
  const ap_edge *line = &scene->edges[edge];
  bool ok = true;
  for (size_t i = first_arrow_of(scene, edge);
       ok && i < scene->arrow_count && scene->arrows[i].edge == edge; i++) {
    int end = scene->arrows[i].at_head ? AP_HEAD : AP_TAIL;
    ap_point tip = ap_path_end(line->pieces[scene->arrows[i].piece], end);
    ok = ap_reaches_end(drawing, edge, end, tip) ||
         add(defects, AP_ROUTE_ARROW_AT_FORK, edge, ap_node_at(line, end), (ap_box){tip, tip});
  }
  return ok;
}

static bool inspect_cluster_loop(const ap_drawing *drawing, size_t edge,
                                 ap_route_defects *defects) {
  size_t cluster = drawing->edges[edge].ends[AP_TAIL].cluster;
  ap_box inside = ap_box_grown(drawing->scene.clusters[cluster].box, -AP_END_TOUCH);
  ap_box bounds = ap_path_bounds(drawing->scene.edges[edge].pieces[0]);
  return !ap_boxes_meet(inside, bounds) ||
         add(defects, AP_ROUTE_LOOP_INSIDE, edge, cluster, bounds);
}

/* Whether a loop is too small to be seen, or never leaves its node. */
static bool is_shrunken(const ap_drawing *drawing, const ap_edge *loop) {
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; i < loop->piece_count; i++) {
    bounds = ap_box_union(bounds, ap_path_bounds(loop->pieces[i]));
  }
  return ap_length(ap_box_size(bounds)) < AP_END_TOUCH ||
         ap_box_holds(ap_box_grown(drawing->nodes[loop->tail].box, -AP_END_TOUCH), bounds);
}

/* dot keeps no room between clusters for an edge that is cut at them. */
static bool lacks_shaft(const ap_drawing *drawing, size_t edge) {
  const ap_edge_end *ends = drawing->edges[edge].ends;
  const ap_edge *line = &drawing->scene.edges[edge];
  double arrows = ap_glyph_reach(ends[AP_TAIL].glyph) + ap_glyph_reach(ends[AP_HEAD].glyph);
  return (ends[AP_TAIL].cluster != AP_NONE || ends[AP_HEAD].cluster != AP_NONE) &&
         line->piece_count == 1 && arrows > 0 && ap_path_length(line->pieces[0]) < arrows + 1;
}

bool ap_inspect_ends(const ap_drawing *drawing, size_t edge, bool has_end_label,
                     ap_route_defects *defects) {
  const ap_edge *line = &drawing->scene.edges[edge];
  const ap_edge_detail *detail = &drawing->edges[edge];
  if (line->tail == line->head && detail->ends[AP_TAIL].cluster != AP_NONE) {
    return inspect_cluster_loop(drawing, edge, defects);
  }
  if (line->tail == line->head && is_shrunken(drawing, line)) {
    return add(defects, AP_ROUTE_MISSING, edge, AP_NONE, drawing->nodes[line->tail].box);
  }
  const ap_point tips[AP_ENDS] = {ap_path_end(piece_at(line, AP_TAIL), AP_TAIL),
                                  ap_path_end(piece_at(line, AP_HEAD), AP_HEAD)};
  bool backward = runs_backward(drawing, edge, tips);
  bool ends_differ = has_end_label || detail->ends[AP_TAIL].glyph.count > 0 ||
                     detail->ends[AP_HEAD].glyph.count > 0;
  if (backward && ends_differ) {
    return add(defects, AP_ROUTE_REVERSED, edge, AP_NONE, ap_segment_box(tips[0], tips[1]));
  }
  bool ok = !detail->concentrated || inspect_forks(drawing, edge, defects);
  if (ok && lacks_shaft(drawing, edge)) {
    ok = add(defects, AP_ROUTE_NO_SHAFT, edge, AP_NONE, ap_segment_box(tips[0], tips[1]));
  }
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    int drawn = backward ? !end : end;
    ap_box at = {tips[drawn], tips[drawn]};
    if (!ap_reaches_end(drawing, edge, end, tips[drawn])) {
      ok = detail->concentrated || add(defects, AP_ROUTE_LOOSE, edge, ap_node_at(line, end), at);
    } else if (is_off_port(drawing, edge, end, piece_at(line, drawn), drawn)) {
      ok = add(defects, AP_ROUTE_OFF_PORT, edge, ap_node_at(line, end), at);
    }
  }
  return ok;
}
