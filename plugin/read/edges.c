#include "read/edges.h"

#include "geometry/corners.h"
#include "host/glyph.h"
#include "host/splines.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/ends.h"
#include "read/paint.h"

/* Graphviz sets parallel colours this many points apart. */
#define COLOUR_SPACING 2.0

typedef struct {
  source_t *source;
  paint_attributes_t paints;
  attribute_t size, aligned, radius;
  bool rounds_corners;
  attribute_t slide, max_slide, at;
  end_reader_t ends;
  glyph_cache_t glyphs;
  ap_points controls, line; /* scratch */
  AP_LIST(ap_arrow) arrows;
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

/* Sets how far the edge's arrowheads may slide, and from where. */
static void read_range(edge_reader_t *reader, edge_t *edge, ap_edge_detail *detail) {
  static const char *const words[] = {"auto", "unlimited", "inf", "infinity", NULL};
  const double automatic = -1;
  int word = find_word(text_of(&reader->max_slide, edge), words);
  double most = word < 0    ? number_of(&reader->max_slide, edge, automatic, 0, AP_MAX_COORDINATE)
                : word == 0 ? automatic
                            : INFINITY;
  detail->at = number_of(&reader->at, edge, 1, 0, 1);
  /* A user who asks for an arrowhead mid-edge does not want it held near its node. */
  detail->stays_near = most == automatic && detail->at == 1;
  detail->max_slide = detail->stays_near ? AP_NEAR_SLIDE : most == automatic ? INFINITY : most;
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

static bool read_detail(edge_reader_t *reader, size_t number, paint_t paint) {
  source_t *source = reader->source;
  edge_t *edge = source->edges[number];
  ap_edge_detail *detail = &source->drawing.edges[number];
  sliding_t sliding = sliding_of(reader, edge);
  *detail = (ap_edge_detail){.arrow_pen = paint.pen,
                             .corner_radius = corner_radius_of(reader, edge, paint),
                             .layers = AP_ALL_LAYERS,
                             .visible = paint.has_line,
                             .keeps_ends = sliding == SLIDE_NEVER};
  read_range(reader, edge, detail);
  find_arrow_flags(source, edge, source->arrow_flags[number]);
  bool ok = read_ends(&reader->ends, number);
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    ap_edge_end *own = &detail->ends[end];
    uint32_t flags = source->arrow_flags[number][end];
    if (flags) {
      glyph_key_t key = {flags, stock_number(&reader->size, edge, 1), paint.pen};
      ok = find_glyph(&reader->glyphs, GD_gvc(source->graph), key, &source->drawing.arena,
                      &own->glyph);
      /* The line must be broken under a hollow arrowhead, and tools that read only an edge's first
       * piece would lose the rest. So by default it stays at its end. */
      bool by_default = only_shows_direction(flags) && own->group == 0 &&
                        !(detail->stays_near && is_hollow(&paint, flags));
      own->slides = can_paint_in_pieces(reader, edge, paint) &&
                    (sliding == SLIDE_AUTO ? by_default : sliding == SLIDE_ALWAYS);
    }
  }
  return ok;
}

static bool read_arrow(edge_reader_t *reader, size_t number, const strand_t *strand, int end) {
  source_t *source = reader->source;
  edge_t *edge = source->edges[number];
  ap_edge_detail *detail = &source->drawing.edges[number];
  joint_t joint = joint_of(strand, end);
  ap_arrow arrow = {.edge = number,
                    .piece = detail->curve_count - 1,
                    .at_head = end == AP_HEAD,
                    .glyph = detail->ends[end].glyph,
                    .pen = detail->arrow_pen,
                    .tip = from_gv(joint.tip),
                    .direction = ap_unit(ap_sub(from_gv(joint.tip), from_gv(joint.base))),
                    .offset = joint.tip_offset,
                    .movable = detail->ends[end].slides && can_cut(edge, strand->main),
                    .at = detail->at,
                    .max_slide = detail->max_slide};
  if (detail->corner_radius > 0 && arrow.offset > 0) { /* Rounded corners shorten the line. */
    arrow.offset = ap_offset_along(source->drawing.scene.edges[number].pieces[arrow.piece], &arrow);
  }
  /* An arrowhead that an earlier run slid now prefers to stay where it is. That does not hold under
   * a limit that the user gave, or else each run could slide it by that limit again. */
  if (strand_has_slid(strand, end) && is_blank(text_of(&reader->at, edge)) &&
      (detail->stays_near || arrow.max_slide == INFINITY)) {
    arrow.at = AP_AT_CURRENT;
  }
  detail->ends[end].arrow = reader->arrows.count;
  return AP_PUSH(&reader->arrows, arrow);
}

/* Stores the chain as a curve, without the cubic under each arrowhead that has not slid. */
static bool keep_curve(ap_arena *arena, const strand_t *strand, ap_path chain, ap_curve *curve) {
  size_t under[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    curve->tips[end] = ap_path_end(chain, end);
    curve->arrowed[end] = arrow_flags_of(strand->main, end) != 0;
    under[end] = curve->arrowed[end] && !strand_has_slid(strand, end) ? 3 : 0;
  }
  return ap_arena_keep_path(arena, chain.points + under[AP_TAIL],
                            chain.count - under[AP_TAIL] - under[AP_HEAD], &curve->controls);
}

static bool read_route(edge_reader_t *reader, size_t number, paint_t paint) {
  ap_drawing *drawing = &reader->source->drawing;
  ap_edge *read = &drawing->scene.edges[number];
  ap_edge_detail *detail = &drawing->edges[number];
  const splines *route = ED_spl(reader->source->edges[number]);
  size_t count = paint.tapered && route->size > 0 ? 1 : GV_COUNT(route->size);
  ap_path *pieces = ap_arena_new(&drawing->arena, count, sizeof *pieces);
  ap_curve *curves = ap_arena_new(&drawing->arena, count, sizeof *curves);
  read->pieces = pieces;
  detail->curves = curves;
  const uint32_t *flags = reader->source->arrow_flags[number];
  bool drawn = paint.has_line || (paint.has_arrows && (flags[AP_TAIL] || flags[AP_HEAD]));
  bool ok = pieces && curves;
  for (size_t i = 0; ok && i < count; i++) {
    strand_t strand = strand_of(route, i, paint.pen);
    if (!strand.main) {
      continue;
    }
    ok = strand_controls(&strand, &reader->controls) &&
         keep_curve(&drawing->arena, &strand, ap_path_of(&reader->controls),
                    &curves[detail->curve_count++]);
    if (!ok || !drawn) {
      continue;
    }
    ok = ap_flatten_chain(ap_path_of(&reader->controls), &reader->line) &&
         ap_round_corners(&reader->line, detail->corner_radius) &&
         ap_arena_keep_path(&drawing->arena, reader->line.items, reader->line.count,
                            &pieces[read->piece_count++]);
    for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
      if (arrow_flags_of(strand.main, end) && detail->ends[end].glyph.count > 0 &&
          (paint.colours == 1 || i + 1 == count)) {
        ok = read_arrow(reader, number, &strand, end);
      }
    }
  }
  return ok;
}

static bool read_edge(edge_reader_t *reader, edge_t *edge) {
  source_t *source = reader->source;
  size_t number = source->drawing.scene.edge_count++;
  paint_t paint = paint_of(&reader->paints, edge);
  source->edges[number] = edge;
  source->drawing.scene.edges[number] =
      (ap_edge){.tail = node_number(source, agtail(edge)),
                .head = node_number(source, aghead(edge)),
                .pen = paint.pen + COLOUR_SPACING * (double)(paint.colours - 1)};
  return read_detail(reader, number, paint) && (!ED_spl(edge) || read_route(reader, number, paint));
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
                          .at = attribute_of(graph, AGEDGE, "arrowplace_at")};
  reader.slide.quiet = reader.max_slide.quiet = reader.at.quiet = source->reading.quiet;
  return reader;
}

bool read_edges(source_t *source) {
  graph_t *graph = source->graph;
  ap_scene *scene = &source->drawing.scene;
  edge_reader_t reader = start_reading(source);
  ap_arena *arena = &source->drawing.arena;
  size_t count = source->edge_count = source->drawing.edge_capacity = (size_t)agnedges(graph);
  scene->edges = ap_arena_new(arena, count, sizeof *scene->edges);
  source->drawing.edges = ap_arena_new(arena, count, sizeof(ap_edge_detail));
  source->edges = ap_arena_new(arena, count, sizeof *source->edges);
  source->arrow_flags = ap_arena_new(arena, count, sizeof *source->arrow_flags);
  bool ok = scene->edges && source->drawing.edges && source->edges && source->arrow_flags;
  for (size_t tail = 0; ok && tail < scene->node_count; tail++) {
    for (edge_t *edge = agfstout(graph, source->nodes[tail]); ok && edge;
         edge = agnxtout(graph, edge)) {
      ok = read_edge(&reader, edge);
    }
  }
  scene->arrows = ok ? ap_arena_new(arena, reader.arrows.count, sizeof(ap_arrow)) : NULL;
  for (size_t i = 0; scene->arrows && i < reader.arrows.count; i++) {
    scene->arrows[scene->arrow_count++] = reader.arrows.items[i];
  }
  free(reader.controls.items);
  free(reader.line.items);
  free(reader.arrows.items);
  return scene->arrows != NULL;
}
