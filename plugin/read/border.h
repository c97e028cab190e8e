/* The line round a node at which its edges end. */
#ifndef PLUGIN_READ_BORDER_H
#define PLUGIN_READ_BORDER_H

#include "options/attributes.h"

/* Replaces `border` with its corners, counter-clockwise. `detail` has the node's box and text.
 * False if memory ran out. */
bool trace_border(node_t *node, const stroke_attributes_t *stroke, const ap_node_detail *detail,
                  ap_points *border);

#endif
