/* Running Graphviz's own layout engines from inside ours.
 *
 * gvLayout would do, but it leaves the base engine selected for the next graph, comes back here
 * on layout=arrowplace, and initializes the graph twice. So engines are called directly. */
#ifndef PLUGIN_HOST_ENGINE_H
#define PLUGIN_HOST_ENGINE_H

#include "host/compat.h"

typedef struct {
  const gvlayout_engine_t *functions; /* This is NULL if no engine has the name. */
  bool makes_ranks;
  bool takes_positions; /* It is nop, nop1, nop2, or neato with -n. */
  bool draws_clusters;
  bool draws_edges;
} engine_t;

/* Loads the engine, and says what it will do with this graph. */
engine_t find_engine(graph_t *graph, const char *name);

/* Whether stock dot made the layout that the graph holds. */
bool is_laid_out_by_dot(graph_t *graph);

void run_engine(const engine_t *engine, graph_t *graph);

/* Has the engine free what it made. */
void end_engine(const engine_t *engine, graph_t *graph);

#endif
