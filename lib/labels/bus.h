/* Orthogonal edges that share a port run in one line, a bus. Where their head or tail labels say
 * the same, one label speaks for all. */
#ifndef AP_LABELS_BUS_H
#define AP_LABELS_BUS_H

#include "drawing/drawing.h"

/* Puts such labels of newly routed edges exactly on each other, and fixes all that lie so. False if
 * memory ran out. */
bool ap_merge_bus_labels(ap_drawing *drawing);

#endif
