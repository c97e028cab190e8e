#include "stages/tidy.h"

#include "check/labels/owners.h"
#include "labels/bus.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/changes.h"
#include "read/leaders.h"
#include "tidy/tidy.h"

#include <string.h>

static ap_padding read_padding(graph_t *graph) {
  attribute_t padding = attribute_of(graph, AGRAPH, "arrowplace_padding");
  double points = number_of(&padding, graph, -1, 0, AP_MAX_PADDING);
  return points < 0 ? ap_default_padding() : (ap_padding){points, true};
}

/* The innermost subgraph that sets arrowplace_leaders decides for a node. The stage for rows warns
 * of bad values. */
static void bar_leaders(const source_t *source, graph_t *graph, bool *barred) {
  static const char *const none[] = {"none", NULL};
  const char *text = text_named(graph, "arrowplace_leaders");
  if (!is_blank(text) && gv_sets_attribute(graph, "arrowplace_leaders")) {
    bool on = true;
    parse_bool(text, &on);
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
      barred[node_number(source, node)] = !on || find_word(text, none) == 0;
    }
  }
  for (graph_t *sub = gv_next_subgraph(graph, NULL); sub; sub = gv_next_subgraph(graph, sub)) {
    bar_leaders(source, sub, barred);
  }
}

/* PlantUML and its like use empty tables to reserve room, and draw the text themselves. They
 * would drop a leader. */
static bool has_letters(const textlabel_t *label, void *owner, ap_label_kind kind) {
  static const char *const names[] = {[AP_LABEL_NODE] = "xlabel",
                                      [AP_LABEL_EDGE] = "label",
                                      [AP_LABEL_EXTERNAL] = "xlabel",
                                      [AP_LABEL_HEAD] = "headlabel",
                                      [AP_LABEL_TAIL] = "taillabel"};
  bool in_tag = false;
  for (const char *next = label->html ? text_named(owner, names[kind]) : ""; *next; next++) {
    if (!in_tag && !strchr("< \t\r\n", *next)) {
      return true;
    }
    in_tag = *next == '<' || (in_tag && *next != '>');
  }
  return !label->html;
}

static bool may_take_leader(const source_t *source, size_t index, const bool *barred) {
  const ap_label *label = &source->drawing.scene.labels[index];
  const label_source_t *origin = &source->labels[index];
  if (label->kind == AP_LABEL_NODE) {
    return !barred[label->owner] && has_letters(origin->label, origin->owner, label->kind);
  }
  const ap_edge *edge = &source->drawing.scene.edges[label->owner];
  bool on_line = label->kind == AP_LABEL_EDGE && !label->movable; /* as labelaligned has it */
  return !barred[edge->tail] && !barred[edge->head] && !on_line &&
         has_letters(origin->label, origin->owner, label->kind);
}

/* Titles are freed only now, as the earlier stages take a movable label for no obstacle. */
static bool free_labels(source_t *source) {
  ap_drawing *drawing = &source->drawing;
  bool *barred = ap_arena_new(&drawing->arena, drawing->scene.node_count, sizeof *barred);
  if (barred && attribute_of(source->graph, AGRAPH, "arrowplace_leaders").symbol) {
    bar_leaders(source, source->graph, barred);
  }
  for (size_t i = 0; barred && i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    if (label->kind != AP_LABEL_TITLE) {
      drawing->labels[i].takes_leader = may_take_leader(source, i, barred);
    } else if (label->owner != AP_NONE) {
      label->movable = !text_named(source->labels[i].owner, "labeljust")[0];
    }
  }
  return barred && ap_merge_bus_labels(drawing);
}

/* Whether nothing differs from the layout that arrowplace_from names. Only the leaders of rows have
 * counted as revisions. */
static bool is_as_stored(const run_t *run) {
  const ap_drawing *drawing = &run->source.drawing;
  return run->kept_layout.former && drawing->revision == drawing->leaders.count &&
         is_unedited(&run->kept_layout);
}

static bool prepare_labels(run_t *run) {
  return free_labels(&run->source) &&
         (!is_as_stored(run) || restore_leaders(&run->source, run->kept_layout.former));
}

void place_arrows_and_labels(run_t *run) {
  ap_tidy_options options = run->settings.tidy;
  options.arrows.progress = options.labels.progress = progress_of(&run->meter, "placing");
  options.move_labels =
      options.move_labels && run->source.drawing.scene.label_count > 0 &&
      stage_succeeded(run->graph, "labels", prepare_labels(run) ? AP_OK : AP_NO_MEMORY);
  /* Stored coordinates are rounded, and a new search would chase the differences. Only the leaders
   * are found again. */
  options.move_arrows &= !run->settled;
  for (size_t i = 0; run->settled && i < run->source.drawing.scene.label_count; i++) {
    run->source.drawing.scene.labels[i].movable = false;
  }
  ap_tidy_result result;
  ap_tidy_drawing(&run->source.drawing, &options, read_padding(run->graph), &result);
  progress_clear(&run->meter);
  stage_succeeded(run->graph, "arrowheads", result.arrow_status);
  stage_succeeded(run->graph, "labels", result.label_status);
  run->results.arrows = result.arrows;
}
