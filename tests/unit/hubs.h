/* Seeded drawings in which many edges end at one node. */
#ifndef TEST_HUBS_H
#define TEST_HUBS_H

#include "drawing/drawing.h"

/* Node 0 is a box, and edge i runs straight to it from node i + 1, in a narrow sector. Each edge
 * has an arrowhead and a label. Free the drawing with ap_drawing_free. */
void make_hub(ap_drawing *drawing, size_t edges, ap_routing routing, uint64_t seed);

#endif
