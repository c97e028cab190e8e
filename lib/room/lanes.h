/* What others need of lanes, beside the cure that draws them. */
#ifndef AP_ROOM_LANES_H
#define AP_ROOM_LANES_H

#include "drawing/drawing.h"

/* Prepares a drawing whose lanes were stored for new routes: each edge joins its bus again. Call it
 * before routing, and ap_make_readable after. False if memory ran out. */
bool ap_resume_lanes(ap_drawing *drawing);

/* Counts the labels in lanes that stand by a stretch which their edge shares with another, so that
 * a reader cannot tell whose they are. False if memory ran out. */
bool ap_count_bus_labels(ap_drawing *drawing, size_t *count);

#endif
