/* Tells the positions that a user gave from those that a renderer wrote.
 *
 * The formats dot, xdot and json write `pos` and `bb` into the graph itself, and a program may read
 * them there after it has freed the layout. If it then lays the graph out again, they are an old
 * result, and no request to keep anything. The notes last as long as the graph. */
#ifndef PLUGIN_HOST_RENDERED_H
#define PLUGIN_HOST_RENDERED_H

#include "host/compat.h"

/* Call before a layout. */
void note_given_positions(graph_t *graph);

/* Call while the nodes still have the layout's coordinates, after any rendering. */
void note_rendered_positions(graph_t *graph);

/* Whether a node's `pos`, or a graph's `bb`, is what a renderer wrote from one of our layouts, and
 * the user had given none before. */
bool is_rendered_position(void *object);

#endif
