/* The stage that routes the edges that need it. */
#ifndef PLUGIN_STAGES_ROUTE_H
#define PLUGIN_STAGES_ROUTE_H

#include "run.h"

void route_edges(run_t *run);

#endif
