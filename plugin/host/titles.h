/* Where Graphviz puts the titles of graphs and clusters. */
#ifndef PLUGIN_HOST_TITLES_H
#define PLUGIN_HOST_TITLES_H

#include "host/compat.h"

/* The position of the title of a graph or cluster that has this box. */
ap_point title_position(graph_t *graph, ap_box box);

/* The graph's frame around its content, with a band for its title if it has one. */
ap_box frame_around(graph_t *graph, ap_box content);

/* A frame without that band. */
ap_box frame_inside(graph_t *graph, ap_box frame);

#endif
