#include "render/trace.h"

#include "geometry/sort.h"
#include "render/style.h"
#include "render/targets.h"

#include <string.h>

/* What Graphviz writes to open a group, held back so that classes can be added to it. */
typedef struct {
  GVJ_t *job;
  char *text;
  const char *rest; /* after the quote that closes the class attribute; NULL if it has none */
} opening_t;

static opening_t open_group(GVJ_t *job, svg_event_t *stock) {
  enum { FIRST_SIZE = 256 }; /* Graphviz enlarges the buffer, and keeps a byte for the zero. */
  static const char attribute[] = "\" class=\"";
  GVJ_t held = *job;
  held.flags &= ~GVDEVICE_COMPRESSED_FORMAT;
  held.output_data = calloc(FIRST_SIZE, 1);
  held.output_data_allocated = FIRST_SIZE;
  held.output_data_position = 0;
  stock(held.output_data ? &held : job);
  opening_t opening = {job, held.output_data, NULL};
  if (opening.text) {
    opening.text[held.output_data_position] = '\0';
    char *classes = strstr(opening.text, attribute);
    char *quote = classes ? strchr(classes + strlen(attribute), '"') : NULL;
    if (quote) {
      *quote = '\0';
      opening.rest = quote + 1;
    }
    gvputs(job, opening.text);
  }
  return opening;
}

static void add_class(const opening_t *opening, char kind, size_t number) {
  if (opening->rest) {
    gvprintf(opening->job, " ap%c%zu", kind, number);
  }
}

/* A link takes the focus by itself. */
static void finish_opening(opening_t *opening, bool focusable) {
  if (opening->rest) {
    const char *url = opening->job->obj->url;
    gvputs(opening->job, focusable && !(url && url[0]) ? "\" tabindex=\"0\"" : "\"");
    gvputs(opening->job, opening->rest);
  }
  free(opening->text);
}

/* Adds a class for each number, once, and frees the list. */
static void add_classes(const opening_t *opening, char kind, ap_ids *numbers) {
  ap_sort_ids(numbers);
  for (size_t i = 0; i < numbers->count; i++) {
    if (i == 0 || numbers->items[i] != numbers->items[i - 1]) {
      add_class(opening, kind, numbers->items[i]);
    }
  }
  free(numbers->items);
}

static bool note_buses(const following_t *following, size_t edge, ap_ids *buses) {
  bool ok = true;
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    size_t bus = following->bus_ends[edge][end].bus;
    ok = bus == AP_NONE || AP_PUSH(buses, (uint32_t)bus);
  }
  return ok;
}

void trace_begin_graph(following_t *following, GVJ_t *job, svg_event_t *stock) {
  following->has_style = agnnodes(following->source.graph) == 0; /* It then needs none. */
  stock(job);
}

/* The style goes inside the graph's group, as Doxygen drops all that comes before that. */
void trace_begin_page(following_t *following, GVJ_t *job, svg_event_t *stock) {
  opening_t opening = open_group(job, stock);
  gvputs(job, opening.rest ? " apt" : "");
  finish_opening(&opening, false);
  if (!following->has_style) {
    write_style(following, job);
    following->has_style = true;
  }
}

void trace_begin_node(following_t *following, GVJ_t *job, svg_event_t *stock) {
  node_t *node = job->obj->u.n;
  graph_t *graph = following->source.graph;
  ap_ids neighbours = {0};
  ap_ids buses = {0};
  bool ok = true;
  for (edge_t *edge = agfstedge(graph, node); ok && edge; edge = agnxtedge(graph, edge, node)) {
    ok = !is_traced(following, edge) ||
         (AP_PUSH(&neighbours, (uint32_t)AGSEQ(edge->node)) &&
          note_buses(following, edge_number(following, edge), &buses));
  }
  opening_t opening = open_group(job, stock);
  add_class(&opening, 'n', AGSEQ(node));
  if (has_blocks(following)) {
    add_class(&opening, 'g', (size_t)AGSEQ(node) / BLOCK);
  }
  add_classes(&opening, 'e', &neighbours);
  add_classes(&opening, 'b', &buses);
  finish_opening(&opening, true);
  write_node_target(job, node);
}

void trace_begin_edge(following_t *following, GVJ_t *job, svg_event_t *stock) {
  edge_t *edge = job->obj->u.e;
  following->has_target = !is_traced(following, edge);
  if (following->has_target) {
    stock(job);
    return;
  }
  ap_ids buses = {0};
  note_buses(following, edge_number(following, edge), &buses);
  opening_t opening = open_group(job, stock);
  add_class(&opening, 'e', AGSEQ(agtail(edge)));
  add_class(&opening, 'e', AGSEQ(aghead(edge)));
  if (has_blocks(following)) {
    add_class(&opening, 'g', (size_t)AGSEQ(agtail(edge)) / BLOCK);
    add_class(&opening, 'g', (size_t)AGSEQ(aghead(edge)) / BLOCK);
  }
  if (agisdirected(following->source.graph)) {
    add_class(&opening, 'o', AGSEQ(agtail(edge)));
  }
  add_classes(&opening, 'b', &buses);
  finish_opening(&opening, true);
}

static void add_target(following_t *following, GVJ_t *job) {
  if (!following->has_target) {
    write_edge_targets(following, job, edge_number(following, job->obj->u.e));
    following->has_target = true;
  }
}

/* The wide line goes inside the edge's own link, if it has one. */
void trace_end_anchor(following_t *following, GVJ_t *job, svg_event_t *stock) {
  const obj_state_t *state = job->obj;
  if (state->type == EDGE_OBJTYPE && (state->url || state->explicit_tooltip)) {
    add_target(following, job);
  }
  stock(job);
}

void trace_end_edge(following_t *following, GVJ_t *job, svg_event_t *stock) {
  add_target(following, job);
  stock(job);
}
