/* What the stages that move nodes share: a drawing as a layout of boxes, and its titles. */
#ifndef PLUGIN_STAGES_BODIES_H
#define PLUGIN_STAGES_BODIES_H

#include "read/source.h"

/* Bodies, springs and groups are parallel to the scene's nodes, edges and clusters, and live as
 * long as the drawing. No body is fixed. False if memory ran out. */
bool read_layout(source_t *source, ap_layout *layout);

/* Puts a title where Graphviz would, in its cluster's box or the frame as these now are. */
void seat_title(source_t *source, size_t label);

#endif
