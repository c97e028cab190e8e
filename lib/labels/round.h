/* One round of the label stage: the labels that have reason to move list their candidates, and the
 * minimizer chooses among them. */
#ifndef AP_LABELS_ROUND_H
#define AP_LABELS_ROUND_H

#include "check/labels/defects.h"
#include "drawing/change.h"

typedef enum {
  AP_QUICK_ROUND,    /* each label with a defect has a few candidates */
  AP_THOROUGH_ROUND, /* it has all, and sound labels may make way for one with a serious defect */
  AP_LEADER_ROUND    /* a label that still collides or is misread has candidates on leaders too */
} ap_label_round;

/* What lasts from round to round. The arrays are by label. */
typedef struct {
  ap_drawing *drawing;
  ap_label_index nearby;
  ap_label_options options;
  bool makes_room;                 /* sound labels make way for leaders too */
  ap_label_defects *defects;       /* kept up to date by the rounds */
  ap_change change;                /* begun with the stage */
  ap_label *given;                 /* the labels as they were then */
  ap_label_defects *given_defects; /* their defects there */
  bool *in_row;                    /* it was level with a sibling there */
} ap_label_stage;

/* On failure some labels may be missing from the index. */
ap_status ap_run_label_round(ap_label_stage *stage, ap_label_round kind);

#endif
