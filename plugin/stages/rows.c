#include "stages/rows.h"

#include "host/message.h"
#include "host/titles.h"
#include "leaders/stage.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "room/frame.h"
#include "stages/bodies.h"

/* Points from a label's letters to a frame that Graphviz drew round it, at most. */
#define LABEL_PADDING 8.0

typedef struct {
  source_t *source;
  attribute_t side;
  size_t *label_of; /* by node: its xlabel in the scene, or AP_NONE if it has none to give */
  size_t *members;  /* scratch: the labels of one row */
  bool *in_a_row;   /* by node; if there is this, rows are only noted and not placed */
} row_finder_t;

static void place_row(row_finder_t *finder, graph_t *graph, ap_direction side, size_t count) {
  static const char *const causes[] = {
      [AP_ROWS_NOT_IN_LINE] = "its labelled nodes are not in a row along that side",
      [AP_ROWS_BLOCKED] = "a leader to that side would cross a node, a label or another leader",
      [AP_ROWS_ACROSS_EDGES] = "a row on that side would lie across edges"};
  ap_drawing *drawing = &finder->source->drawing;
  ap_rows_outcome outcome = AP_ROWS_PLACED;
  if (!stage_succeeded(graph, "a leader row",
                       ap_place_rows(drawing, finder->members, count, side, &outcome))) {
    return;
  }
  finder->side.reported_count = 0; /* the same value may fail on another subgraph */
  reject(&finder->side, graph, causes[outcome]);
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
    size_t number = node_number(finder->source, node);
    if (finder->label_of[number] != AP_NONE) {
      finder->members[count++] = finder->label_of[number];
      finder->label_of[number] = AP_NONE;
      if (finder->in_a_row) {
        finder->in_a_row[number] = side < AP_DIRECTIONS;
      }
    }
  }
  if (side < AP_DIRECTIONS && count > 0 && !finder->in_a_row) {
    place_row(finder, graph, (ap_direction)side, count);
  }
}

/* False if memory ran out. */
static bool visit_rows(row_finder_t *finder) {
  ap_drawing *drawing = &finder->source->drawing;
  const ap_scene *scene = &drawing->scene;
  finder->label_of = ap_arena_new(&drawing->arena, scene->node_count, sizeof(size_t));
  finder->members = ap_arena_new(&drawing->arena, scene->node_count, sizeof(size_t));
  if (!finder->label_of || !finder->members) {
    return false;
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    finder->label_of[i] = AP_NONE;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_NODE && drawing->nodes[label->owner].layers != 0) {
      finder->label_of[label->owner] = i;
    }
  }
  find_rows(finder, finder->source->graph);
  return true;
}

static row_finder_t finder_for(source_t *source) {
  return (row_finder_t){source, .side = attribute_of(source->graph, AGRAPH, "arrowplace_leaders")};
}

/* The frame takes in the rows, and any cluster that grew for its title. It gives up the room that
 * the base layout kept for the labels where they were. */
static void fit_frame(source_t *source) {
  ap_drawing *drawing = &source->drawing;
  ap_box former = ap_box_empty();
  for (size_t i = 0; i < drawing->leaders.count; i++) {
    const label_source_t *origin = &source->labels[drawing->leaders.items[i].label];
    former = origin->label->set ? ap_box_union(former, ap_box_grown(origin->box, LABEL_PADDING))
                                : former;
  }
  ap_box old = frame_inside(source->graph, drawing->scene.frame);
  ap_box content = ap_content_bounds(drawing);
  ap_box frame = ap_box_union(old, content);
  if (!source->reading.takes_positions) {
    frame.min.x = former.min.x <= old.min.x ? content.min.x : frame.min.x;
    frame.min.y = former.min.y <= old.min.y ? content.min.y : frame.min.y;
    frame.max.x = former.max.x >= old.max.x ? content.max.x : frame.max.x;
    frame.max.y = former.max.y >= old.max.y ? content.max.y : frame.max.y;
  } else if (ap_box_holds(ap_box_grown(old, 1), content)) {
    return;
  }
  drawing->scene.frame = frame_around(source->graph, frame);
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    if (drawing->scene.labels[i].owner == AP_NONE) {
      seat_title(source, i);
    }
  }
}

void place_rows(source_t *source) {
  row_finder_t finder = finder_for(source);
  if (finder.side.symbol && !visit_rows(&finder)) {
    stage_succeeded(source->graph, "leader rows", AP_NO_MEMORY);
  }
  if (source->drawing.leaders.count > 0) {
    fit_frame(source);
  }
}

const bool *find_row_members(source_t *source) {
  row_finder_t finder = finder_for(source);
  if (!finder.side.symbol) {
    return NULL;
  }
  finder.side.quiet = true;
  finder.in_a_row =
      ap_arena_new(&source->drawing.arena, source->drawing.scene.node_count, sizeof(bool));
  return finder.in_a_row && visit_rows(&finder) ? finder.in_a_row : NULL;
}
