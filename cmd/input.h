/* Reads the graphs of one file, in whatever encoding it was saved. */
#ifndef CMD_INPUT_H
#define CMD_INPUT_H

#include "host/compat.h"
#include "parts.h"

#define STANDARD_INPUT "<stdin>" /* as Graphviz names it */

typedef struct {
  graph_t *graph;       /* NULL at the end of the file */
  const char *file;     /* as the user named it, or STANDARD_INPUT */
  bool is_regular_file; /* and so neither standard input nor a pipe */
  size_t number;        /* counts the graphs in the file, from 1 */
  bool has_unique_name; /* it has a name, and no graph before it in the file has that name */
  /* The file's text in UTF-8, at least to the end of this graph. It lasts until the next call. */
  const char *source;
  size_t source_size;
} input_graph_t;

/* A pipe can be read only once. This lets a second process read what a first one took from it. */
typedef struct {
  span_t taken;   /* by earlier processes */
  bool is_at_end; /* they took all that there was */
  void *context;
  void (*note)(void *context, span_t bytes); /* is told what this one takes; empty at the end */
} replay_t;

typedef struct input input_t;

/* `file` is NULL for standard input, and `replay` may be NULL. Returns NULL, after Graphviz's usual
 * error, if the file cannot be opened. */
input_t *open_input(const char *file, const replay_t *replay);
void close_input(input_t *input);

/* The caller closes the graph. Standard input is read no further than the graph needs. */
input_graph_t next_graph(input_t *input);

/* The name that the source gives a graph, subgraph or edge; or NULL. */
const char *own_name(void *object);

#endif
