/* Lines that every renderer draws together with a node: above all clusters, and on its layers.
 *
 * The node gets a copy of its shape, which draws the lines after the node. No attribute holds
 * them, so they last only as long as the layout. */
#ifndef PLUGIN_WRITE_OVERLAY_H
#define PLUGIN_WRITE_OVERLAY_H

#include "host/compat.h"

typedef struct {
  ap_path points;
  const char *colour;
  double pen;
  ap_layers layers; /* It is drawn on those of the node's layers that are also here. */
  bool of_graph;    /* xdot lists it with the graph, and not with the node's label. */
  double dot;       /* The radius of a dot on its first point, or 0. */
} overlay_line_t;

/* Copies the line. False if memory ran out. */
bool add_overlay(node_t *node, overlay_line_t line);

/* Gives the nodes their own shapes back. */
void remove_overlays(graph_t *graph);

#endif
