/* Reads edges and their arrowheads into the scene, and writes moved arrowheads back. */
#include "core/overlap.h"
#include "host/glyph.h"
#include "host/splines.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/source.h"

#include <string.h>

/* Graphviz sets parallel colours this many points apart. */
#define COLOUR_SPACING 2.0

typedef struct {
  source_t *drawing;
  stroke_attributes_t stroke;
  attribute_t colour, fill, size, aligned, merged[2];
  attribute_t slide, max_slide, at;
  glyph_cache_t glyphs;
  ap_points controls, line; /* scratch */
  AP_LIST(ap_arrow) arrows;
} edge_reader_t;

/* How Graphviz paints an edge. */
typedef struct {
  double pen;
  size_t colours;
  bool tapered;   /* it draws the first piece only */
  bool fractions; /* colours share the length, and start afresh on each piece */
} paint_t;

static paint_t paint_of(const edge_reader_t *reader, edge_t *edge) {
  const char *colour = text_of(&reader->colour, edge);
  paint_t found = {.pen = pen_of(&reader->stroke, edge), .colours = 1};
  for (const char *colon = strchr(colour, ':'); colon; colon = strchr(colon + 1, ':')) {
    found.colours++;
  }
  found.fractions = found.colours > 1 && strchr(colour, ';');
  found.tapered = !found.fractions && has_style(&reader->stroke, edge, "tapered");
  found.colours = found.fractions || found.tapered ? 1 : found.colours;
  return found;
}

static bool is_drawn(const edge_reader_t *reader, edge_t *edge) {
  static const char *const clear[] = {"transparent", "none", "invis", NULL};
  return ED_spl(edge) && !is_invisible(&reader->stroke, edge) &&
         (find_word(text_of(&reader->colour, edge), clear) < 0 || text_of(&reader->fill, edge)[0]);
}

/* Whether the edge still looks right when cut, with this piece last. */
static bool can_cut(const edge_reader_t *reader, edge_t *edge, paint_t paint, const bezier *piece) {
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
  return !swapped && !paint.tapered && !paint.fractions &&
         !(ED_label(edge) && mapbool(text_of(&reader->aligned, edge)));
}

static bool wants_to_slide(edge_reader_t *reader, edge_t *edge, int end, uint32_t flags) {
  const char *text = text_of(&reader->slide, edge);
  bool slides = only_shows_direction(flags) && !text_of(&reader->merged[end], edge)[0];
  if (!is_blank(text) && !is_word(text, "auto") && parse_bool(text, &slides)) {
    reject(&reader->slide, edge, "it is not one of auto, true, false");
  }
  return slides;
}

static double max_slide_of(edge_reader_t *reader, edge_t *edge) {
  static const char *const unlimited[] = {"unlimited", "inf", "infinity", NULL};
  return find_word(text_of(&reader->max_slide, edge), unlimited) >= 0
             ? INFINITY
             : number_of(&reader->max_slide, edge, INFINITY, 0, AP_MAX_COORDINATE);
}

static bool read_arrow(edge_reader_t *reader, const strand_t *strand, int end, paint_t paint) {
  source_t *drawing = reader->drawing;
  size_t number = drawing->scene.edge_count - 1;
  edge_t *edge = drawing->edges[number];
  glyph_key_t key = {arrow_flags_of(strand->main, end), stock_number(&reader->size, edge, 1),
                     paint.pen};
  joint_t joint = joint_of(strand, end);
  ap_arrow arrow = {
      .edge = number,
      .piece = drawing->scene.edges[number].piece_count - 1,
      .at_head = end == HEAD,
      .pen = paint.pen,
      .tip = from_gv(joint.tip),
      .direction = ap_unit(ap_sub(from_gv(joint.tip), from_gv(joint.base))),
      .offset = joint.tip_offset,
      .movable = wants_to_slide(reader, edge, end, key.flags) &&
                 can_cut(reader, edge, paint, strand->main),
      /* One that an earlier run moved stays there unless it has reason to move again. */
      .at = number_of(&reader->at, edge, strand->beyond[end] ? AP_AT_CURRENT : 1, 0, 1),
      .max_slide = max_slide_of(reader, edge)};
  if (arrow.at == AP_AT_CURRENT && arrow.max_slide < INFINITY) {
    arrow.at = 1; /* else each run could add another slide of that length */
  }
  return find_glyph(&reader->glyphs, GD_gvc(drawing->graph), key, &drawing->arena, &arrow.glyph) &&
         (arrow.glyph.count == 0 || AP_PUSH(&reader->arrows, arrow));
}

static bool read_route(edge_reader_t *reader, edge_t *edge, ap_edge *read) {
  arena_t *arena = &reader->drawing->arena;
  const splines *route = ED_spl(edge);
  paint_t paint = paint_of(reader, edge);
  size_t count = paint.tapered && route->size > 0 ? 1 : GV_COUNT(route->size);
  ap_path *pieces = arena_new(arena, count, sizeof *pieces);
  read->pieces = pieces;
  read->pen = paint.pen + COLOUR_SPACING * (double)(paint.colours - 1);
  bool ok = pieces != NULL;
  for (size_t i = 0; ok && i < count; i++) {
    strand_t strand = strand_of(route, i, paint.pen);
    if (!strand.main) {
      continue;
    }
    ok = strand_controls(&strand, &reader->controls) &&
         flatten_chain(&reader->controls, &reader->line) &&
         arena_keep_path(arena, reader->line.items, reader->line.count,
                         &pieces[read->piece_count++]);
    for (int end = TAIL; ok && end <= HEAD; end++) {
      if (arrow_flags_of(strand.main, end) && (paint.colours == 1 || i + 1 == count)) {
        ok = read_arrow(reader, &strand, end, paint);
      }
    }
  }
  return ok;
}

static edge_reader_t start_reading(source_t *drawing) {
  graph_t *graph = drawing->graph;
  edge_reader_t reader = {.drawing = drawing,
                          .stroke = stroke_attributes_of(graph, AGEDGE),
                          .colour = stock_attribute(graph, AGEDGE, "color"),
                          .fill = stock_attribute(graph, AGEDGE, "fillcolor"),
                          .size = stock_attribute(graph, AGEDGE, "arrowsize"),
                          .aligned = stock_attribute(graph, AGEDGE, "labelaligned"),
                          .merged = {stock_attribute(graph, AGEDGE, "sametail"),
                                     stock_attribute(graph, AGEDGE, "samehead")},
                          .slide = attribute_of(graph, AGEDGE, "arrowplace_slide"),
                          .max_slide = attribute_of(graph, AGEDGE, "arrowplace_maxslide"),
                          .at = attribute_of(graph, AGEDGE, "arrowplace_at")};
  reader.slide.quiet = reader.max_slide.quiet = reader.at.quiet = drawing->quiet;
  return reader;
}

bool read_edges(source_t *drawing) {
  graph_t *graph = drawing->graph;
  ap_scene *scene = &drawing->scene;
  edge_reader_t reader = start_reading(drawing);
  /* Each node may have a leader line besides. */
  size_t room = (size_t)agnedges(graph) + scene->node_count;
  scene->edges = arena_new(&drawing->arena, room, sizeof *scene->edges);
  drawing->edges = arena_new(&drawing->arena, room, sizeof *drawing->edges);
  bool ok = scene->edges && drawing->edges;
  for (size_t tail = 0; ok && tail < scene->node_count; tail++) {
    for (edge_t *edge = agfstout(graph, drawing->nodes[tail]); ok && edge;
         edge = agnxtout(graph, edge)) {
      size_t number = scene->edge_count++;
      drawing->edges[number] = edge;
      scene->edges[number] = (ap_edge){.tail = tail, .head = node_number(drawing, aghead(edge))};
      ok = !is_drawn(&reader, edge) || read_route(&reader, edge, &scene->edges[number]);
    }
  }
  scene->arrows = ok ? arena_new(&drawing->arena, reader.arrows.count, sizeof(ap_arrow)) : NULL;
  for (size_t i = 0; scene->arrows && i < reader.arrows.count; i++) {
    scene->arrows[scene->arrow_count++] = reader.arrows.items[i];
  }
  free(reader.controls.items);
  free(reader.line.items);
  free(reader.arrows.items);
  return scene->arrows != NULL;
}

bool add_leader_to_scene(source_t *drawing, ap_path line) {
  ap_path *piece = arena_new(&drawing->arena, 1, sizeof *piece);
  if (!piece || !arena_keep_path(&drawing->arena, line.points, line.count, piece)) {
    return false;
  }
  drawing->scene.edges[drawing->scene.edge_count++] = (ap_edge){AP_NONE, AP_NONE, piece, 1, 1};
  return true;
}

static joint_t joint_for(const ap_arrow *arrow) {
  double reach =
      ap_max(-ap_lowest(arrow->glyph.points, arrow->glyph.count, (ap_point){1, 0}), 0.01);
  double inset = ap_max(ap_lowest(arrow->glyph.points, arrow->glyph.count, (ap_point){-1, 0}), 0);
  return (joint_t){.tip = to_gv(arrow->tip),
                   .base = to_gv(ap_sub(arrow->tip, ap_scale(arrow->direction, reach))),
                   .tip_offset = arrow->offset,
                   .base_offset = arrow->offset + reach,
                   .apex_offset = arrow->offset > 0 ? arrow->offset + inset : 0};
}

/* Cuts the route for `count` arrowheads, which share the one piece that has any. */
static splines *cut_for(const splines *route, const ap_arrow *arrows, size_t count) {
  size_t index = 0;
  while (!route->list[index].sflag && !route->list[index].eflag) {
    index++;
  }
  strand_t strand = strand_of(route, index, arrows[0].pen);
  joint_t joints[2] = {joint_of(&strand, TAIL), joint_of(&strand, HEAD)};
  for (size_t i = 0; i < count; i++) {
    if (arrows[i].moved) {
      joints[arrows[i].at_head ? HEAD : TAIL] = joint_for(&arrows[i]);
    }
  }
  return cut_route(route, &strand, joints);
}

bool write_arrows(const source_t *drawing, run_t *run) {
  const ap_scene *scene = &drawing->scene;
  bool ok = true;
  for (size_t first = 0, end = 0; ok && first < scene->arrow_count; first = end) {
    bool moved = false;
    for (; end < scene->arrow_count && scene->arrows[end].edge == scene->arrows[first].edge;
         end++) {
      moved |= scene->arrows[end].moved;
    }
    if (moved) {
      edge_t *edge = drawing->edges[scene->arrows[first].edge];
      splines *cut = cut_for(ED_spl(edge), &scene->arrows[first], end - first);
      ok = cut && AP_PUSH(&run->routes, (route_change_t){edge, cut});
      free_splines(ok ? NULL : cut);
    }
  }
  while (!ok && run->routes.count > 0) {
    free_splines(run->routes.items[--run->routes.count].other);
  }
  swap_routes(run);
  return ok;
}
