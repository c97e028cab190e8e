/* The rank of each node after an edit. */
#ifndef AP_EDIT_RANKED_RANKING_H
#define AP_EDIT_RANKED_RANKING_H

#include "edit/sketch.h"

/* The cost of each unit by which a pinned node moves. Only a constraint outweighs it. */
#define AP_PINNED 1000.0

typedef struct {
  size_t rank;     /* from 0. No rank is empty */
  size_t old_rank; /* counted among the old ranks; AP_NONE for a new node */
  bool strayed;    /* it has left the nodes that it shared its old rank with */
} ap_node_rank;

typedef struct {
  ap_node_rank *nodes;
  size_t count;
  double *old_positions; /* along the flow, by old rank */
  size_t old_count;
} ap_ranking;

/* Makes new edges follow the flow unless they close a cycle, and keeps them short. Old nodes stay
 * in line with each other as far as that allows. */
ap_status ap_rank_nodes(const ap_sketch *sketch, ap_ranking *ranking);

#endif
