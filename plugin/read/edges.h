/* Reads edges and their arrowheads into the drawing. */
#ifndef PLUGIN_READ_EDGES_H
#define PLUGIN_READ_EDGES_H

#include "read/source.h"

/* False if memory ran out. */
bool read_edges(source_t *source);

#endif
