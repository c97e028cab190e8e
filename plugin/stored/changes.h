/* Tells what of a former layout still holds, from the attributes that -Tdot output carries. */
#ifndef PLUGIN_STORED_CHANGES_H
#define PLUGIN_STORED_CHANGES_H

#include "stored/fingerprint.h"

/* Why no position of the earlier file can be kept, as a phrase for a message; or NULL. The text may
 * be written to `buffer`. */
const char *why_afresh(const kept_t *kept, const char *engine, char *buffer, size_t size);

/* Whether a measured node has the size and the shape that it had. */
bool outline_holds(node_t *node, node_t *former);

/* Whether all that shaped the edge's route is as it was. Needs each node's `reshaped`. */
bool route_holds(const kept_t *kept, edge_t *edge);

/* Whether a label of an object has the text and the font that it had. */
bool label_holds(void *object, void *former, ap_label_kind kind);

/* Whether all attributes that have at least that role are as they were, but for `splines`. */
bool attributes_hold(void *object, void *former, role_t least);

/* Whether the cluster lies within the clusters that it lay within. */
bool nesting_holds(const kept_t *kept, graph_t *cluster, graph_t *former);

/* Whether there is an earlier file, and it has the graph's objects with their present attributes.
 */
bool is_unedited(const kept_t *kept);

#endif
