/* Reads the files that Graphviz was given, in whatever encoding they were saved. */
#ifndef CMD_INPUT_H
#define CMD_INPUT_H

#include "host/compat.h"
#include "words.h"

#define STANDARD_INPUT "<stdin>" /* as Graphviz names it */

/* gvNextInputGraph, with decoding. The files' names are for messages. */
graph_t *next_graph(GVC_t *gvc, const words_t *files);

#endif
