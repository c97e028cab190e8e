/* Holds nodes to the sizes that a layout was made for. Another Graphviz, or another font, measures
 * the same text a little otherwise. And Graphviz reads the size that it wrote as the size of a
 * node's inside, so that a record or a double circle would grow with each reading. */
#ifndef PLUGIN_STORED_SIZES_H
#define PLUGIN_STORED_SIZES_H

#include "stored/kept.h"

typedef enum { SIZES_SAME, SIZES_HELD, SIZES_OUTGROWN } sizes_t;

/* Gives each measured node that has not been edited its former size, if its text fits that.
 * Returns the worst outcome of those nodes. */
sizes_t hold_node_sizes(const kept_t *kept);

/* False if the node's label shows its name, and that has changed. */
bool shows_same_name(node_t *node, node_t *former);

/* For a restored layout: whether each title fits its box, and each label the page. */
bool labels_fit(graph_t *graph);

/* For a restored layout. A title whose lines are only spaced more widely counts as tall as it was,
 * so that an edit elsewhere makes no room for it. */
void hold_title_heights(const kept_t *kept, graph_t *graph);

#endif
