/* The layout engine: a base layout, then each stage in turn. */
#ifndef PLUGIN_PIPELINE_H
#define PLUGIN_PIPELINE_H

#include "host/compat.h"

void arrowplace_layout(graph_t *graph);
void arrowplace_cleanup(graph_t *graph);

#endif
