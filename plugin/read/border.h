/* A node's shape: the hull of its ink, and the line round it at which its edges end. */
#ifndef PLUGIN_READ_BORDER_H
#define PLUGIN_READ_BORDER_H

#include "options/attributes.h"

typedef struct {
  stroke_attributes_t stroke;
  attribute_t image, fixed;
  ap_arena *arena;
  ap_points corners, line; /* scratch */
} shape_reader_t;

/* The size that the node is drawn at. patchwork stretches it beyond its width and height. */
ap_point drawn_size(node_t *node);

shape_reader_t start_reading_shapes(graph_t *graph, ap_arena *arena);
void end_reading_shapes(shape_reader_t *reader);

/* Sets `outline`, and the border and text in `detail`, which has the node's box. False if memory
 * ran out. */
bool read_shape(shape_reader_t *reader, node_t *node, ap_path *outline, ap_node_detail *detail);

#endif
