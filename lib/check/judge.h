/* The judge: which defects a change adds and removes, compared one by one. */
#ifndef AP_CHECK_JUDGE_H
#define AP_CHECK_JUDGE_H

#include "check/defects.h"
#include "drawing/change.h"

typedef AP_LIST(ap_defect) ap_defects;

typedef struct {
  ap_defects added;   /* these name the things of the later drawing */
  ap_defects removed; /* and these of the earlier */
} ap_verdict;

/* Compares two states of one drawing by their defects of the `groups`. A defect is the same if it
 * has the same kind and things, wherever it lies; an arrowhead is known by its edge and end. A
 * label or arrowhead that was not drawn adds none, as to show it comes first. It takes as long as
 * listing both. Free the verdict even on failure. */
ap_status ap_compare_drawings(const ap_drawing *before, const ap_drawing *after, unsigned groups,
                              ap_verdict *verdict);

/* The change's arrowheads must be seated. */
static inline ap_status ap_judge_change(const ap_change *change, unsigned groups,
                                        ap_verdict *verdict) {
  return ap_compare_drawings(&change->before, change->drawing, groups, verdict);
}

/* Appends the edges that the change has bent, and by which a label has gained a defect. Returns
 * whether it found any. */
bool ap_blame_bends(const ap_change *change, ap_ids *edges);

void ap_verdict_free(ap_verdict *verdict);

#endif
