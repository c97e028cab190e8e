/* Unseen shapes in a traced SVG, which make thin lines and bare text easy to point at. */
#ifndef PLUGIN_RENDER_TARGETS_H
#define PLUGIN_RENDER_TARGETS_H

#include "render/following.h"

/* Writes a box for a node that has no outline. */
void write_node_target(GVJ_t *job, node_t *node);

/* Writes a wide line along the edge, and another along each stretch that it shares with a bus. */
void write_edge_targets(const following_t *following, GVJ_t *job, size_t edge);

#endif
