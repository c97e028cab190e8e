/* What to tell Graphviz of a format that is text about a graph, not a picture of it. */
#ifndef PLUGIN_HOST_FORMATS_H
#define PLUGIN_HOST_FORMATS_H

#include "host/compat.h"

extern gvrender_features_t text_render_features;
extern gvdevice_features_t report_device_features;

#endif
