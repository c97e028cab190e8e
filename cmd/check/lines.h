/* Finds the line at which each object of a graph stands in its file. */
#ifndef CMD_CHECK_LINES_H
#define CMD_CHECK_LINES_H

#include "graph_text.h"

/* A node stands at its first statement that has attributes, or else where it is first named. An
 * edge stands at its head where that is in braces, and else at its -> or --. The lines are kept on
 * the objects. False if memory ran out. */
bool find_lines(input_graph_t input, graph_text_t text);

/* The graph's line if the object's is unknown, and 1 if that is too. */
size_t line_of(void *object);

#endif
