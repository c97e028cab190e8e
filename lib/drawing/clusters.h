/* Which clusters hold which nodes. */
#ifndef AP_DRAWING_CLUSTERS_H
#define AP_DRAWING_CLUSTERS_H

#include "drawing/drawing.h"

/* Whether the node lies in the cluster, or in one inside it. Needs the drawing's details. */
static inline bool ap_cluster_holds_node(const ap_drawing *drawing, size_t cluster, size_t node) {
  size_t around = drawing->nodes[node].cluster;
  while (around != AP_NONE && around != cluster) {
    around = drawing->scene.clusters[around].parent;
  }
  return around == cluster;
}

#endif
