/* arrowplace_leaders: finds the rows that the graph and its subgraphs ask for, and places them. */
#include "stages/rows.h"
#include "host/message.h"
#include "options/attributes.h"
#include "options/parse.h"

typedef struct {
  source_t *source;
  attribute_t side;
  size_t *label_of; /* by node: its xlabel in the scene, or AP_NONE if it has none to give */
  size_t *members;  /* scratch: the labels of one row, and their leaders */
  ap_leader *lines;
} row_finder_t;

/* False if memory ran out, and then nothing is added. */
static bool add_leaders(row_finder_t *finder, size_t count) {
  source_t *source = finder->source;
  bool ok = true;
  for (size_t i = 0; ok && i < count; i++) {
    ok = ap_add_leader(&source->drawing, finder->members[i], finder->lines[i], true);
  }
  return ok;
}

static void place_row(row_finder_t *finder, graph_t *graph, ap_direction side, size_t count) {
  ap_row_outcome outcome = AP_ROW_PLACED;
  ap_status status = ap_place_row(&finder->source->drawing.scene, finder->members, count, side,
                                  finder->lines, &outcome);
  if (!stage_succeeded(graph, "a leader row", status)) {
    return;
  }
  if (outcome == AP_ROW_PLACED) {
    stage_succeeded(graph, "avoiding leaders", add_leaders(finder, count) ? AP_OK : AP_NO_MEMORY);
    return;
  }
  finder->side.reported_count = 0; /* the same value may fail on another subgraph */
  reject(&finder->side, graph,
         outcome == AP_ROW_NOT_IN_LINE
             ? "its labelled nodes are not in a row along that side"
             : "a leader to that side would cross a node, a label or another leader");
}

/* A node belongs to the innermost subgraph that sets the attribute itself. */
static void find_rows(row_finder_t *finder, graph_t *graph) {
  static const char *const sides[] = {"left", "right", "top", "bottom", "none", "auto", NULL};
  for (graph_t *sub = gv_next_subgraph(graph, NULL); sub; sub = gv_next_subgraph(graph, sub)) {
    find_rows(finder, sub);
  }
  const char *text = text_of(&finder->side, graph);
  bool on = true;
  if (is_blank(text) || !gv_sets_attribute(graph, "arrowplace_leaders")) {
    return;
  }
  parse_bool(text, &on);
  int side = on ? choice_of(&finder->side, graph, AP_DIRECTIONS, sides) : AP_DIRECTIONS;
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    size_t *label = &finder->label_of[node_number(finder->source, node)];
    finder->members[count] = *label;
    count += *label != AP_NONE;
    *label = AP_NONE;
  }
  if (side < AP_DIRECTIONS && count > 0) {
    place_row(finder, graph, (ap_direction)side, count);
  }
}

void place_rows(source_t *source) {
  const ap_scene *scene = &source->drawing.scene;
  row_finder_t finder = {source, .side = attribute_of(source->graph, AGRAPH, "arrowplace_leaders")};
  if (!finder.side.symbol) {
    return;
  }
  finder.label_of = ap_arena_new(&source->drawing.arena, scene->node_count, sizeof(size_t));
  finder.members = ap_arena_new(&source->drawing.arena, scene->node_count, sizeof(size_t));
  finder.lines = ap_arena_new(&source->drawing.arena, scene->node_count, sizeof(ap_leader));
  if (!finder.label_of || !finder.members || !finder.lines) {
    stage_succeeded(source->graph, "leader rows", AP_NO_MEMORY);
    return;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    finder.label_of[i] = AP_NONE;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    if (scene->labels[i].kind == AP_LABEL_NODE) {
      finder.label_of[scene->labels[i].owner] = i;
    }
  }
  find_rows(&finder, source->graph);
}
