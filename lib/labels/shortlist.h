/* Chooses the few of a label's places that go into the conflict graph. */
#ifndef AP_LABELS_SHORTLIST_H
#define AP_LABELS_SHORTLIST_H

#include "labels/costs.h"

typedef enum {
  AP_QUICK,    /* a few good places: enough for most labels */
  AP_THOROUGH, /* for a label that those did not serve */
  AP_HELPING   /* for a sound label, which moves only to make room for another */
} ap_label_effort;

/* Appends between 1 and AP_MAX_CANDIDATES candidates: where the label is, if it may stay there,
 * and then its best places. False if memory ran out. */
bool ap_shortlist(ap_label_costs *costs, size_t label, ap_label_effort effort,
                  ap_label_candidates *candidates);

#endif
