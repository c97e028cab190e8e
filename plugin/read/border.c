#include "read/border.h"

#include "geometry/curve.h"
#include "geometry/overlap.h"
#include "options/parse.h"
#include "read/text.h"

#include <string.h>
#include <strings.h>

/* Graphviz rounds a corner over this many points of each side, or a third of the shortest. */
#define ROUNDING 12.0
/* Letters do not fill their box, so it may reach this many points beyond an outline unseen. */
#define TEXT_SLACK 1.0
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

/* The border of a node that has no outline: its text, with the narrowest margin on all sides. */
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

static ap_point nominal_size(node_t *node) {
  return ap_scale((ap_point){ND_width(node), ND_height(node)}, POINTS_PER_INCH);
}

ap_point drawn_size(node_t *node) {
  ap_point nominal = nominal_size(node);
  ap_point stretched = {ND_lw(node) + ND_rw(node), ND_ht(node)};
  bool differs =
      ap_distance(nominal, stretched) > GV_SIZE_ROUNDING && nominal.x > 0 && nominal.y > 0;
  return differs && ND_shape(node) && shapeOf(node) == SH_POLY ? stretched : nominal;
}

/* The factors by which Graphviz scales the node's polygon when it draws it. */
static ap_point stretch_of(node_t *node) {
  ap_point nominal = nominal_size(node);
  ap_point drawn = drawn_size(node);
  return ap_distance(nominal, drawn) > 0 ? (ap_point){drawn.x / nominal.x, drawn.y / nominal.y}
                                         : (ap_point){1, 1};
}

static bool keep(shape_reader_t *reader, const ap_points *points, ap_path *path) {
  return ap_arena_keep_path(reader->arena, points->items, points->count, path);
}

static bool keep_box(shape_reader_t *reader, ap_box box, ap_path *path) {
  ap_point corners[4];
  ap_box_corners(box, corners);
  return ap_arena_keep_path(reader->arena, corners, ap_box_is_empty(box) ? 0 : 4, path);
}

/* Keeps the reader's line as the border, and the hull of its corners as the outline. */
static bool keep_traced(shape_reader_t *reader, ap_path *outline, ap_path *border) {
  ap_points *corners = &reader->corners;
  ap_point *hull = ap_arena_new(reader->arena, corners->count + 1, sizeof *hull);
  *outline = (ap_path){hull, hull ? ap_convex_hull(corners->items, corners->count, hull) : 0};
  turn_counter_clockwise(&reader->line);
  return hull && keep(reader, &reader->line, border);
}

typedef enum { PLAIN_SHAPE, DERIVED_POLYGON, DERIVED_SYMBOL } derivation_t;

/* Graphviz lays some shapes out as boxes, and derives what it draws from the four corners. */
static derivation_t derivation_of(node_t *node) {
  static const char *const polygons[] = {"note",      "tab",       "folder", "box3d",
                                         "component", "cds",       "rarrow", "larrow",
                                         "rpromoter", "lpromoter", NULL};
  static const char *const symbols[] = {
      "promoter",   "terminator",      "utr",           "insulator",
      "ribosite",   "rnastab",         "proteasesite",  "proteinstab",
      "primersite", "restrictionsite", "fivepoverhang", "threepoverhang",
      "noverhang",  "assembly",        "signature",     NULL};
  const char *name = ND_shape(node)->name;
  if (strcmp(name, "box") == 0) {
    return PLAIN_SHAPE;
  }
  return find_word(name, polygons) >= 0  ? DERIVED_POLYGON
         : find_word(name, symbols) >= 0 ? DERIVED_SYMBOL
                                         : PLAIN_SHAPE;
}

typedef struct {
  shape_reader_t *reader;
  bool ok;
} shape_tracing_t;

/* Adds a figure's points to the corners. The first figure is also the border, if none is set. */
static void collect(void *context, gv_figure figure, const pointf *points, size_t count) {
  shape_tracing_t *tracing = context;
  shape_reader_t *reader = tracing->reader;
  bool first = reader->line.count == 0;
  for (size_t i = 0; figure != GV_ELLIPSE && i < count; i++) {
    tracing->ok &= AP_PUSH(&reader->corners, from_gv(points[i])) &&
                   (!first || AP_PUSH(&reader->line, from_gv(points[i])));
  }
}

/* Replaces the reader's four corners with all that Graphviz draws from them. */
static bool trace_derived(shape_reader_t *reader, node_t *node, derivation_t derivation) {
  pointf corners[4];
  for (size_t i = 0; i < 4; i++) {
    corners[i] = to_gv(reader->corners.items[i]);
  }
  shape_tracing_t tracing = {reader,
                             derivation == DERIVED_POLYGON ||
                                 add_polygon(reader->corners.items, 4, false, &reader->line)};
  reader->corners.count = 0;
  gv_trace_shape(node, corners, collect, &tracing);
  return tracing.ok;
}

static bool trace_polygon(shape_reader_t *reader, node_t *node, const pointf *ring, size_t sides) {
  ap_points *corners = &reader->corners;
  if (!AP_RESERVE(corners, sides)) {
    return false;
  }
  ap_point stretch = stretch_of(node);
  for (size_t i = 0; i < sides; i++) {
    corners->items[corners->count++] =
        ap_add(from_gv(ND_coord(node)), (ap_point){stretch.x * ring[i].x, stretch.y * ring[i].y});
  }
  if (sides == 3 * CYLINDER_CUBICS + 1 && strcmp(ND_shape(node)->name, "cylinder") == 0) {
    return ap_flatten_chain(ap_path_of(corners), &reader->line);
  }
  derivation_t derivation = sides == 4 ? derivation_of(node) : PLAIN_SHAPE;
  bool diagonals = has_style(&reader->stroke, node, "diagonals");
  if (derivation != PLAIN_SHAPE && !diagonals && !has_style(&reader->stroke, node, "striped")) {
    return trace_derived(reader, node, derivation);
  }
  bool rounded = has_style(&reader->stroke, node, "rounded") && !diagonals &&
                 ND_shape(node)->name[0] != 'M'; /* Msquare and Mdiamond have diagonals */
  return add_polygon(corners->items, sides, rounded, &reader->line);
}

/* Graphviz stripes only boxes, and cuts only ellipses into wedges. */
static bool is_filled(const shape_reader_t *reader, node_t *node, const polygon_t *polygon) {
  const stroke_attributes_t *stroke = &reader->stroke;
  bool box = polygon->sides == 4 && fmod(round(polygon->orientation), 90) == 0 &&
             polygon->distortion == 0 && polygon->skew == 0;
  return has_style(stroke, node, "filled") || has_style(stroke, node, "radial") ||
         (box && has_style(stroke, node, "striped")) ||
         (polygon->sides <= 2 && has_style(stroke, node, "wedged"));
}

static bool read_lines(shape_reader_t *reader, node_t *node, ap_path *outline,
                       ap_node_detail *detail) {
  shape_kind kind = ND_shape(node) ? shapeOf(node) : SH_UNSET;
  reader->corners.count = reader->line.count = 0;
  if ((kind != SH_POLY && kind != SH_POINT) || ND_shape(node)->usershape) {
    bool rounded = has_style(&reader->stroke, node, "rounded") ||
                   (kind == SH_RECORD && strcasecmp(ND_shape(node)->name, "Mrecord") == 0);
    ap_box box = detail->box;
    if (kind == SH_RECORD) { /* It is drawn round its fields, which are a point less high. */
      box = ap_box_moved(box_from_gv(((field_t *)ND_shape_info(node))->b), from_gv(ND_coord(node)));
    }
    return keep_box(reader, box, outline) &&
           add_polygon(outline->points, outline->count, rounded, &reader->line) &&
           keep(reader, &reader->line, &detail->border);
  }
  const polygon_t *polygon = ND_shape_info(node);
  size_t rings = GV_COUNT(polygon->peripheries);
  if (rings == 0 && kind == SH_POLY && !is_filled(reader, node, polygon) &&
      !text_of(&reader->image, node)[0]) {
    bool framed = ND_label(node) && is_table(ND_label(node)) && !ap_box_is_empty(detail->text);
    return keep_box(reader, detail->text, outline) &&
           keep_box(reader, framed ? detail->text : box_round_text(detail), &detail->border);
  }
  size_t sides = GV_COUNT(polygon->sides);
  const pointf *outer = polygon->vertices + (rings > 0 ? rings - 1 : 0) * sides;
  if (sides >= 3) {
    return trace_polygon(reader, node, outer, sides) &&
           keep_traced(reader, outline, &detail->border);
  }
  ap_point stretch = stretch_of(node); /* an ellipse is given by the corners of its box */
  ap_point radii = {stretch.x * fabs(outer[0].x), stretch.y * fabs(outer[0].y)};
  bool ok = ap_flatten_ellipse(from_gv(ND_coord(node)), radii, &reader->line) &&
            keep(reader, &reader->line, &detail->border);
  *outline = detail->border;
  return ok;
}

static ap_box ink_of_fields(const field_t *field, ap_point centre) {
  ap_box ink = field->lp ? ink_of(field->lp, ap_add(centre, ap_box_centre(box_from_gv(field->b))))
                         : ap_box_empty();
  for (size_t i = 0; i < GV_COUNT(field->n_flds); i++) {
    ink = ap_box_union(ink, ink_of_fields(field->fld[i], centre));
  }
  return ink;
}

static ap_box ink_of_node(node_t *node) {
  shape_kind kind = ND_shape(node) ? shapeOf(node) : SH_UNSET;
  if (kind == SH_RECORD) {
    return ink_of_fields(ND_shape_info(node), from_gv(ND_coord(node)));
  }
  return kind == SH_POLY && ND_label(node) ? ink_of(ND_label(node), from_gv(ND_coord(node)))
                                           : ap_box_empty();
}

static bool reaches_beyond(ap_box text, ap_path convex) {
  ap_point corners[4];
  ap_box_corners(text, corners);
  for (size_t i = 0; !ap_box_is_empty(text) && i < convex.count; i++) {
    ap_point side = ap_sub(convex.points[(i + 1) % convex.count], convex.points[i]);
    ap_point inward = {-side.y, side.x};
    double depth = ap_dot(inward, convex.points[i]) - ap_lowest(corners, 4, inward);
    if (depth > 0 && depth > TEXT_SLACK * ap_length(side)) {
      return true;
    }
  }
  return false;
}

bool read_shape(shape_reader_t *reader, node_t *node, ap_path *outline, ap_node_detail *detail) {
  const textlabel_t *label = ND_label(node);
  detail->text = ink_of_node(node);
  if (!read_lines(reader, node, outline, detail)) {
    return false;
  }
  if (!ND_shape(node) || ND_clustnode(node) || has_style(&reader->stroke, node, "invis")) {
    outline->count = 0;
  } else if (has_style(&reader->stroke, node, "invisible") && shapeOf(node) != SH_POINT) {
    /* Unlike `invis`, this style does not hide a point or an HTML table. */
    return keep_box(reader, label && is_table(label) ? detail->text : ap_box_empty(), outline);
  }
  /* Testing an ellipse's many sides is slow. Its text fits, unless `fixedsize` or `labelloc` is
   * set. */
  bool fits = outline->points == detail->border.points && !text_of(&reader->fixed, node)[0] &&
              !(label && (label->valign == 't' || label->valign == 'b'));
  detail->overflows = !fits && reaches_beyond(detail->text, *outline);
  return true;
}

shape_reader_t start_reading_shapes(graph_t *graph, ap_arena *arena) {
  return (shape_reader_t){.stroke = stroke_attributes_of(graph, AGNODE),
                          .image = stock_attribute(graph, AGNODE, "image"),
                          .fixed = stock_attribute(graph, AGNODE, "fixedsize"),
                          .arena = arena};
}

void end_reading_shapes(shape_reader_t *reader) {
  free(reader->corners.items);
  free(reader->line.items);
}
