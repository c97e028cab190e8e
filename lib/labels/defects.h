/* What is wrong with a label where it stands, and so which labels have reason to move. */
#ifndef AP_LABELS_DEFECTS_H
#define AP_LABELS_DEFECTS_H

#include "labels/measure.h"

/* From the mildest. */
typedef enum {
  AP_SOUND,
  AP_CLOSE,     /* an edge's label all but touches its own edge or a node, as Graphviz sets it */
  AP_CROWDED,   /* it lacks the padding that was asked for, or all but touches another edge */
  AP_DOUBTFUL,  /* a rival is almost as near as its owner, or a cluster's border parts them */
  AP_AMBIGUOUS, /* a rival is as near, or it lies on a cluster's border */
  AP_MISREAD,
  AP_COLLIDING
} ap_defect;

/* A rival that is nearer than the owner by this many points misleads. The margin below
 * AP_PLAINLY_NEARER is for the rounding of coordinates in the output. */
#define AP_MISLEADING 1.2
/* One that is no further than the owner by this many points looks as near. */
#define AP_EVEN 0.6

ap_defect ap_defect_of(ap_label_index *nearby, size_t label);

/* Writes the defect of each label. */
ap_status ap_find_defects(ap_label_index *nearby, ap_defect *defects);

typedef struct {
  size_t unclear;   /* labels that are ambiguous or worse */
  size_t on_arrows; /* labels on arrowheads that can slide */
  double hits;      /* collisions that involve a label */
} ap_label_tally;

ap_label_tally ap_tally_defects(ap_label_index *nearby, const ap_defect *defects);

/* Whether the label is to be placed anew, given its defect. */
static inline bool ap_should_move(const ap_label *label, ap_defect defect) {
  return label->movable && (label->hidden || label->sides.count > 0 ||
                            defect >= (label->chosen ? AP_COLLIDING : AP_CROWDED));
}

static inline size_t ap_label_hits(ap_collision_counts counts) {
  return counts.of[AP_LABEL_ON_LABEL] + counts.of[AP_LABEL_ON_NODE] + counts.of[AP_LABEL_ON_EDGE] +
         counts.of[AP_LABEL_ON_ARROW];
}

#endif
