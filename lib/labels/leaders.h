/* The last resort for a label with no sound position beside its owner: a leader. */
#ifndef AP_LABELS_LEADERS_H
#define AP_LABELS_LEADERS_H

#include "labels/costs.h"

/* Whether the label's details allow a leader, and it has none yet. */
bool ap_may_take_leader(ap_label_index *nearby, size_t label);

/* Whether a position with this measure is sound with a leader, and unclear without one. A later run
 * gives a leader back only to such a label. */
bool ap_suits_leader(const ap_label_index *nearby, size_t label, const ap_label_measure *measure);

typedef struct {
  bool may_leave_side; /* a cluster's border may part the label from its owner */
  bool threads_clump;  /* a node's leader may touch the points that lie close round its own */
} ap_leader_freedom;

/* Appends candidates on leaders, which live in the arena. With a shortlist they fit in
 * AP_MAX_CANDIDATES. False if memory ran out. */
bool ap_list_led_candidates(const ap_label_costs *costs, size_t label, ap_leader_freedom freedom,
                            ap_arena *arena, ap_label_candidates *candidates);

/* Gives a leader to each unclear label that is to stay where it is. That is also how a label that
 * an earlier run left on a leader gets it back. */
ap_status ap_lead_fixed_labels(ap_drawing *drawing, ap_label_index *nearby,
                               ap_label_defects *defects);

/* Adds a leader to the drawing and the index. False if memory ran out. */
bool ap_attach_leader(ap_drawing *drawing, ap_label_index *nearby, size_t label, ap_leader line);

#endif
