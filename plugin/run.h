/* What the plugin remembers of a graph, from its layout until that is freed. */
#ifndef PLUGIN_RUN_H
#define PLUGIN_RUN_H

#include "core/list.h"
#include "host/compat.h"

/* An edge cut for its arrowheads, with the route that it does not hold just now. */
typedef struct {
  edge_t *edge;
  splines *other;
} route_change_t;

typedef struct {
  textlabel_t *label;
  pointf other_position;
  bool other_set;
} label_change_t;

typedef struct {
  Agrec_t header;
  graph_t *graph;
  char default_base[64]; /* the engine for arrowplace_base=auto, if the caller has one */
  char given_frame[128]; /* the `bb` that the graph came with */
  const gvlayout_engine_t *base_engine; /* whose data the graph holds */
  bool ranked;                          /* the base layout is in ranks, as dot makes it */
  bool takes_positions; /* the base layout read its labels' places from attributes */
  bool kept;            /* coordinates were given, and must not shift */
  AP_LIST(route_change_t) routes;
  AP_LIST(label_change_t) labels;
  ap_arrow_result arrows;
  size_t moved_arrows, inserted;
} run_t;

/* The graph's run, made if need be. */
run_t *run_of(graph_t *graph);
/* NULL if another engine laid the graph out. */
run_t *find_run(graph_t *graph);
/* Forgets a layout, but not the caller's choice of engine. */
void run_reset(run_t *state);
void run_free(run_t *run);

/* Exchanges the placed routes, or labels, with those of the base layout. Twice is no change. */
void swap_routes(run_t *run);
void swap_labels(run_t *run);

#endif
