/* Under ratio=auto, dot works out a `size` that fills whole pages. It is not in dot's output, and
 * cannot be found again from the frame, so it is stored with the layout. */
#ifndef PLUGIN_STAGES_PAGES_H
#define PLUGIN_STAGES_PAGES_H

#include "stored/kept.h"

/* Call after a layout, to write its size into the graph if dot chose one. */
void store_page_size(graph_t *graph);

/* Gives a kept layout its stored size. If it has none, or has outgrown it, applies dot's rule. */
void restore_page_size(const kept_t *kept, ap_box frame);

#endif
