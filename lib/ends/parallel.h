/* Edges between the same two nodes that are drawn on one line. */
#ifndef AP_ENDS_PARALLEL_H
#define AP_ENDS_PARALLEL_H

#include "ends/mover.h"

bool ap_edges_coincide(const ap_drawing *drawing, size_t a, size_t b);

/* Bows apart those of these parallel edges that lie on one line. Straight ones with a free end are
 * left to the spacing, which keeps them straight. `found` is set if there are any. False if memory
 * ran out. */
bool ap_bow_parallel_edges(ap_mover *mover, const uint32_t *edges, size_t count, bool *found);

#endif
