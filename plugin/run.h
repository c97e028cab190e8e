/* What the plugin remembers of a graph, from its layout until that is freed. */
#ifndef PLUGIN_RUN_H
#define PLUGIN_RUN_H

#include "core/list.h"
#include "host/compat.h"

/* An edge cut for its arrowheads, with the route that it does not hold just now. */
typedef struct {
  edge_t *edge;
  splines *other;
} route_change;

typedef struct {
  textlabel_t *label;
  pointf other_position;
  bool other_set;
} label_change;

typedef struct {
  Agrec_t header;
  graph_t *graph;
  char default_base[64]; /* the engine for arrowplace_base=auto, if the caller has one */
  char given_frame[128]; /* the `bb` that the graph came with */
  const gvlayout_engine_t *base_engine; /* whose data the graph holds */
  bool ranked;                          /* the base layout is in ranks, as dot makes it */
  bool takes_positions; /* the base layout read its labels' places from attributes */
  bool kept;            /* coordinates were given, and must not shift */
  AP_LIST(route_change) routes;
  AP_LIST(label_change) labels;
  ap_arrow_result arrows;
  size_t moved_arrows, inserted;
} run;

/* The graph's run, made if need be. */
run *run_of(graph_t *graph);
/* NULL if another engine laid the graph out. */
run *find_run(graph_t *graph);
/* Forgets a layout, but not the caller's choice of engine. */
void run_reset(run *state);
void run_free(run *run);

/* Exchanges the placed routes, or labels, with those of the base layout. Twice is no change. */
void swap_routes(run *run);
void swap_labels(run *run);

#endif
