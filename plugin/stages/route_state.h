/* What a run remembers about routes, from the base layout to the report. */
#ifndef PLUGIN_STAGES_ROUTE_STATE_H
#define PLUGIN_STAGES_ROUTE_STATE_H

#include <stddef.h>

typedef struct {
  size_t mended; /* edges that were given another route because theirs had a defect */
} route_state_t;

#endif
