/* Writes a layout with the attributes that -Tdot gives it, in a form that makes small diffs. */
#ifndef CMD_STORE_PRINT_H
#define CMD_STORE_PRINT_H

#include "host/compat.h"

/* Sets the layout's attributes on the graph, as -Tdot does. Returns text to be freed, or NULL if
 * memory ran out. */
char *print_layout(graph_t *graph);

#endif
