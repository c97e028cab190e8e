/* The graph attributes that steer a run. */
#ifndef PLUGIN_OPTIONS_SETTINGS_H
#define PLUGIN_OPTIONS_SETTINGS_H

#include "follow/crossings.h"
#include "options/attributes.h"

typedef enum { ENDS_AUTO, ENDS_SPREAD, ENDS_KEEP } ends_mode_t;

typedef struct {
  ap_route_mode route;
  ends_mode_t ends;
  ap_run_options stages; /* which of them may run, and their options */
  bool readable, traces;
  ap_crossing_style crossings;
} settings_t;

/* Also warns of any arrowplace_* name that is misspelt or on the wrong kind of object. */
settings_t read_settings(graph_t *graph);

/* Reads arrowplace_route on a graph or an edge. */
ap_route_mode route_mode_of(attribute_t *mode, void *object, ap_route_mode fallback);

#endif
