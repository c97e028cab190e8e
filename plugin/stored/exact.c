/* Each attribute is a list of doubles, with the 64 bits of each as 11 digits of base 64, from the
 * lowest up. */
#include "stored/exact.h"

#include "host/splines.h"
#include "options/attributes.h"
#include "stored/former.h"
#include "stored/numbers.h"

#include <string.h>

/* An object's points, in the order of visit_points. NAN comes before a hidden label. */
#define POINTS_NAME "_exact"
/* An edge's control points before it was cut for an arrowhead, which -Tplain shows. */
#define UNCUT_NAME "_uncut"
/* For each end of an edge, whether the engine has left it the name of its port, which shows in the
 * edge's title; and then the arrowheads of each piece. It is stored if the attributes say
 * otherwise.
 */
#define ENDS_NAME "_ends"

enum { DIGIT_BITS = 6, DIGITS = 11 };
static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

typedef struct {
  AP_LIST(char) text;
  bool is_needed; /* -Tdot loses something of the points so far */
  bool has_route; /* -Tdot writes the object's labels */
  bool out_of_memory;
} exact_writer_t;

static void put_number(exact_writer_t *writer, double number) {
  uint64_t bits = 0;
  memcpy(&bits, &number, sizeof bits);
  for (int i = 0; i < DIGITS; i++, bits >>= DIGIT_BITS) {
    writer->out_of_memory |= !AP_PUSH(&writer->text, digits[bits % (sizeof digits - 1)]);
  }
}

static bool take_number(const char **text, double *number) {
  uint64_t bits = 0;
  for (unsigned i = 0; i < DIGITS; i++) {
    const char *digit = (*text)[i] ? strchr(digits, (*text)[i]) : NULL;
    if (!digit) {
      return false;
    }
    bits |= (uint64_t)(digit - digits) << DIGIT_BITS * i;
  }
  memcpy(number, &bits, sizeof bits);
  *text += DIGITS;
  return true;
}

static bool take_point(const char **text, pointf *point) {
  return take_number(text, &point->x) && take_number(text, &point->y);
}

static void put_point(void *context, pointf *point, bool *is_shown) {
  exact_writer_t *writer = context;
  bool is_hidden = is_shown && !*is_shown;
  if (is_hidden) {
    put_number(writer, NAN);
  }
  put_number(writer, point->x);
  put_number(writer, point->y);
  writer->is_needed |= is_hidden || !writer->has_route || Y_invert ||
                       as_written(point->x) != point->x || as_written(point->y) != point->y;
}

static void attach_text(exact_writer_t *writer, void *object, const char *name) {
  writer->out_of_memory |= !AP_PUSH(&writer->text, '\0');
  set_attribute(object, name,
                writer->is_needed && !writer->out_of_memory ? writer->text.items : "");
  writer->text.count = 0;
  writer->is_needed = false;
}

static void attach_points(exact_writer_t *writer, void *object, bool is_routed) {
  writer->has_route = is_routed;
  visit_points(object, put_point, writer);
  attach_text(writer, object, POINTS_NAME);
}

static void attach_boxes(exact_writer_t *writer, graph_t *graph) {
  attach_points(writer, graph, true);
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    attach_boxes(writer, GD_clust(graph)[i]);
  }
}

static void attach_stretch(exact_writer_t *writer, node_t *node) {
  const double own[] = {ND_lw(node), ND_rw(node), ND_ht(node)};
  gv_nodesize(node, false);
  writer->is_needed = ND_lw(node) != own[0] || ND_rw(node) != own[1] || ND_ht(node) != own[2];
  ND_lw(node) = own[0];
  ND_rw(node) = own[1];
  ND_ht(node) = own[2];
  for (size_t i = 0; i < sizeof own / sizeof *own; i++) {
    put_number(writer, own[i]);
  }
  attach_text(writer, node, STRETCH_NAME);
}

static port *port_of(edge_t *edge, int end) {
  return end == AP_HEAD ? &ED_head_port(edge) : &ED_tail_port(edge);
}

static void attach_ends(exact_writer_t *writer, edge_t *edge) {
  uint32_t usual[AP_ENDS];
  arrow_flags(edge, &usual[AP_TAIL], &usual[AP_HEAD]);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    put_number(writer, port_of(edge, end)->name != NULL);
    writer->is_needed |=
        !port_of(edge, end)->name && text_named(edge, end == AP_HEAD ? "headport" : "tailport")[0];
  }
  for (size_t i = 0; has_route(edge) && i < AP_ENDS * GV_COUNT(ED_spl(edge)->size); i++) {
    uint32_t flags = arrow_flags_of(&ED_spl(edge)->list[i / AP_ENDS], (int)(i % AP_ENDS));
    put_number(writer, flags);
    writer->is_needed |= flags && flags != usual[i % AP_ENDS];
  }
  attach_text(writer, edge, ENDS_NAME);
}

static void attach_uncut(exact_writer_t *writer, route_change_t change) {
  for (size_t i = 0; i < GV_COUNT(change.other->size); i++) {
    for (size_t k = 0; k < GV_COUNT(change.other->list[i].size); k++) {
      put_point(writer, &change.other->list[i].list[k], NULL);
    }
  }
  writer->is_needed = true;
  attach_text(writer, change.edge, UNCUT_NAME);
}

bool attach_exact_values(run_t *run) {
  graph_t *graph = run->graph;
  exact_writer_t writer = {0};
  attach_boxes(&writer, graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    attach_points(&writer, node, true);
    attach_stretch(&writer, node);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      attach_points(&writer, edge, has_route(edge));
      attach_ends(&writer, edge);
    }
  }
  for (size_t i = 0; i < run->routes.count; i++) {
    attach_uncut(&writer, run->routes.items[i]);
  }
  free(writer.text.items);
  return !writer.out_of_memory;
}

typedef struct {
  const char *text;
  double slack;      /* points by which -y may have added to the rounding */
  bool takes_labels; /* Labels are shown or hidden as they were, and placed if -Tdot could not. */
  bool has_route;
} exact_reader_t;

static bool is_near(const exact_reader_t *reader, double exact, double rounded) {
  return fabs(exact - rounded) <= 1e-4 * fabs(exact) + reader->slack;
}

static void restore_point(void *context, pointf *point, bool *is_shown) {
  exact_reader_t *reader = context;
  const char *after = reader->text;
  double first = 0;
  bool is_hidden = take_number(&after, &first) && isnan(first);
  reader->text = is_hidden ? after : reader->text;
  pointf exact;
  if (!take_point(&reader->text, &exact) || !isfinite(exact.x + exact.y)) {
    return;
  }
  bool is_taken = is_shown && reader->takes_labels;
  if ((is_taken && (is_hidden || !reader->has_route)) ||
      (is_near(reader, exact.x, point->x) && is_near(reader, exact.y, point->y))) {
    *point = exact;
  }
  if (is_taken) {
    *is_shown = !is_hidden;
  }
}

static void restore_points(exact_reader_t reader, void *object, void *former) {
  reader.text = former ? text_named(former, POINTS_NAME) : "";
  if (reader.text[0]) {
    visit_points(object, restore_point, &reader);
  }
}

static void restore_boxes(const kept_t *kept, exact_reader_t reader, graph_t *graph) {
  restore_points(reader, graph, former_subgraph(kept, graph));
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    restore_boxes(kept, reader, GD_clust(graph)[i]);
  }
}

static bool has_any(const kept_t *kept, int kind, const char *name) {
  return attribute_of(kept->former, kind, name).symbol != NULL;
}

static void restore_all_points(const kept_t *kept, bool takes_labels) {
  graph_t *graph = kept->graph;
  if (!has_any(kept, AGRAPH, POINTS_NAME) && !has_any(kept, AGNODE, POINTS_NAME) &&
      !has_any(kept, AGEDGE, POINTS_NAME)) {
    return;
  }
  exact_reader_t reader = {NULL, kept->mirrored ? 2e-4 * fabs(kept->mirror) : 0, takes_labels,
                           true};
  restore_boxes(kept, reader, graph);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    reader.has_route = true;
    restore_points(reader, node, kept_node(kept, node)->former);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      reader.has_route = has_route(edge);
      restore_points(reader, edge, kept_edge(kept, edge)->former);
    }
  }
}

void restore_exact_points(const kept_t *kept) {
  restore_all_points(kept, false);
}

static void restore_stretch(node_t *node, const char *text) {
  pointf sides;
  double height = 0;
  if (take_point(&text, &sides) && take_number(&text, &height) &&
      isfinite(sides.x + sides.y + height)) {
    ND_lw(node) = sides.x;
    ND_rw(node) = sides.y;
    ND_ht(node) = height;
  }
}

static bool are_flags(double number) {
  return number >= 0 && number <= UINT32_MAX;
}

static void restore_ends(edge_t *edge, const char *text) {
  pointf pair;
  if (!take_point(&text, &pair)) {
    return;
  }
  port_of(edge, AP_TAIL)->name = pair.x != 0 ? port_of(edge, AP_TAIL)->name : NULL;
  port_of(edge, AP_HEAD)->name = pair.y != 0 ? port_of(edge, AP_HEAD)->name : NULL;
  for (size_t i = 0; ED_spl(edge) && i < GV_COUNT(ED_spl(edge)->size) && take_point(&text, &pair) &&
                     are_flags(pair.x) && are_flags(pair.y);
       i++) {
    bezier *piece = &ED_spl(edge)->list[i];
    GV_SET(piece->sflag, piece->sflag ? (uint32_t)pair.x : 0);
    GV_SET(piece->eflag, piece->eflag ? (uint32_t)pair.y : 0);
  }
}

/* Without it, -Tplain joins the pieces of the cut route. */
static void restore_uncut(run_t *run, edge_t *edge, const char *text) {
  ap_points controls = {0};
  bool ok = ED_spl(edge) != NULL;
  for (pointf point; ok && take_point(&text, &point);) {
    ok = isfinite(point.x + point.y) && AP_PUSH(&controls, from_gv(point));
  }
  splines *whole = ok && controls.count > 0 ? new_splines(1) : NULL;
  if (whole && !(add_chain(whole, ap_path_of(&controls)) &&
                 AP_PUSH(&run->routes, (route_change_t){edge, whole}))) {
    free_splines(whole);
  }
  free(controls.items);
}

void restore_exact_details(run_t *run) {
  const kept_t *kept = &run->kept_layout;
  graph_t *graph = run->graph;
  attribute_t stretch = stock_attribute(kept->former, AGNODE, STRETCH_NAME);
  attribute_t uncut = stock_attribute(kept->former, AGEDGE, UNCUT_NAME);
  attribute_t ends = stock_attribute(kept->former, AGEDGE, ENDS_NAME);
  restore_all_points(kept, true);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    restore_stretch(node, text_of(&stretch, kept_node(kept, node)->former));
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      restore_ends(edge, text_of(&ends, kept_edge(kept, edge)->former));
      restore_uncut(run, edge, text_of(&uncut, kept_edge(kept, edge)->former));
    }
  }
}
