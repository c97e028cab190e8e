#include "stored/routes.h"

#include "geometry/curve.h"
#include "host/message.h"
#include "host/splines.h"
#include "options/attributes.h"
#include "stored/changes.h"
#include "stored/former.h"

#include <string.h>

#define SPACES " \t\r\n"

typedef struct {
  const kept_t *kept;
  ap_points points; /* of all pieces of one edge, one after another */
  AP_LIST(ap_curve) pieces;
  bool out_of_memory;
  bool warned;
} route_reader_t;

/* Reads "x,y" after a prefix, and moves past it. */
static bool read_point(const char **text, const char *prefix, ap_point *point) {
  const char *start = *text + strspn(*text, SPACES);
  if (strncmp(start, prefix, strlen(prefix)) != 0) {
    return false;
  }
  start += strlen(prefix);
  char *end = NULL;
  point->x = strtod(start, &end);
  if (end == start || *end != ',') {
    return false;
  }
  start = end + 1;
  point->y = strtod(start, &end);
  *text = end == start ? *text : end;
  return end != start;
}

/* Reads one piece: "s,x,y" and "e,x,y" if it has arrowheads, then its control points. */
static bool read_piece(route_reader_t *reader, edge_t *former, const char **text) {
  ap_curve piece = {0};
  piece.arrowed[AP_TAIL] = read_point(text, "s,", &piece.tips[AP_TAIL]);
  piece.arrowed[AP_HEAD] = read_point(text, "e,", &piece.tips[AP_HEAD]);
  piece.arrowed[AP_TAIL] = piece.arrowed[AP_TAIL] || read_point(text, "s,", &piece.tips[AP_TAIL]);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    piece.tips[end] = upright(reader->kept, former, piece.tips[end]);
  }
  for (ap_point point; read_point(text, "", &point); piece.controls.count++) {
    reader->out_of_memory |= !AP_PUSH(&reader->points, upright(reader->kept, former, point));
  }
  *text += strspn(*text, SPACES);
  reader->out_of_memory |= !AP_PUSH(&reader->pieces, piece);
  /* Graphviz itself can draw a piece of one point. */
  return (piece.controls.count >= 4 || reader->kept->is_same_source) &&
         piece.controls.count % 3 == 1 && !reader->out_of_memory;
}

static bool read_pieces(route_reader_t *reader, edge_t *former) {
  const char *text = text_named(former, "pos");
  reader->points.count = reader->pieces.count = 0;
  bool ok = read_piece(reader, former, &text);
  while (ok && *text == ';') {
    text++;
    ok = read_piece(reader, former, &text);
  }
  const ap_point *next = reader->points.items;
  for (size_t i = 0; ok && i < reader->pieces.count; i++) {
    reader->pieces.items[i].controls.points = next;
    next += reader->pieces.items[i].controls.count;
  }
  return ok && !*text;
}

static bool had_route(const kept_t *kept, edge_t *edge) {
  return route_holds(kept, edge) && text_named(kept_edge(kept, edge)->former, "pos")[0];
}

/* With `concentrate`, an edge that was merged into a parallel one has no route, and needs none. */
static bool may_be_merged(const kept_t *kept, edge_t *edge) {
  return Concentrate && route_holds(kept, edge) && !had_route(kept, edge) &&
         (has_earlier_file(kept) || (!ED_label(edge) && !ED_xlabel(edge)));
}

/* The first other edge between the same nodes that passes the test. */
static edge_t *find_parallel_edge(const kept_t *kept, edge_t *edge, bool opposite_only,
                                  bool (*test)(const kept_t *, edge_t *)) {
  graph_t *graph = kept->graph;
  node_t *tail = agtail(edge);
  for (edge_t *other = agfstedge(graph, tail); other; other = agnxtedge(graph, other, tail)) {
    if (other->node == aghead(edge) && !(opposite_only && agtail(other) == tail) &&
        test(kept, AGMKOUT(other))) {
      return AGMKOUT(other);
    }
  }
  return NULL;
}

/* An edge also shows the arrowheads of an opposite one that was merged into it. */
static void find_arrowheads(const kept_t *kept, edge_t *edge, uint32_t flags[AP_ENDS]) {
  edge_t *merged = Concentrate ? find_parallel_edge(kept, edge, true, may_be_merged) : NULL;
  uint32_t more[AP_ENDS] = {0, 0};
  arrow_flags(edge, &flags[AP_TAIL], &flags[AP_HEAD]);
  if (merged) {
    arrow_flags(merged, &more[AP_HEAD], &more[AP_TAIL]);
  }
  flags[AP_TAIL] |= more[AP_TAIL];
  flags[AP_HEAD] |= more[AP_HEAD];
}

/* False if the former route is malformed, or leaves room for an arrowhead that is gone. */
static bool restore_route(route_reader_t *reader, edge_t *edge) {
  edge_t *former = kept_edge(reader->kept, edge)->former;
  if (!read_pieces(reader, former)) {
    if (!reader->warned && !reader->out_of_memory) {
      warn_about(edge,
                 former == edge ? "pos=%s is ignored: it is not 3n + 1 points"
                                : "its stored route is damaged: pos=%s is not 3n + 1 points",
                 quoted(text_named(former, "pos")).text);
    }
    reader->warned = true;
    return false;
  }
  uint32_t flags[AP_ENDS];
  find_arrowheads(reader->kept, edge, flags);
  for (int end = AP_TAIL; reader->kept->is_same_source && end < AP_ENDS; end++) {
    /* dot draws some edges backward, and gives some the arrowhead of one that it has merged. */
    flags[end] = flags[end] ? flags[end] : flags[!end] ? flags[!end] : GV_ARROW_NORMAL;
  }
  for (size_t i = 0; former != edge && i < reader->pieces.count; i++) {
    const bool *arrowed = reader->pieces.items[i].arrowed;
    if ((arrowed[AP_TAIL] && !flags[AP_TAIL]) || (arrowed[AP_HEAD] && !flags[AP_HEAD])) {
      return false;
    }
  }
  ED_spl(edge) = splines_of(reader->pieces.items, reader->pieces.count, flags);
  reader->out_of_memory |= !ED_spl(edge);
  return true;
}

/* The reader learns the arrowheads from this line, which the router then replaces. */
static bool draw_straight(edge_t *edge) {
  uint32_t flags[AP_ENDS];
  arrow_flags(edge, &flags[AP_TAIL], &flags[AP_HEAD]);
  ap_point tail = from_gv(ND_coord(agtail(edge)));
  ap_point head = from_gv(ND_coord(aghead(edge)));
  const ap_point controls[4] = {ap_lerp(tail, head, 0.2), ap_lerp(tail, head, 0.4),
                                ap_lerp(tail, head, 0.6), ap_lerp(tail, head, 0.8)};
  const ap_curve line = {{controls, 4}, {tail, head}, {true, true}};
  ED_spl(edge) = splines_of(&line, 1, flags);
  return ED_spl(edge) != NULL;
}

static bool has_restored_route(const kept_t *kept, edge_t *edge) {
  return ED_spl(edge) && !kept_edge(kept, edge)->stale;
}

bool restore_routes(const kept_t *kept) {
  graph_t *graph = kept->graph;
  route_reader_t reader = {.kept = kept};
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      kept_edge(kept, edge)->stale = !had_route(kept, edge) || !restore_route(&reader, edge);
    }
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      bool *stale = &kept_edge(kept, edge)->stale;
      *stale =
          *stale && gv_routing(graph) != AP_NO_ROUTES &&
          !(may_be_merged(kept, edge) && find_parallel_edge(kept, edge, false, has_restored_route));
      reader.out_of_memory |= *stale && !draw_straight(edge);
    }
  }
  free(reader.points.items);
  free(reader.pieces.items);
  return !reader.out_of_memory;
}
