/* The graph attributes that steer a run. */
#ifndef PLUGIN_OPTIONS_SETTINGS_H
#define PLUGIN_OPTIONS_SETTINGS_H

#include "host/compat.h"

typedef enum { ENDS_AUTO, ENDS_SPREAD, ENDS_KEEP } ends_mode_t;

typedef struct {
  ends_mode_t ends;
  ap_tidy_options tidy;
} settings_t;

/* Also warns of any arrowplace_* name that is misspelt or on the wrong kind of object. */
settings_t read_settings(graph_t *graph);

#endif
