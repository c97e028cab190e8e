/* The graph attributes that steer a run. */
#ifndef PLUGIN_OPTIONS_SETTINGS_H
#define PLUGIN_OPTIONS_SETTINGS_H

#include "host/compat.h"

typedef struct {
  ap_tidy_options tidy;
  ap_relax_options relax; /* a share of 0 turns the stage off */
} settings_t;

/* Also warns of any arrowplace_* name that is misspelt or on the wrong kind of object. */
settings_t read_settings(graph_t *graph);

#endif
