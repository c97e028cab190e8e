#include "stages/tidy.h"

#include "options/attributes.h"
#include "options/parse.h"

#include <string.h>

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
  bool on_line = label->kind == AP_LABEL_EDGE && !label->movable &&
                 !source->drawing.labels[index].waits; /* as labelaligned has it */
  return !barred[edge->tail] && !barred[edge->head] && !on_line &&
         has_letters(origin->label, origin->owner, label->kind);
}

bool free_labels(run_t *run) {
  source_t *source = &run->source;
  if (!run->settings.stages.runs[AP_STAGE_LABELS] || source->drawing.scene.label_count == 0) {
    return true;
  }
  ap_drawing *drawing = &source->drawing;
  bool *barred = ap_arena_new(&drawing->arena, drawing->scene.node_count, sizeof *barred);
  if (barred && attribute_of(source->graph, AGRAPH, "arrowplace_leaders").symbol) {
    bar_leaders(source, source->graph, barred);
  }
  for (size_t i = 0; barred && i < drawing->scene.label_count; i++) {
    const ap_label *label = &drawing->scene.labels[i];
    if (label->kind != AP_LABEL_TITLE) {
      drawing->labels[i].waits = ap_is_edge_label(label) && !ED_spl(source->edges[label->owner]);
      drawing->labels[i].takes_leader = may_take_leader(source, i, barred);
    } else if (label->owner != AP_NONE) {
      drawing->labels[i].waits = !text_named(source->labels[i].owner, "labeljust")[0];
    }
  }
  return stage_succeeded(run->graph, "labels", barred ? AP_OK : AP_NO_MEMORY);
}
