#include "read/edges.h"

#include "geometry/corners.h"
#include "host/glyph.h"
#include "host/splines.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "options/settings.h"
#include "read/ends.h"
#include "read/layers.h"
#include "read/paint.h"

/* Graphviz sets parallel colours this many points apart. */
#define COLOUR_SPACING 2.0

typedef struct {
  source_t *source;
  paint_attributes_t paints;
  attribute_t size, aligned, radius;
  bool rounds_corners;
  attribute_t slide, max_slide, at, route;
  ap_route_mode usual_route;
  bool concentrated;
  end_reader_t ends;
  glyph_cache_t glyphs;
  ap_arena glyph_corners;
  ap_points chain, controls; /* These and the next two hold the route of the edge in hand. */
  AP_LIST(strand_t) strands;
  AP_LIST(ap_curve) curves;
} edge_reader_t;

/* Whether Graphviz paints the edge rightly when it is in pieces. */
static bool can_paint_in_pieces(const edge_reader_t *reader, edge_t *edge, paint_t paint) {
  return paint.has_line && !paint.tapered && !paint.fractions &&
         !(ED_label(edge) && mapbool(text_of(&reader->aligned, edge)));
}

/* Whether the arrowheads on this piece can slide. No other piece may have one, since the piece that
 * has them must come last in a cut route. */
static bool can_cut(edge_t *edge, const bezier *piece) {
  const splines *route = ED_spl(edge);
  for (const bezier *other = route->list; other < route->list + route->size; other++) {
    if (other != piece && (other->sflag || other->eflag)) {
      return false;
    }
  }
  /* Orthogonal routing swaps the tips of two arrowheads that share one segment. */
  ap_point course = ap_sub(from_gv(piece->list[3]), from_gv(piece->list[0]));
  bool swapped = piece->size == 4 && piece->sflag && piece->eflag &&
                 ap_dot(course, ap_sub(from_gv(piece->ep), from_gv(piece->sp))) < 0 &&
                 ap_cross(course, ap_sub(from_gv(piece->ep), from_gv(piece->sp))) == 0;
  return !swapped;
}

typedef enum { SLIDE_AUTO, SLIDE_ALWAYS, SLIDE_NEVER } sliding_t;

static sliding_t sliding_of(edge_reader_t *reader, edge_t *edge) {
  const char *text = text_of(&reader->slide, edge);
  bool slides = false;
  if (is_blank(text) || is_word(text, "auto")) {
    return SLIDE_AUTO;
  }
  if (parse_bool(text, &slides)) {
    reject(&reader->slide, edge, "it is not one of auto, true, false");
    return SLIDE_AUTO;
  }
  return slides ? SLIDE_ALWAYS : SLIDE_NEVER;
}

/* Negative for `auto`. */
static double max_slide_of(edge_reader_t *reader, edge_t *edge) {
  static const char *const words[] = {"auto", "unlimited", "inf", "infinity", NULL};
  int word = find_word(text_of(&reader->max_slide, edge), words);
  return word < 0    ? number_of(&reader->max_slide, edge, -1, 0, AP_MAX_COORDINATE)
         : word == 0 ? -1
                     : INFINITY;
}

static double corner_radius_of(const edge_reader_t *reader, edge_t *edge, paint_t paint) {
  if (!reader->rounds_corners || paint.colours > 1 || paint.tapered || paint.fractions) {
    return 0;
  }
  if (text_of(&reader->radius, edge)[0]) {
    return ap_min(stock_number(&reader->radius, edge, 0), AP_MAX_COORDINATE);
  }
  return has_style(&reader->paints.stroke, edge, "rounded") ? ap_max(12, 8 * paint.pen) : 0;
}

/* The shapes of the edge's arrowheads. The route shows them, unless it is missing, merged with
 * another, or given without room for them; then the attributes say. */
static void find_arrow_flags(const source_t *source, edge_t *edge, uint32_t flags[AP_ENDS]) {
  const splines *route = ED_spl(edge);
  if (!route || Concentrate || source->reading.takes_positions) {
    arrow_flags(edge, &flags[AP_TAIL], &flags[AP_HEAD]);
  }
  for (size_t i = 0; route && i < GV_COUNT(route->size); i++) {
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      uint32_t drawn = arrow_flags_of(&route->list[i], end);
      flags[end] = drawn ? drawn : flags[end];
    }
  }
}

static bool read_arrowheads(edge_reader_t *reader, edge_t *edge, paint_t paint,
                            const uint32_t flags[AP_ENDS], ap_edge_def *def) {
  sliding_t sliding = sliding_of(reader, edge);
  def->keeps_ends = sliding == SLIDE_NEVER;
  def->max_slide = max_slide_of(reader, edge);
  def->at = number_of(&reader->at, edge, 1, 0, 1);
  bool stays_near = def->max_slide < 0 && def->at == 1;
  bool ok = true;
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_end_def *own = &def->ends[end];
    if (flags[end]) {
      glyph_key_t key = {flags[end], stock_number(&reader->size, edge, 1), paint.pen};
      ok = find_glyph(&reader->glyphs, GD_gvc(reader->source->graph), key, &reader->glyph_corners,
                      &own->glyph);
      /* The line must be broken under a hollow arrowhead, and tools that read only an edge's first
       * piece would lose the rest. So by default it stays at its end. */
      bool by_default = only_shows_direction(flags[end]) && own->group == 0 &&
                        !(stays_near && is_hollow(&paint, flags[end]));
      own->slides = can_paint_in_pieces(reader, edge, paint) &&
                    (sliding == SLIDE_AUTO ? by_default : sliding == SLIDE_ALWAYS);
    }
  }
  return ok;
}

/* Adds the strand as a curve, without the cubic under each arrowhead that has not slid. */
static bool add_curve(edge_reader_t *reader, const strand_t *strand) {
  if (!strand_controls(strand, &reader->chain) ||
      !AP_RESERVE(&reader->controls, reader->chain.count)) {
    return false;
  }
  ap_path chain = ap_path_of(&reader->chain);
  ap_curve curve = {0};
  size_t under[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    curve.tips[end] = ap_path_end(chain, end);
    curve.arrowed[end] = arrow_flags_of(strand->main, end) != 0;
    under[end] = curve.arrowed[end] && !strand_has_slid(strand, end) ? 3 : 0;
  }
  for (size_t i = under[AP_TAIL]; i + under[AP_HEAD] < chain.count; i++, curve.controls.count++) {
    reader->controls.items[reader->controls.count++] = chain.points[i];
  }
  return AP_PUSH(&reader->curves, curve) && AP_PUSH(&reader->strands, *strand);
}

static bool read_route(edge_reader_t *reader, const splines *route, paint_t paint,
                       ap_edge_def *def) {
  reader->controls.count = reader->curves.count = reader->strands.count = 0;
  size_t count = !route ? 0 : paint.tapered && route->size > 0 ? 1 : GV_COUNT(route->size);
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    strand_t strand = strand_of(route, i, paint.pen);
    ok = !strand.main || add_curve(reader, &strand);
  }
  for (size_t i = 0, first = 0; ok && i < reader->curves.count; i++) {
    reader->curves.items[i].controls.points = reader->controls.items + first;
    first += reader->curves.items[i].controls.count;
  }
  def->curves = reader->curves.items;
  def->curve_count = reader->curves.count;
  return ok;
}

/* The library has seated the arrowhead at its curve's tip, but an earlier run may have slid it. */
static void restore_arrow(edge_reader_t *reader, edge_t *edge, ap_arrow *arrow) {
  const ap_drawing *drawing = &reader->source->drawing;
  const ap_edge_detail *detail = &drawing->edges[arrow->edge];
  const strand_t *strand = &reader->strands.items[arrow->piece];
  int end = arrow->at_head ? AP_HEAD : AP_TAIL;
  joint_t joint = joint_of(strand, end);
  arrow->tip = from_gv(joint.tip);
  arrow->direction = ap_unit(ap_sub(arrow->tip, from_gv(joint.base)));
  arrow->offset = joint.tip_offset;
  arrow->movable &= can_cut(edge, strand->main);
  if (detail->corner_radius > 0 && arrow->offset > 0) { /* Rounded corners shorten the line. */
    arrow->offset = ap_offset_along(drawing->scene.edges[arrow->edge].pieces[arrow->piece], arrow);
  }
  /* It now prefers to stay where it is. That does not hold under a limit that the user gave, or
   * else each run could slide it by that limit again. */
  if (strand_has_slid(strand, end) && is_blank(text_of(&reader->at, edge)) &&
      (detail->stays_near || arrow->max_slide == INFINITY)) {
    arrow->at = AP_AT_CURRENT;
  }
}

/* With several colours, Graphviz draws only the arrowheads of the last piece. */
static void restore_arrows(edge_reader_t *reader, edge_t *edge, paint_t paint, size_t first) {
  ap_drawing *drawing = &reader->source->drawing;
  ap_scene *scene = &drawing->scene;
  size_t count = scene->arrow_count;
  scene->arrow_count = first;
  for (size_t i = first; i < count; i++) {
    ap_arrow arrow = scene->arrows[i];
    const splines *route = ED_spl(edge);
    bool drawn = paint.colours == 1 || paint.tapered ||
                 reader->strands.items[arrow.piece].main == &route->list[GV_COUNT(route->size) - 1];
    drawing->edges[arrow.edge].ends[arrow.at_head ? AP_HEAD : AP_TAIL].arrow =
        drawn ? scene->arrow_count : AP_NONE;
    if (drawn) {
      restore_arrow(reader, edge, &arrow);
      scene->arrows[scene->arrow_count++] = arrow;
    }
  }
}

static ap_status read_edge(edge_reader_t *reader, edge_t *edge) {
  source_t *source = reader->source;
  size_t number = source->drawing.scene.edge_count;
  size_t first_arrow = source->drawing.scene.arrow_count;
  uint32_t *flags = source->arrow_flags[number];
  paint_t paint = paint_of(&reader->paints, edge);
  source->edges[number] = edge;
  find_arrow_flags(source, edge, flags);
  ap_edge_def def = {.tail = node_number(source, agtail(edge)),
                     .head = node_number(source, aghead(edge)),
                     .pen = paint.pen + COLOUR_SPACING * (double)(paint.colours - 1),
                     .arrow_pen = paint.pen,
                     .corner_radius = corner_radius_of(reader, edge, paint),
                     .route_mode = route_mode_of(&reader->route, edge, reader->usual_route),
                     .visible = paint.has_line,
                     .bare_arrows = paint.has_arrows && (flags[AP_TAIL] || flags[AP_HEAD]),
                     .concentrated = reader->concentrated};
  bool ok = read_ends(&reader->ends, edge, flags, def.ends) &&
            read_arrowheads(reader, edge, paint, flags, &def) &&
            read_route(reader, ED_spl(edge), paint, &def);
  ap_status status = ok ? ap_add_edge(&source->drawing, &def, NULL) : AP_NO_MEMORY;
  if (status == AP_OK) {
    /* A lost route is a defect to count, and a stored one may be ours already. */
    source->drawing.edges[number].needs_route = false;
    restore_arrows(reader, edge, paint, first_arrow);
  }
  return status;
}

static edge_reader_t start_reading(source_t *source) {
  graph_t *graph = source->graph;
  edge_reader_t reader = {.source = source,
                          .paints = paint_attributes_of(graph),
                          .size = stock_attribute(graph, AGEDGE, "arrowsize"),
                          .aligned = stock_attribute(graph, AGEDGE, "labelaligned"),
                          .radius = stock_attribute(graph, AGEDGE, "radius"),
                          .rounds_corners = gv_rounds_corners(graph),
                          .ends = start_reading_ends(source),
                          .slide = attribute_of(graph, AGEDGE, "arrowplace_slide"),
                          .max_slide = attribute_of(graph, AGEDGE, "arrowplace_maxslide"),
                          .at = attribute_of(graph, AGEDGE, "arrowplace_at"),
                          .route = attribute_of(graph, AGEDGE, "arrowplace_route"),
                          .concentrated = mapbool(text_named(graph, "concentrate"))};
  attribute_t usual = attribute_of(graph, AGRAPH, "arrowplace_route");
  usual.quiet = true; /* read_settings warns of it */
  reader.usual_route = route_mode_of(&usual, graph, AP_ROUTE_AUTO);
  reader.slide.quiet = reader.max_slide.quiet = reader.at.quiet = reader.route.quiet =
      source->reading.quiet;
  return reader;
}

ap_status read_edges(source_t *source) {
  graph_t *graph = source->graph;
  edge_reader_t reader = start_reading(source);
  ap_arena *arena = &source->drawing.arena;
  source->edge_count = (size_t)agnedges(graph);
  source->edges = ap_arena_new(arena, source->edge_count, sizeof *source->edges);
  source->arrow_flags = ap_arena_new(arena, source->edge_count, sizeof *source->arrow_flags);
  ap_status status = source->edges && source->arrow_flags ? AP_OK : AP_NO_MEMORY;
  for (node_t *tail = agfstnode(graph); status == AP_OK && tail; tail = agnxtnode(graph, tail)) {
    for (edge_t *edge = agfstout(graph, tail); status == AP_OK && edge;
         edge = agnxtout(graph, edge)) {
      status = read_edge(&reader, edge);
    }
  }
  ap_arena_free(&reader.glyph_corners);
  free(reader.chain.items);
  free(reader.controls.items);
  free(reader.strands.items);
  free(reader.curves.items);
  return status == AP_OK && !read_layers(source) ? AP_NO_MEMORY : status;
}
