/* Graphviz has no hook between a layout and its renderers. So a context in which a graph asks for
 * hops or tracing gets copies of its renderers, which call ours for a few things and Graphviz's own
 * for the rest. Other graphs pass through them unchanged. */
#ifndef PLUGIN_RENDER_WRAP_H
#define PLUGIN_RENDER_WRAP_H

#include "host/compat.h"

/* With `only_svg`, no other renderer is loaded. */
void wrap_renderers(GVC_t *gvc, bool only_svg);

#endif
