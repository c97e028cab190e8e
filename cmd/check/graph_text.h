/* The text of one graph within that of its file. */
#ifndef CMD_CHECK_GRAPH_TEXT_H
#define CMD_CHECK_GRAPH_TEXT_H

#include "../input.h"

typedef struct {
  size_t number;     /* of the graph in the file, from 1 */
  size_t start, end; /* in bytes */
  size_t line, last_line;
} graph_text_t;

/* The search goes on from `earlier`, which is zeroed or is an earlier result for the same file. */
graph_text_t find_graph_text(input_graph_t input, graph_text_t earlier);

/* Reads the graph once more, in silence, as it was before any layout. NULL if memory ran out. */
graph_t *read_graph_again(input_graph_t input, graph_text_t text);

#endif
