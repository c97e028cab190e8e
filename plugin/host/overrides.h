/* Setting attributes. */
#ifndef PLUGIN_HOST_OVERRIDES_H
#define PLUGIN_HOST_OVERRIDES_H

#include "host/compat.h"

/* Sets an attribute for good, without the side effects that agsafeset has on subgraphs. */
void set_attribute(void *object, const char *name, const char *text);

#endif
