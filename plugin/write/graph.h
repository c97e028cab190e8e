/* Writes a whole drawing back to its graph. */
#ifndef PLUGIN_WRITE_GRAPH_H
#define PLUGIN_WRITE_GRAPH_H

#include "run.h"

/* Warns of what it could not write for lack of memory. */
void write_drawing(run_t *run);

#endif
