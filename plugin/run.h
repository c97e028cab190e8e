/* The state of one graph's run, from its layout until that is freed. */
#ifndef PLUGIN_RUN_H
#define PLUGIN_RUN_H

#include "host/engine.h"
#include "host/fallback.h"
#include "host/message.h"
#include "options/settings.h"
#include "read/source.h"
#include "room/stage.h"
#include "stages/route_state.h"
#include "stored/kept.h"

/* An edge whose route was cut so that an arrowhead could slide. The edge holds either the cut route
 * or the whole one, and `other` is the other. */
typedef struct {
  edge_t *edge;
  splines *other;
} route_change_t;

/* What the stages did, for the report. */
typedef struct {
  ap_arrow_result arrows;
  size_t moved_ends, merged_ends, moved_arrows, moved_labels, inserted;
} results_t;

/* What tells an unchanged source from an edited one. */
typedef struct {
  uint64_t source;       /* its hash */
  uint64_t base_drawing; /* the hash of the drawing before any stage ran */
  bool is_unchanged;     /* The stored layout is drawn as it is, and no stage runs. */
  bool is_current;       /* `stored_layout` need not be written again. */
} steady_t;

typedef struct {
  Agrec_t header;
  graph_t *graph;
  char default_base[64];  /* The command's choice of engine for arrowplace_base=auto. */
  graph_t *stored_layout; /* The command has read the file of arrowplace_from, and closes it. */
  bool avoids_routers;    /* The command has seen Graphviz crash on the graph. */
  char given_frame[128];  /* The `bb` that the graph came with. */
  settings_t settings;
  progress_meter_t meter;

  engine_t engine;         /* It made the base layout. It is zeroed if a layout was kept. */
  bool measured;           /* No engine ran, and measure_graph made the graph's records. */
  kept_t kept_layout;      /* It is valid until the drawing is written. */
  bool ranked;             /* The base layout is in ranks, as dot makes it. */
  bool takes_positions;    /* The base layout took its positions from attributes. */
  bool kept;               /* Coordinates were given, so the drawing must not shift. */
  bool keeps_routes;       /* The user asked for the base keep, nop or nop2. */
  held_warning_t fallback; /* the base engine's warning that it drew straight edges */

  steady_t steady;
  route_state_t routing;

  source_t source;
  ap_drawing before; /* A snapshot from before routes were mended and the rest was placed. */
  AP_LIST(route_change_t) routes;
  results_t results;
  ap_room_result room;         /* What arrowplace_readable did. */
  struct following *following; /* NULL unless hops or tracing were asked for */
} run_t;

/* The graph's run, made if need be. */
run_t *run_of(graph_t *graph);
/* NULL if another engine laid the graph out. */
run_t *find_run(graph_t *graph);
/* Forgets a layout, but not what the command has set. */
void run_reset(run_t *run);
void run_free(run_t *run);

/* The options for the stages that the settings allow from `first` to `last`. */
ap_run_options options_for(const run_t *run, ap_stage first, ap_stage last);

/* Runs the stages on the graph's drawing, and warns of each that was skipped. */
ap_run_result run_stages(run_t *run, ap_run_options options);

/* Reads a graph that any engine has laid out, with its leaders, and counts those of rows. Free the
 * source even if this fails. */
ap_status read_finished_drawing(source_t *source, graph_t *graph, ap_row_result *counts);

/* A program may delete nodes and edges between layout and rendering. So after the layout, call this
 * before using `routes`, and never follow a pointer in `source`. False if memory ran out. */
bool forget_deleted_edges(run_t *run);

/* Exchanges the cut routes with the whole ones. Twice is no change. */
void swap_routes(run_t *run);

#endif
