/* Finds the line at which each object of a graph stands in its file. */
#ifndef CMD_CHECK_LINES_H
#define CMD_CHECK_LINES_H

#include "host/compat.h"

/* Where a graph's text lies within that of its file. */
typedef struct {
  size_t number;     /* of the graph in the file, from 1 */
  size_t start, end; /* in bytes */
  size_t line, last_line;
} graph_text_t;

/* Finds the graph with that number. The search goes on from `earlier`, which is zeroed or is an
 * earlier result for the same file. */
graph_text_t find_graph_text(const char *file_text, size_t size, size_t number,
                             graph_text_t earlier);

/* A node stands at its first statement that has attributes, or else where it is first named. An
 * edge stands at its head where that is in braces, and else at its -> or --. The lines are kept on
 * the objects. False if memory ran out. */
bool find_lines(graph_t *graph, const char *file_text, graph_text_t text);

/* The graph's line if the object's is unknown, and 1 if that is too. */
size_t line_of(void *object);

#endif
