/* ap_drawing_create, for a caller that holds the drawing inside a struct of its own. */
#ifndef AP_API_BUILD_H
#define AP_API_BUILD_H

#include "drawing/drawing.h"

/* End it with ap_drawing_free, even on failure. */
ap_status ap_drawing_init(ap_drawing *drawing, const ap_drawing_def *def);

#endif
