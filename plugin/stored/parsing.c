#include "stored/parsing.h"

#include <string.h>

typedef struct {
  Agsym_t *symbol; /* of the graph that Graphviz copies its defaults from */
  char *value;
  bool is_fixed; /* a file cannot override it */
} default_t;

typedef AP_LIST(default_t) defaults_t;

/* A new graph shows which defaults there are. A node's label is its name, with or without flags. */
static void blank_defaults(graph_t *sample, int kind, defaults_t *defaults) {
  for (Agsym_t *copy = NULL; (copy = agnxtattr(sample, kind, copy));) {
    Agsym_t *symbol = agattr(NULL, kind, copy->name, NULL);
    if (symbol && AP_PUSH(defaults, (default_t){symbol, symbol->defval, symbol->fixed})) {
      bool is_label = kind == AGNODE && strcmp(symbol->name, "label") == 0;
      symbol->defval = agstrdup(sample, is_label ? "\\N" : "");
      symbol->fixed = false;
    }
  }
}

graph_t *read_stored_graph(FILE *file) {
  graph_t *sample = agopen("sample", Agdirected, NULL);
  defaults_t defaults = {0};
  blank_defaults(sample, AGRAPH, &defaults);
  blank_defaults(sample, AGNODE, &defaults);
  blank_defaults(sample, AGEDGE, &defaults);
  graph_t *graph = gv_read_aside(file);
  for (size_t i = 0; i < defaults.count; i++) {
    defaults.items[i].symbol->defval = defaults.items[i].value;
    defaults.items[i].symbol->fixed = defaults.items[i].is_fixed;
  }
  free(defaults.items);
  agclose(sample);
  return graph;
}
