/* Where Graphviz draws text. */
#ifndef PLUGIN_READ_TEXT_H
#define PLUGIN_READ_TEXT_H

#include "host/compat.h"

/* Whether the label is an HTML table, which is drawn with a pen of its own. */
bool is_table(const textlabel_t *label);

/* What the label's text covers if the space for it is around `centre`; empty if it is blank. */
ap_box ink_of(const textlabel_t *label, ap_point centre);

#endif
