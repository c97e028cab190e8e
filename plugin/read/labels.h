/* Reads labels into the drawing. */
#ifndef PLUGIN_READ_LABELS_H
#define PLUGIN_READ_LABELS_H

#include "read/source.h"

ap_status read_labels(source_t *source);

/* The attribute that holds this kind of label's position in Graphviz's output. */
const char *position_attribute(ap_label_kind kind);

#endif
