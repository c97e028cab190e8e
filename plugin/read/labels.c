#include "read/labels.h"

#include "check/labels/owners.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/hash.h"
#include "read/layers.h"
#include "read/text.h"

#include <string.h>

/* The attribute that holds each kind's position in Graphviz's output. */
static const char *const position_names[] = {
    [AP_LABEL_NODE] = "xlp",     [AP_LABEL_EDGE] = "lp",      [AP_LABEL_EXTERNAL] = "xlp",
    [AP_LABEL_HEAD] = "head_lp", [AP_LABEL_TAIL] = "tail_lp", [AP_LABEL_TITLE] = "lp"};

typedef struct {
  source_t *source;
  ap_status status;
  bool optional; /* forcelabels=false */
  bool given;    /* the layout takes label positions from attributes */
  bool by_dot;   /* the layout made room for edge labels */
  attribute_t side, angle, distance, aligned, decorate;
} label_reader_t;

const char *position_attribute(ap_label_kind kind) {
  return position_names[kind];
}

static uint32_t look_of(const textlabel_t *label, void *owner, ap_label_kind kind) {
  const char *text = label->html
                         ? text_named(owner, kind == AP_LABEL_HEAD ? "headlabel" : "taillabel")
                         : label->text;
  return hash_text(hash_text(hash_text(HASH_START, text), label->fontname), label->fontcolor);
}

/* A blank is about 0.3 of the font's size wide in the common fonts. */
static double indent_of(const textlabel_t *label) {
  size_t blanks = label->html ? 0 : SIZE_MAX;
  for (size_t i = 0; !label->html && i < GV_COUNT(label->u.txt.nspans); i++) {
    const char *line = label->u.txt.span[i].str;
    size_t own = line && !is_blank(line) ? strspn(line, " ") : SIZE_MAX;
    blanks = own < blanks ? own : blanks;
  }
  return blanks == SIZE_MAX ? 0 : 0.3 * label->fontsize * (double)blanks;
}

/* Adds the label unless it is absent, blank, or not drawn. */
static void add_label(label_reader_t *reader, textlabel_t *label, void *owner, ap_label read) {
  if (reader->status != AP_OK || !label || (!label->set && !read.movable)) {
    return;
  }
  ap_point position = label->set ? from_gv(label->pos) : (ap_point){0, 0};
  read.box = ink_of(label, position);
  ap_layers layers = layers_of_label(reader->source, read.kind, read.owner, label);
  if (ap_box_is_empty(read.box) || layers == 0) {
    return;
  }
  ap_point ink_offset = ap_sub(ap_box_centre(read.box), position);
  read.pivot = ap_add(read.pivot, ink_offset);
  read.hidden = !label->set;
  /* dot makes room for an edge's label, so forcelabels has no say in it. */
  read.optional = reader->optional && read.kind != AP_LABEL_TITLE &&
                  !(reader->by_dot && read.kind == AP_LABEL_EDGE) && !read.orbits;
  read.chosen =
      reader->given && label->set && text_named(owner, position_names[read.kind])[0] &&
      (!ap_is_edge_label(&read) || text_named(owner, "pos")[0]); /* else Graphviz ignores it */
  source_t *source = reader->source;
  bool at_end = ap_is_end_label(&read);
  ap_label_def def = {.label = read,
                      .look = at_end ? look_of(label, owner, read.kind) : 0,
                      .indent = indent_of(label),
                      .decorated = !at_end && ap_has_route(&source->drawing.scene, &read) &&
                                   mapbool(text_of(&reader->decorate, owner)),
                      .angled = at_end && (text_of(&reader->angle, owner)[0] || read.orbits)};
  size_t number = 0;
  reader->status = ap_add_label(&source->drawing, &def, &number);
  if (reader->status == AP_OK) {
    source->drawing.labels[number].layers = layers;
    source->labels[number] = (label_source_t){label, owner, ink_offset, read.box};
  }
}

static void read_node_label(label_reader_t *reader, size_t number) {
  node_t *node = reader->source->nodes[number];
  if (ND_xlabel(node)) {
    ap_label read = {.kind = AP_LABEL_NODE, .owner = number, .movable = true};
    reject(&reader->side, node, parse_sides(text_of(&reader->side, node), &read.sides));
    add_label(reader, ND_xlabel(node), node, read);
  }
}

static void read_edge_labels(label_reader_t *reader, size_t number) {
  edge_t *edge = reader->source->edges[number];
  ap_label read = {.kind = AP_LABEL_EXTERNAL,
                   .owner = number,
                   .movable = reader->source->drawing.scene.edges[number].piece_count > 0};
  add_label(reader, ED_xlabel(edge), edge, read);

  ap_label along = read;
  along.kind = AP_LABEL_EDGE;
  along.movable &= !mapbool(text_of(&reader->aligned, edge));
  add_label(reader, ED_label(edge), edge, along);

  /* The user's angle fixes a label. A distance alone lets it swing about the edge's end. */
  read.movable &= !text_of(&reader->angle, edge)[0];
  read.orbits = read.movable && text_of(&reader->distance, edge)[0];
  const ap_edge *line = &reader->source->drawing.scene.edges[number];
  if (read.orbits) {
    read.pivot = line->pieces[0].points[0];
  }
  read.kind = AP_LABEL_TAIL;
  add_label(reader, ED_tail_label(edge), edge, read);
  if (read.orbits) {
    ap_path last = line->pieces[line->piece_count - 1];
    read.pivot = last.points[last.count - 1];
  }
  read.kind = AP_LABEL_HEAD;
  add_label(reader, ED_head_label(edge), edge, read);
}

static size_t count_labels(const source_t *source) {
  size_t count = 1 + source->drawing.scene.cluster_count;
  for (size_t i = 0; i < source->drawing.scene.node_count; i++) {
    count += ND_xlabel(source->nodes[i]) != NULL;
  }
  for (size_t i = 0; i < source->drawing.scene.edge_count; i++) {
    edge_t *edge = source->edges[i];
    count += (size_t)(!!ED_label(edge) + !!ED_xlabel(edge) + !!ED_head_label(edge) +
                      !!ED_tail_label(edge));
  }
  return count;
}

ap_status read_labels(source_t *source) {
  graph_t *graph = source->graph;
  const char *forced = text_named(graph, "forcelabels");
  label_reader_t reader = {.source = source,
                           .optional = forced[0] && !mapbool(forced),
                           .given = source->reading.takes_positions,
                           .by_dot = source->reading.ranked,
                           .side = attribute_of(graph, AGNODE, "arrowplace_side"),
                           .angle = stock_attribute(graph, AGEDGE, "labelangle"),
                           .distance = stock_attribute(graph, AGEDGE, "labeldistance"),
                           .aligned = stock_attribute(graph, AGEDGE, "labelaligned"),
                           .decorate = stock_attribute(graph, AGEDGE, "decorate")};
  reader.side.quiet = source->reading.quiet;
  source->labels =
      ap_arena_new(&source->drawing.arena, count_labels(source), sizeof *source->labels);
  if (!source->labels) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < source->drawing.scene.node_count; i++) {
    read_node_label(&reader, i);
  }
  for (size_t i = 0; i < source->drawing.scene.edge_count; i++) {
    read_edge_labels(&reader, i);
  }
  for (size_t i = 0; i < source->drawing.scene.cluster_count; i++) {
    graph_t *cluster = source->clusters[i];
    add_label(&reader, GD_label(cluster), cluster, (ap_label){.kind = AP_LABEL_TITLE, .owner = i});
  }
  add_label(&reader, GD_label(graph), graph, (ap_label){.kind = AP_LABEL_TITLE, .owner = AP_NONE});
  return reader.status;
}
