/* Reads edges and their arrowheads into the drawing, and then the layers of all that it holds. */
#ifndef PLUGIN_READ_EDGES_H
#define PLUGIN_READ_EDGES_H

#include "read/source.h"

ap_status read_edges(source_t *source);

#endif
