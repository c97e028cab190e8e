#include "read/ends.h"

#include "host/splines.h"
#include "read/hash.h"

#include <string.h>

end_reader_t start_reading_ends(source_t *source) {
  static const char *const names[AP_ENDS][4] = {{"tailport", "tailclip", "ltail", "sametail"},
                                                {"headport", "headclip", "lhead", "samehead"}};
  static const char *const looks[LOOK_ATTRIBUTES] = {"color",    "fillcolor", "colorscheme",
                                                     "penwidth", "arrowsize", "style"};
  graph_t *graph = source->graph;
  bool may_be_dot = source->reading.ranked || source->reading.unknown_origin;
  end_reader_t reader = {.source = source, .compound = mapbool(text_named(graph, "compound"))};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    reader.port[end] = stock_attribute(graph, AGEDGE, names[end][0]);
    reader.clip[end] = stock_attribute(graph, AGEDGE, names[end][1]);
    if (may_be_dot && reader.compound) {
      reader.cluster[end] = stock_attribute(graph, AGEDGE, names[end][2]);
    }
    if (may_be_dot) {
      reader.group[end] = stock_attribute(graph, AGEDGE, names[end][3]);
    }
  }
  for (size_t i = 0; i < LOOK_ATTRIBUTES; i++) {
    reader.looks[i] = stock_attribute(graph, AGEDGE, looks[i]);
  }
  return reader;
}

/* Parses "CELL", "COMPASS" or "CELL:COMPASS" as Graphviz does. False if memory ran out. */
static bool parse_port(const char *text, node_t *node, ap_port *port) {
  static const char *const points[AP_COMPASS_POINTS] = {"e", "ne", "n", "nw", "w", "sw", "s", "se"};
  char *name = ap_copy(text, strlen(text) + 1, 1);
  if (!name) {
    return false;
  }
  size_t length = strcspn(name, ":");
  name[length] = '\0';
  const boxf *cell = gv_find_cell(node, name);
  const char *compass = cell ? name + length + (text[length] == ':') : name;
  *port = (ap_port){.has_cell = cell != NULL};
  if (cell) {
    port->cell = box_from_gv(*cell);
  }
  for (int i = 0; i < AP_COMPASS_POINTS; i++) {
    if (strcmp(compass, points[i]) == 0) {
      port->has_compass = true;
      port->compass = (ap_compass)i;
    }
  }
  free(name);
  return true;
}

/* A port overrides `samehead` and `sametail`, so a group's ends meet only if they name one port. */
static uint32_t group_of(const end_reader_t *reader, edge_t *edge, int end, bool has_port) {
  const char *name = text_of(&reader->group[end], edge);
  const char *port = has_port ? text_of(&reader->port[end], edge) : "";
  return name[0] ? hash_text(hash_text(HASH_START, name), port) << 2 | (1U << end) : 0;
}

/* The cluster of that name round the node, or AP_NONE. */
static size_t cluster_named(const source_t *source, const char *name, size_t node) {
  size_t found = name[0] ? source->drawing.nodes[node].cluster : AP_NONE;
  while (found != AP_NONE && strcmp(agnameof(source->clusters[found]), name) != 0) {
    found = source->drawing.scene.clusters[found].parent;
  }
  return found;
}

/* Whether the edge came with a route that runs on into the cluster, as all engines but dot draw. */
static bool was_drawn_into(const source_t *source, edge_t *edge, int end, size_t cluster) {
  const double slack = 2; /* dot finds the point on the border to within half a point. */
  const splines *route = ED_spl(edge);
  if (source->reading.ranked || !route || route->size == 0 || !text_named(edge, "pos")[0]) {
    return false;
  }
  ap_box inside = ap_box_grown(source->drawing.scene.clusters[cluster].box, -slack);
  for (const bezier *piece = route->list; piece < route->list + route->size; piece++) {
    pointf tip = piece->list[end == AP_HEAD ? GV_COUNT(piece->size) - 1 : 0];
    if (arrow_flags_of(piece, end)) {
      tip = end == AP_HEAD ? piece->ep : piece->sp;
    }
    if (ap_box_holds(inside, (ap_box){from_gv(tip), from_gv(tip)})) {
      return true;
    }
  }
  return false;
}

/* The cluster at whose border this end stops, or AP_NONE. As in dot, it must not hold the edge's
 * other node too; but a loop may name one cluster at both ends, and then runs outside it. */
static size_t cluster_at_end(const end_reader_t *reader, edge_t *edge, int end) {
  const source_t *source = reader->source;
  node_t *const nodes[AP_ENDS] = {agtail(edge), aghead(edge)};
  if (nodes[AP_TAIL] == nodes[AP_HEAD]) {
    const char *name = reader->compound ? text_named(edge, "lhead") : "";
    return strcmp(name, text_named(edge, "ltail")) == 0
               ? cluster_named(source, name, node_number(source, nodes[end]))
               : AP_NONE;
  }
  size_t found =
      cluster_named(source, text_of(&reader->cluster[end], edge), node_number(source, nodes[end]));
  return found == AP_NONE || agsubnode(source->clusters[found], nodes[!end], false) ||
                 was_drawn_into(source, edge, end, found)
             ? AP_NONE
             : found;
}

bool read_ends(end_reader_t *reader, edge_t *edge, const uint32_t flags[AP_ENDS],
               ap_end_def ends[AP_ENDS]) {
  uint32_t look = HASH_START;
  for (size_t i = 0; i < LOOK_ATTRIBUTES; i++) {
    look = hash_text(look, text_of(&reader->looks[i], edge));
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const char *clip = text_of(&reader->clip[end], edge);
    const char *text = text_of(&reader->port[end], edge);
    ap_port *port = &reader->ports[end];
    if (text[0] && !parse_port(text, end == AP_HEAD ? aghead(edge) : agtail(edge), port)) {
      return false;
    }
    bool has_port = text[0] && (port->has_cell || port->has_compass);
    ends[end] = (ap_end_def){.port = has_port ? port : NULL,
                             .cluster = cluster_at_end(reader, edge, end),
                             .group = group_of(reader, edge, end, has_port),
                             .look = (look ^ flags[end]) * 2 + (uint32_t)end,
                             .clipped = !clip[0] || mapbool(clip)};
  }
  return true;
}
