/* Finds the layout of a graph that comes from no file.
 *
 * A graph with a name has the file of that name, unless that is another graph's. Any other is
 * stored under a hash of its contents. One call cannot tell an edit from a second, similar graph,
 * so such a file is never replaced: a new version starts from the most similar, and gets a file of
 * its own. */
#ifndef CMD_STORE_PIPED_H
#define CMD_STORE_PIPED_H

#include "entry.h"

/* `engine` is as for lay_out. */
entry_t recall_piped_layout(store_t *store, graph_t *graph, const char *engine);

/* Notes in a named graph, before it is stored, which sources have had its file. */
void note_piped_sources(const entry_t *entry, graph_t *graph);

#endif
