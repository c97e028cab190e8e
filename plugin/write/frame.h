/* Growing the drawing's frame. */
#ifndef PLUGIN_WRITE_FRAME_H
#define PLUGIN_WRITE_FRAME_H

#include "run.h"

/* Grows the frame to hold `needed`, and keeps the graph's label outside that. */
void grow_frame(graph_t *graph, ap_box needed);

/* Takes in each side of the frame that only labels held out, now that they have moved in. Call it
 * once the labels are written. */
void close_frame(const source_t *source);

/* Renderers leave out what lies beyond the frame, as new nodes do until a stage has placed them. */
void frame_all_nodes(graph_t *graph);

/* Whether the drawing may be shifted: it starts at the origin, and nothing ties it there. */
bool is_free_to_shift(const run_t *run);

/* Moves the whole drawing so that its frame starts at the origin, as -Tplain assumes.
 * Returns how far it moved. */
ap_point shift_to_origin(run_t *run);

#endif
