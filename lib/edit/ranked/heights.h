/* Where the ranks, the bands between them, and the borders of clusters lie along the flow. */
#ifndef AP_EDIT_RANKED_HEIGHTS_H
#define AP_EDIT_RANKED_HEIGHTS_H

#include "edit/ranked/ranking.h"

/* The two ends of anything that lies along the flow. */
enum { AP_UPPER, AP_LOWER };

/* Ranks and bands are counted together: rank r is 2r, and the band after it is 2r + 1. */
typedef struct {
  double y;
  double old_y;    /* NAN if it is new */
  double reach[2]; /* of its nodes and labels, to the upper and the lower side */
  bool changed;    /* something in it is new there, or has grown */
} ap_height;

typedef struct {
  size_t ranks[2]; /* its first and its last */
  double reach[2]; /* of its border, beyond those */
} ap_cluster_height;

typedef struct {
  ap_height *items;
  size_t count;
  ap_cluster_height *clusters;
  size_t *labels; /* by edge: the rank or band that holds its label, or AP_NONE */
} ap_heights;

/* Gives each label a rank or band, and moves the old ranks as little as makes room for all. Every
 * cluster must hold a node. */
ap_status ap_find_heights(const ap_sketch *sketch, const ap_ranking *ranking, ap_heights *heights);

#endif
