/* Titles and the frame, which follow what they hold. */
#ifndef AP_ROOM_FRAME_H
#define AP_ROOM_FRAME_H

#include "drawing/drawing.h"

/* Round everything but the graph's title and the edges that need a route. */
ap_box ap_content_bounds(const ap_drawing *drawing);

/* Moves a title from one box to another. It keeps its side, and its alignment along that side. */
void ap_carry_title(ap_label *title, ap_box from, ap_box to);

/* Sets the frame as far round the content as it was in `before`, and brings its title along. */
void ap_fit_frame(ap_drawing *drawing, const ap_drawing *before);

#endif
