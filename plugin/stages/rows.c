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

/* The values of the attribute that follow the four sides. */
enum { NO_LEADERS = AP_DIRECTIONS, AUTO_LEADERS };

typedef struct {
  source_t *source;
  attribute_t side;
  bool places;      /* else rows are only noted */
  size_t *label_of; /* by node: its xlabel in the scene plus one, if it has one to give */
  size_t *members;  /* scratch: the labels of one row */
  bool *decided, *in_a_row, *barred; /* by node */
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
  int side = on ? choice_of(&finder->side, graph, AUTO_LEADERS, sides) : NO_LEADERS;
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    size_t number = node_number(finder->source, node);
    if (!finder->decided[number]) {
      finder->decided[number] = true;
      finder->barred[number] = side == NO_LEADERS;
      finder->in_a_row[number] = side < AP_DIRECTIONS && finder->label_of[number] > 0;
      finder->members[count] = finder->label_of[number] - 1;
      count += finder->in_a_row[number];
    }
  }
  if (count > 0 && finder->places) {
    place_row(finder, graph, (ap_direction)side, count);
  }
}

/* The result has no arrays if the graph never sets the attribute, or memory ran out. */
static row_finder_t visit_rows(source_t *source, bool places) {
  ap_arena *arena = &source->drawing.arena;
  const ap_scene *scene = &source->drawing.scene;
  row_finder_t finder = {source, attribute_of(source->graph, AGRAPH, "arrowplace_leaders"),
                         .places = places};
  if (!finder.side.symbol) {
    return finder;
  }
  finder.label_of = ap_arena_new(arena, scene->node_count, sizeof(size_t));
  finder.members = ap_arena_new(arena, scene->node_count, sizeof(size_t));
  finder.decided = ap_arena_new(arena, scene->node_count, sizeof(bool));
  finder.in_a_row = ap_arena_new(arena, scene->node_count, sizeof(bool));
  finder.barred = ap_arena_new(arena, scene->node_count, sizeof(bool));
  if (arena->failed) {
    stage_succeeded(source->graph, "leader rows", places ? AP_NO_MEMORY : AP_OK);
    return (row_finder_t){0};
  }
  finder.side.quiet = !places;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_NODE && source->drawing.nodes[label->owner].layers != 0) {
      finder.label_of[label->owner] = i + 1;
    }
  }
  find_rows(&finder, source->graph);
  return finder;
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
  visit_rows(source, true);
  if (source->drawing.leaders.count > 0) {
    fit_frame(source);
  }
}

const bool *find_row_members(source_t *source) {
  return visit_rows(source, false).in_a_row;
}

const bool *find_leaderless(source_t *source) {
  return visit_rows(source, false).barred;
}
