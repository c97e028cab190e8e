/* Changes edges in the drawing, and remembers how they were. */
#ifndef AP_ENDS_EDITOR_H
#define AP_ENDS_EDITOR_H

#include "ends/bend.h"
#include "ends/surroundings.h"

typedef struct {
  size_t number;
  ap_edge edge;
  ap_edge_detail detail;
  bool moved[AP_ENDS], merged[AP_ENDS];
} ap_former_edge;

/* What an edge's own labels ask of one of its ends. */
typedef enum { AP_END_UNLABELLED, AP_END_LABELLED, AP_END_FIXED_BY_LABEL } ap_end_labelling;

/* What the editor keeps for each edge. */
typedef struct {
  uint32_t former; /* its index in `formers` plus one, or 0 if it has not changed */
  uint32_t batch;  /* the last batch that it was in */
  unsigned char labelling[AP_ENDS];
} ap_edited_edge;

typedef struct {
  ap_drawing *drawing;
  bool open; /* the rest is set up, which a drawing with no defect never needs */
  ap_surroundings surroundings;
  ap_edited_edge *edges;
  /* By label: it has a serious defect, and goes along with its edge. The others stay where they
   * are, and no bend may spoil them. */
  bool *follows;
  AP_LIST(ap_former_edge) formers;
  /* A batch is a set of edges that change together. Whoever changes them keeps them apart, so the
   * check for harms does not compare them with each other. */
  uint32_t batch;
  uint32_t trunk_count;
  uint64_t work; /* pairs of segments that were looked at for crossings */
  ap_bend bend;  /* the latest that was tried */
  ap_ids found, found_by_label;
} ap_editor;

/* The edge as it was before the stage. */
static inline const ap_edge *ap_original_edge(const ap_editor *editor, size_t edge) {
  uint32_t former = editor->edges[edge].former;
  return former ? &editor->formers.items[former - 1].edge : &editor->drawing->scene.edges[edge];
}

static inline bool ap_is_in_batch(const ap_editor *editor, size_t edge) {
  return editor->edges[edge].batch == editor->batch;
}

/* Whether the work has passed a limit that only a heap of edges reaches. */
bool ap_editor_is_exhausted(const ap_editor *editor);

/* Those below that return a bool return false if memory ran out. */

/* Does nothing if it is open already. */
bool ap_editor_open(ap_editor *editor);

/* Starts a batch with the edges of these ends. */
void ap_start_batch(ap_editor *editor, const ap_end *ends, size_t count);

/* Gives the end's piece the curve. If its side is AP_ENDS, the whole piece has changed. */
bool ap_apply_bend(ap_editor *editor, const ap_end *end, const ap_curve *curve);

/* Puts an end that has been moved in the latest trunk. A trunk is a group until the commit. */
void ap_join_trunk(ap_editor *editor, const ap_end *end);

/* Puts the arrowheads at the new tips, and moves the labels that follow their edges. */
bool ap_editor_commit(ap_editor *editor);

void ap_editor_undo(ap_editor *editor);
void ap_editor_free(ap_editor *editor);

#endif
