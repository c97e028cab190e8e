/* Compares attributes by what they mean, so that writing out a default is no edit. */
#ifndef PLUGIN_STORED_VALUES_H
#define PLUGIN_STORED_VALUES_H

#include "host/compat.h"

/* The value, or Graphviz's default; and one word for each set of synonyms. */
const char *effective_text(void *object, const char *name);

/* Whether an attribute has the effect that it had. `former` may be NULL, and then it has not. */
bool is_same(void *object, void *former, const char *name);

/* The same for a list of names that ends with NULL. */
bool are_same(void *object, void *former, const char *const *names);

/* `nodesep` and `ranksep` as Graphviz reads them, in whole points. */
double node_gap_of(graph_t *graph);
double rank_gap_of(graph_t *graph);

#endif
