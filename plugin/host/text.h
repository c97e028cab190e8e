/* Where Graphviz draws text. */
#ifndef PLUGIN_HOST_TEXT_H
#define PLUGIN_HOST_TEXT_H

#include "host/compat.h"

/* What the label's text covers if it stands at `centre`; an empty box if it is blank. */
ap_box ink_of(const textlabel_t *label, ap_point centre);

#endif
