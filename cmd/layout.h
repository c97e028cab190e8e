/* Chooses a graph's engine as dot does: its own `layout` beats the command line's `engine`,
 * which may be NULL. */
#ifndef CMD_LAYOUT_H
#define CMD_LAYOUT_H

#include "host/compat.h"

/* Lays the graph out with arrowplace, over that engine. */
void lay_out(GVC_t *gvc, graph_t *graph, const char *engine);

/* Lays it out with its base engine alone. */
void lay_out_stock(GVC_t *gvc, graph_t *graph, const char *engine);

#endif
