/* A drawing as a layout of boxes, for the stages that move nodes, and the way back. */
#ifndef PLUGIN_STAGES_BODIES_H
#define PLUGIN_STAGES_BODIES_H

#include "host/overrides.h"
#include "read/source.h"

/* Bodies, springs and groups are parallel to the scene's nodes, edges and clusters, and live as
 * long as the drawing. No body is fixed. False if memory ran out. */
bool read_layout(source_t *source, ap_layout *layout);

bool has_no_given_route(edge_t *edge);

/* Has Graphviz route the edge, and place its labels, afresh. */
void forget_route(overrides_t *overrides, edge_t *edge);

/* Gives each cluster whose box changed its new one, and a fresh place for its title. */
void override_clusters(overrides_t *overrides, const source_t *source, const ap_layout *layout);

/* Whether `splines` is unset, an edge with no `pos` would pass through a node, and the graph is
 * small enough for neato's router. */
bool needs_curves(const source_t *source, const ap_layout *layout);

#endif
