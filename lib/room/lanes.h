/* Lanes that come from a stored layout. */
#ifndef AP_ROOM_LANES_H
#define AP_ROOM_LANES_H

#include "drawing/drawing.h"

/* Prepares a drawing whose lanes were stored for new routes: each edge joins its bus again. Call it
 * before routing, and ap_make_readable after. False if memory ran out. */
bool ap_resume_lanes(ap_drawing *drawing);

#endif
