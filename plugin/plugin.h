/* The one symbol that Graphviz looks for. */
#ifndef PLUGIN_PLUGIN_H
#define PLUGIN_PLUGIN_H

#include "host/compat.h"

extern AP_API gvplugin_library_t gvplugin_arrowplace_LTX_library;

#endif
