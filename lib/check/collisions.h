/* Finds what collides in a drawing, for the judge and for the stages.
 *
 * Where the drawing has details they count: things that share no layer never meet, text that
 * overflows a node is part of it, and merged arrowheads are one arrowhead, the first of them, which
 * belongs to all their edges. So do the heads of two edges that read as one with two heads. These
 * functions bring the drawing's ink up to date. */
#ifndef AP_CHECK_COLLISIONS_H
#define AP_CHECK_COLLISIONS_H

#include "drawing/ink.h"
#include "geometry/overlap.h"

/* As ap_find_collisions, for a checked scene. */
ap_status ap_list_collisions(ap_drawing *drawing, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context);

/* Only the kinds that involve a label. */
ap_status ap_list_label_collisions(ap_drawing *drawing, ap_collision_counts *counts,
                                   ap_collision_visitor *visit, void *context);

/* Whether the gap between a shape and a part is below `clearance`. Segments outside `region` are
 * passed over. */
bool ap_overlaps_ink(const ap_shape *shape, ap_box region, const ap_ink_part *part,
                     double clearance);

#endif
