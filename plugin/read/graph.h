/* Reads a whole graph into a drawing. */
#ifndef PLUGIN_READ_GRAPH_H
#define PLUGIN_READ_GRAPH_H

#include "read/source.h"

/* Free the source even if this fails. */
ap_status read_source(source_t *source, graph_t *graph, reading_t reading);
void source_free(source_t *source);

#endif
