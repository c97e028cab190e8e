/* Finding a free position for a new body near its ideal one. */
#ifndef AP_EDIT_FREE_POSITION_H
#define AP_EDIT_FREE_POSITION_H

#include "edit/edits.h"
#include "edit/free/anchors.h"

/* The best position that overlaps no body. There always is one. */
ap_point ap_find_free_position(ap_insertion *insertion, size_t body, const ap_anchors *anchors,
                               ap_point ideal);

/* insert.c: ap_insert, with a drawing in place of the options' scene. Edges that need a route, and
 * labels whose owners have yet to be placed, are not avoided. */
ap_status ap_insert_among(ap_layout *layout, const ap_insert_options *options, ap_drawing *drawn);

#endif
