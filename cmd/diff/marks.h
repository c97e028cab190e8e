/* Dresses a graph so that its changes stand out. Each kind of change has a colour, a kind of line
 * and a sign, so that it can be told without colour. The rest is grey. */
#ifndef CMD_DIFF_MARKS_H
#define CMD_DIFF_MARKS_H

#include "changes.h"

/* `graph` holds each change's object or its counterpart. Its title gains the key. False if memory
 * ran out. */
bool mark_changes(graph_t *graph, const changes_t *changes);

/* Takes the hint off a node or an edge whose xlabel is only a sign and a hint. Returns whether it
 * did. */
bool drop_hint(void *object);

#endif
