/* Changes edges in the drawing, and remembers how they were. */
#ifndef AP_ENDS_EDITOR_H
#define AP_ENDS_EDITOR_H

#include "ends/surroundings.h"

typedef struct {
  size_t number;
  ap_edge edge;
  ap_edge_detail detail;
  bool moved[AP_ENDS], merged[AP_ENDS];
} ap_former_edge;

/* What an edge's own labels ask of one of its ends. */
typedef enum { AP_END_UNLABELLED, AP_END_LABELLED, AP_END_FIXED_BY_LABEL } ap_end_labelling;

typedef struct {
  ap_drawing *drawing;
  bool open; /* the rest is set up, which a drawing with no crowding never needs */
  ap_surroundings surroundings;
  ap_bend bend;
  ap_arena scratch;
  AP_LIST(ap_former_edge) formers;
  uint32_t *former_of; /* by edge: an index plus one, or 0 */
  unsigned char (*labelling)[AP_ENDS];
  uint32_t trunk_count;
} ap_editor;

/* All return false if memory ran out. */

/* Does nothing if it is open already. */
bool ap_editor_open(ap_editor *editor);

/* Whether bends that add so many crossings may be made, beside those that were made already. */
bool ap_may_add_crossings(const ap_editor *editor, size_t added);

/* Gives the end's piece the curve. If its side is AP_ENDS, the whole piece has changed. */
bool ap_apply_bend(ap_editor *editor, const ap_end *end, const ap_curve *curve,
                   ap_bend_effect effect);

/* Makes an end that has been moved a member of the latest trunk, which is a group until the commit.
 */
void ap_join_trunk(ap_editor *editor, const ap_end *end);

/* Seats the arrowheads, and has labels follow their edges. */
bool ap_editor_commit(ap_editor *editor);

void ap_editor_undo(ap_editor *editor);
void ap_editor_free(ap_editor *editor);

#endif
