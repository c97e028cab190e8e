/* The frame, which follows what it holds. */
#ifndef AP_ROOM_FRAME_H
#define AP_ROOM_FRAME_H

#include "drawing/drawing.h"

/* Round everything but the graph's title and the edges that need a route. */
ap_box ap_content_bounds(const ap_drawing *drawing);

/* Sets the frame as far round the content as it was in `before`, and brings its title along. */
void ap_fit_frame(ap_drawing *drawing, const ap_drawing *before);

#endif
