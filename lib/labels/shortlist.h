/* Chooses the few of a label's positions that go into the conflict graph. This is where a position
 * that would add a defect or do harm is thrown away. */
#ifndef AP_LABELS_SHORTLIST_H
#define AP_LABELS_SHORTLIST_H

#include "labels/costs.h"

typedef enum {
  AP_QUICK,    /* a few good positions, which are enough for most labels */
  AP_THOROUGH, /* for a label that those did not serve */
  AP_YIELDING  /* for a sound label, which moves only to make way for another */
} ap_label_effort;

/* Why a label is up for a move. */
typedef struct {
  size_t label;
  ap_box home;              /* where the stage found it */
  ap_label_defects defects; /* those that it had there */
  bool in_row;              /* it is level with the label of a sibling edge */
  ap_label_effort effort;
  bool stays_first; /* it has been placed, so it may stay even if it was unplaced */
} ap_label_request;

/* Whether the label has no position that it may keep. */
static inline bool ap_is_unplaced(const ap_label *label) {
  return label->hidden || label->sides.count > 0;
}

#define AP_MAX_SHORTLIST 72

/* Appends between 1 and AP_MAX_SHORTLIST candidates: where the label is, if it may stay there,
 * and then its best positions. False if memory ran out. */
bool ap_shortlist(const ap_label_costs *costs, ap_label_request request,
                  ap_label_candidates *candidates);

#endif
