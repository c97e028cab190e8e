/* Growing the drawing's frame. */
#ifndef PLUGIN_FRAME_H
#define PLUGIN_FRAME_H

#include "run.h"

/* Grows the frame to hold `needed`, keeping the graph's label outside all else. */
void grow_frame(graph_t *graph, ap_box needed);

/* Whether the drawing may be shifted: it starts at the origin, and nothing ties it there. */
bool is_free_to_shift(const run *run);

/* Moves the whole drawing so that its frame starts at the origin, as -Tplain assumes. */
void shift_to_origin(run *run);

#endif
