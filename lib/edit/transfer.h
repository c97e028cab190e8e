/* Carrying a sketch's changes over to its drawing. */
#ifndef AP_EDIT_TRANSFER_H
#define AP_EDIT_TRANSFER_H

#include "edit/sketch.h"

/* Moves the nodes, clusters, edges and labels of the drawing as the sketch has, and brings the
 * edits up to date. An edge that cannot follow needs a route. False if memory ran out. */
bool ap_transfer_sketch(const ap_sketch *sketch, ap_drawing *drawing, ap_edits *edits);

/* Moves each edge that needs no route, and its labels, as far as the edits' layout has moved its
 * tail. One that ends at a cluster which moves otherwise needs a route. False if memory ran out. */
bool ap_carry_edges(ap_drawing *drawing, const ap_edits *edits);

/* Moves the nodes and clusters of the drawing to where the edits' layout has them. False if memory
 * ran out. */
bool ap_transfer_layout(ap_drawing *drawing, ap_edits *edits);

#endif
