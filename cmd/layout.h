/* Chooses a graph's engine as dot does: its own `layout` wins over `engine`, which comes from the
 * command line and may be NULL. */
#ifndef CMD_LAYOUT_H
#define CMD_LAYOUT_H

#include "host/compat.h"

/* Lays the graph out with arrowplace, over that engine. */
void lay_out(GVC_t *gvc, graph_t *graph, const char *engine);

/* False if the graph is empty, brings all its positions with it, or is for patchwork. */
bool can_start_from_earlier(GVC_t *gvc, graph_t *graph, const char *engine);

/* Lays it out with its base engine alone. */
void lay_out_stock(GVC_t *gvc, graph_t *graph, const char *engine);

/* Has our own routers draw all the graph's edges, after Graphviz has crashed on it. */
void avoid_graphviz_routers(graph_t *graph);

/* Graphviz says nothing, and counts no error, from the first call to the second. */
agusererrf hush_graphviz(void);
void unhush_graphviz(agusererrf handler);

#endif
