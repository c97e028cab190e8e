/* Lays a graph out as it was, in place of an engine. */
#ifndef PLUGIN_STORED_POSITIONS_H
#define PLUGIN_STORED_POSITIONS_H

#include "stored/kept.h"

/* Gives a measured graph all of its former layout that still holds. What is new gets a provisional
 * place, so that the drawing is whole: new nodes stand in a column beside the old ones.
 * False if memory ran out. */
bool restore_layout(const kept_t *kept);

/* The cluster's box, if it had one that can still serve. */
bool kept_box(const kept_t *kept, graph_t *cluster, ap_box *box);

/* Where a label of a node, edge, cluster or graph was, if that still holds. */
bool kept_label_position(const kept_t *kept, void *owner, ap_label_kind kind, ap_point *position);

#endif
