/* Reads the files that Graphviz was given, in whatever encoding they were saved. */
#ifndef CMD_INPUT_H
#define CMD_INPUT_H

#include "host/compat.h"
#include "words.h"

#define STANDARD_INPUT "<stdin>" /* as Graphviz names it */

typedef struct {
  graph_t *graph;       /* NULL at the end of the input */
  const char *file;     /* as the user named it, or STANDARD_INPUT */
  bool is_regular_file; /* and so neither standard input nor a pipe */
  size_t number;        /* counts the graphs in the file, from 1 */
} input_graph_t;

/* Does what gvNextInputGraph does, with decoding. `files` are those that Graphviz was given. */
input_graph_t next_graph(GVC_t *gvc, const words_t *files);

#endif
