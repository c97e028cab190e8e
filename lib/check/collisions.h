/* Finds what collides in a drawing, for the report and for checks on a stage's result.
 *
 * These are ap_find_collisions, and where the drawing has details they use them: things that share
 * no layer never meet, text that overflows a node is part of it, and merged arrowheads are one
 * arrowhead, the first of them, which belongs to all their edges. */
#ifndef AP_CHECK_COLLISIONS_H
#define AP_CHECK_COLLISIONS_H

#include "drawing/drawing.h"

ap_status ap_list_collisions(const ap_drawing *drawing, ap_collision_counts *counts,
                             ap_collision_visitor *visit, void *context);

/* Only the kinds that involve a label, which is quicker among many edges. */
ap_status ap_list_label_collisions(const ap_drawing *drawing, ap_collision_counts *counts,
                                   ap_collision_visitor *visit, void *context);

#endif
