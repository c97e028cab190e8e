/* Carrying a sketch's changes over to its drawing. */
#ifndef AP_INSERT_TRANSFER_H
#define AP_INSERT_TRANSFER_H

#include "insert/sketch.h"

/* Moves the nodes, clusters, edges and labels of the drawing as the sketch has, and brings the
 * edits up to date. An edge that cannot follow needs a route. False if memory ran out. */
bool ap_transfer_sketch(const ap_sketch *sketch, ap_drawing *drawing, ap_edits *edits);

/* The same for the edits' own layout, in which only unplaced nodes have moved. */
bool ap_transfer_layout(ap_drawing *drawing, ap_edits *edits);

#endif
