/* Which labels have reason to move. */
#ifndef AP_LABELS_DEFECTS_H
#define AP_LABELS_DEFECTS_H

#include "arrowplace.h"

/* Flags each movable label that collides, straddles a cluster's border, is hidden, or is bound to
 * certain sides. `hits` gets the number of collisions that involve any label. */
ap_status ap_find_defective_labels(const ap_scene *scene, bool *defective, size_t *hits);

static inline size_t ap_label_hits(ap_collision_counts counts) {
  return counts.of[AP_LABEL_ON_LABEL] + counts.of[AP_LABEL_ON_NODE] + counts.of[AP_LABEL_ON_EDGE] +
         counts.of[AP_LABEL_ON_ARROW];
}

#endif
