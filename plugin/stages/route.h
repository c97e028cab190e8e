/* The stages that give edges their routes. */
#ifndef PLUGIN_STAGES_ROUTE_H
#define PLUGIN_STAGES_ROUTE_H

#include "run.h"

/* Routes the edges that have no route yet, or whose route an earlier stage has outdated. */
void route_edges(run_t *run);

/* Replaces the routes that are false or unclear. */
void mend_routes(run_t *run);

#endif
