/* Writes labels back to the graph. */
#ifndef PLUGIN_WRITE_LABELS_H
#define PLUGIN_WRITE_LABELS_H

#include "read/source.h"

/* Moves, shows and hides the labels that changed, and counts them. `room` grows to hold them. */
size_t write_labels(const source_t *source, ap_box *room);

#endif
