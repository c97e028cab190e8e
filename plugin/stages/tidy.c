#include "stages/tidy.h"

#include "options/attributes.h"
#include "stages/rows.h"

#include <string.h>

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
    return !(barred && barred[label->owner]) &&
           has_letters(origin->label, origin->owner, label->kind);
  }
  const ap_edge *edge = &source->drawing.scene.edges[label->owner];
  bool on_line = label->kind == AP_LABEL_EDGE && !label->movable &&
                 !source->drawing.labels[index].waits; /* as labelaligned has it */
  return !(barred && (barred[edge->tail] || barred[edge->head])) && !on_line &&
         has_letters(origin->label, origin->owner, label->kind);
}

bool free_labels(run_t *run) {
  source_t *source = &run->source;
  if (!run->settings.stages.runs[AP_STAGE_LABELS] || source->drawing.scene.label_count == 0) {
    return true;
  }
  ap_drawing *drawing = &source->drawing;
  const bool *barred = find_leaderless(source);
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    const ap_label *label = &drawing->scene.labels[i];
    if (label->kind != AP_LABEL_TITLE) {
      drawing->labels[i].waits = ap_is_edge_label(label) && !ED_spl(source->edges[label->owner]);
      drawing->labels[i].takes_leader = may_take_leader(source, i, barred);
    } else if (label->owner != AP_NONE) {
      drawing->labels[i].waits = !text_named(source->labels[i].owner, "labeljust")[0];
    }
  }
  return stage_succeeded(run->graph, "labels", drawing->arena.failed ? AP_NO_MEMORY : AP_OK);
}
