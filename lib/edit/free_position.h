/* Finding a free position for a new body near its ideal one. */
#ifndef AP_EDIT_FREE_POSITION_H
#define AP_EDIT_FREE_POSITION_H

#include "drawing/obstacles.h"
#include "edit/anchors.h"

typedef struct {
  const ap_insertion *insertion;
  double gap;
  ap_index bodies; /* those placed */
  ap_box bounds;   /* around them and their groups */
  ap_obstacles drawn;
  ap_ids found;
  size_t work; /* places weighed and things tested */
  bool out_of_memory;
} ap_occupancy;

/* The best position that overlaps no body. There always is one. */
ap_point ap_find_free_position(ap_occupancy *occupancy, size_t body, const ap_anchors *anchors,
                               ap_point ideal);

#endif
