/* What a run remembers about routes, from the base layout to the report. */
#ifndef PLUGIN_STAGES_ROUTE_STATE_H
#define PLUGIN_STAGES_ROUTE_STATE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  bool provisional; /* the base engine drew straight lines in place of the routes asked for */
  bool outdated;    /* nodes have moved since the base engine drew its routes */
  size_t mended;    /* edges that were given another route because theirs had a defect or was
                       provisional */
} route_state_t;

#endif
