/* Runs the base engine, and decides what it may route and what it may say of its routes. */
#ifndef PLUGIN_STAGES_BASE_ROUTES_H
#define PLUGIN_STAGES_BASE_ROUTES_H

#include "run.h"

void run_base_engine(run_t *run);

/* If the engine drew straight lines in place of the routes that the graph asks for, sets
 * `needs_route` on the edges for which those will not do. */
ap_status mark_provisional_routes(run_t *run);

/* With `concentrate`, an edge may have no route because another stands for it. */
static inline bool is_stood_for(const ap_edge_detail *edge) {
  return edge->concentrated && edge->curve_count == 0;
}

#endif
