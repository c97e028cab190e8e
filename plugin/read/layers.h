/* Which of a graph's layers show each thing, and which labels are drawn at all. */
#ifndef PLUGIN_READ_LAYERS_H
#define PLUGIN_READ_LAYERS_H

#include "read/source.h"

/* Sets the layers of the nodes, edges and clusters, once those are read, and empties the outline or
 * line of any that no selected layer shows. Past 64, layers share bits. False if memory ran out. */
bool read_layers(source_t *source);

/* The layers on which a label of this owner is drawn: none, if its owner's style hides it. */
ap_layers layers_of_label(const source_t *source, ap_label_kind kind, size_t owner,
                          const textlabel_t *label);

#endif
