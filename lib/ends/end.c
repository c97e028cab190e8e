#include "ends/end.h"

#include "check/arrowheads.h"
#include "check/collisions.h"
#include "drawing/merged.h"

/* A line with no arrowhead is judged by this many points of its length. */
#define BARE_STEM 12.0
/* A straight stretch may stray by this many points, because dot rounds as it routes. */
#define STRAIGHT 0.6
/* Tips this near are at one point. dot clips an edge to within half a point. */
#define SAME_TIP 1.2
/* A straight edge with two arrowheads that is shorter than this turns whole, and does not curve. */
#define TOO_SHORT_TO_BEND 60.0
/* A bending edge aims at its own point this far from the tip. */
#define ANCHOR_DISTANCE 100.0

/* Of a concentrated edge's pieces, the one that reaches the node. */
static size_t piece_at(const ap_drawing *drawing, size_t edge, int side) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  ap_point centre = drawing->scene.nodes[ap_node_at(&drawing->scene.edges[edge], side)].centre;
  size_t best = 0;
  for (size_t i = 1; i < detail->curve_count; i++) {
    if (ap_distance(detail->curves[i].tips[side], centre) <
        ap_distance(detail->curves[best].tips[side], centre)) {
      best = i;
    }
  }
  return best;
}

/* The nearest and the furthest of the glyph's widest points. */
static void find_flank(ap_end *end) {
  double widest = 0;
  for (size_t i = 0; i < end->glyph.count; i++) {
    widest = ap_max(widest, fabs(end->glyph.points[i].y));
  }
  end->flank[0] = (ap_flank_point){end->stem, widest};
  end->flank[1] = (ap_flank_point){0, widest};
  for (size_t i = 0; i < end->glyph.count; i++) {
    if (fabs(end->glyph.points[i].y) > 0.8 * widest) {
      end->flank[0].back = ap_min(end->flank[0].back, -end->glyph.points[i].x);
      end->flank[1].back = ap_max(end->flank[1].back, -end->glyph.points[i].x);
    }
  }
}

ap_end ap_end_of(const ap_drawing *drawing, size_t edge, int side) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  size_t piece = piece_at(drawing, edge, side);
  const ap_curve *curve = &detail->curves[piece];
  ap_end end = {.edge = edge,
                .piece = piece,
                .side = side,
                .tip = curve->tips[side],
                .pen = drawing->scene.edges[edge].pen,
                .stem = BARE_STEM};
  ap_point base = ap_path_end(curve->controls, side);
  end.reach = ap_distance(end.tip, base);
  if (end.reach == 0) {
    base = ap_point_before_end(drawing->scene.edges[edge].pieces[piece], side, BARE_STEM / 2);
  } else if (curve->arrowed[side] && (detail->at == 1 || !detail->ends[side].slides)) {
    end.glyph = detail->ends[side].glyph;
    end.slides = detail->ends[side].slides && !ap_stays_at_cell(detail, side);
    end.stem += end.reach / 2;
    find_flank(&end);
  }
  end.outward = ap_unit(ap_sub(base, end.tip));
  return end;
}

bool ap_ends_are_tied(const ap_drawing *drawing, const ap_end *a, const ap_end *b) {
  const ap_edge_end *first = ap_end_detail(drawing, a);
  const ap_edge_end *second = ap_end_detail(drawing, b);
  if (first->group != 0 && first->group == second->group) {
    return true;
  }
  if (drawing->routing == AP_ORTHOGONAL && drawing->edges[a->edge].changed &&
      drawing->edges[b->edge].changed && ap_distance(a->tip, b->tip) < AP_SAME_TIP) {
    return true;
  }
  return first->port && second->port && (a->glyph.count > 0) == (b->glyph.count > 0) &&
         ap_distance(a->tip, b->tip) < SAME_TIP;
}

/* Whether the arrowhead of `a` lies on the line or the arrowhead of `b`. */
static bool lies_on(const ap_drawing *drawing, const ap_end *a, const ap_end *b, double margin) {
  size_t arrows[2] = {ap_end_detail(drawing, a)->arrow, ap_end_detail(drawing, b)->arrow};
  if (a->glyph.count == 0 || arrows[0] == AP_NONE) {
    return false;
  }
  size_t count = 0;
  const ap_ink_part *own = ap_ink_of(drawing, AP_OF_ARROW, arrows[0], &count);
  double gap = ap_defect_gap(margin, a->pen, b->pen);
  ap_box region = ap_box_grown(own->bounds, 2 * ap_max(0, gap));
  ap_shape shape;
  ap_shape_init(&shape, own->path);
  bool lies =
      b->glyph.count > 0 && arrows[1] != AP_NONE &&
      ap_overlaps_ink(&shape, region, ap_ink_of(drawing, AP_OF_ARROW, arrows[1], &count), gap);
  const ap_ink_part *sections = ap_ink_of(drawing, AP_OF_EDGE, b->edge, &count);
  for (size_t i = 0; !lies && a->edge != b->edge && i < count; i++) {
    lies = ap_overlaps_ink(&shape, region, &sections[i], gap);
  }
  return lies;
}

bool ap_ends_collide(const ap_drawing *drawing, const ap_end *a, const ap_end *b, double margin) {
  return (drawing->edges[a->edge].layers & drawing->edges[b->edge].layers) &&
         (lies_on(drawing, a, b, margin) || lies_on(drawing, b, a, margin));
}

static bool lies_between(ap_point point, ap_point from, ap_point to) {
  ap_point local = ap_unrotate(ap_sub(point, from), ap_unit(ap_sub(to, from)));
  return fabs(local.y) <= STRAIGHT && local.x >= -STRAIGHT &&
         local.x <= ap_distance(from, to) + STRAIGHT;
}

/* Appends a point, in place of the last if that is no corner. There is room. */
static void add_corner(ap_points *corners, ap_point point) {
  size_t count = corners->count;
  if (count > 0 && ap_distance(corners->items[count - 1], point) < 1e-6) {
    return;
  }
  corners->count -=
      count > 1 && lies_between(corners->items[count - 1], corners->items[count - 2], point);
  corners->items[corners->count++] = point;
}

bool ap_curve_corners(const ap_curve *curve, int side, ap_points *corners) {
  const ap_point *controls = curve->controls.points;
  corners->count = 0;
  if (!AP_RESERVE(corners, curve->controls.count + 2)) {
    return false;
  }
  add_corner(corners, curve->tips[AP_TAIL]);
  add_corner(corners, controls[0]);
  for (size_t i = 0; i + 3 < curve->controls.count; i += 3) {
    if (!lies_between(controls[i + 1], controls[i], controls[i + 3]) ||
        !lies_between(controls[i + 2], controls[i], controls[i + 3])) {
      corners->count = 0;
      return true;
    }
    add_corner(corners, controls[i + 3]);
  }
  add_corner(corners, curve->tips[AP_HEAD]);
  if (side == AP_HEAD) {
    ap_reverse_points(corners->items, corners->count);
  }
  return true;
}

static bool is_orthogonal(const ap_points *corners) {
  for (size_t i = 1; i < corners->count; i++) {
    ap_point step = ap_sub(corners->items[i], corners->items[i - 1]);
    if (ap_min(fabs(step.x), fabs(step.y)) > STRAIGHT) {
      return false;
    }
  }
  return true;
}

static bool is_held(const ap_edge_end *end) {
  return end->group != 0 || end->port || !end->clipped;
}

/* Sliding an arrowhead leaves its curve running all the way to the tip. */
static bool has_slid(const ap_curve *curve, int side) {
  return curve->arrowed[side] &&
         ap_distance(curve->tips[side], ap_path_end(curve->controls, side)) == 0;
}

static void study_polyline(const ap_drawing *drawing, ap_end *end, const ap_points *corners) {
  const ap_edge_end *far = &drawing->edges[end->edge].ends[!end->side];
  end->anchor = corners->items[1];
  end->room = ap_distance(end->tip, end->anchor) - end->reach;
  end->motion = AP_END_PIVOTS;
  if (drawing->routing == AP_ORTHOGONAL && is_orthogonal(corners)) {
    bool whole = corners->count == 2;
    end->motion = whole && (is_held(far) || far->cluster != AP_NONE) ? AP_END_STAYS : AP_END_SHIFTS;
    end->leeway = whole ? 0 : ap_cross(end->outward, ap_sub(corners->items[2], end->anchor));
    /* The segment before may lose half its leeway, and must still hold the renderer's arcs. */
    double arcs = drawing->edges[end->edge].corner_radius * (corners->count > 3 ? 2 : 1);
    double spare = ap_max(2 * (fabs(end->leeway) - arcs), 0.01);
    end->leeway = ap_clamp(end->leeway, -spare, spare);
  }
}

bool ap_study_end(const ap_drawing *drawing, ap_end *end, ap_points *scratch) {
  const ap_edge *edge = &drawing->scene.edges[end->edge];
  const ap_edge_detail *detail = &drawing->edges[end->edge];
  const ap_curve *curve = &detail->curves[end->piece];
  const ap_edge_end *far = &detail->ends[!end->side];
  end->motion = AP_END_STAYS;
  if (detail->keeps_ends || has_slid(curve, AP_TAIL) || has_slid(curve, AP_HEAD)) {
    return true;
  }
  if (!ap_curve_corners(curve, end->side, scratch)) {
    return false;
  }
  ap_path line = edge->pieces[end->piece];
  double length = ap_path_length(line);
  end->is_plumb =
      scratch->count == 2 && is_orthogonal(scratch) && drawing->routing != AP_ORTHOGONAL;
  bool far_arrow = curve->arrowed[!end->side];
  bool curves = drawing->routing == AP_SPLINES || drawing->routing == AP_ARCS;
  if (scratch->count > 1 && (!curves || (scratch->count == 2 && far_arrow && !is_held(far) &&
                                         length < TOO_SHORT_TO_BEND))) {
    study_polyline(drawing, end, scratch);
    return true;
  }
  length -= ap_distance(curve->tips[!end->side], ap_path_end(curve->controls, !end->side));
  end->motion = AP_END_BENDS;
  end->room = (edge->tail == edge->head ? length / 2 : length) - end->reach;
  end->loose = !far_arrow && !is_held(far) && detail->curve_count == 1 && edge->tail != edge->head;
  end->anchor =
      ap_point_before_end(line, end->side, ap_min(end->room + end->reach, ANCHOR_DISTANCE));
  return true;
}
