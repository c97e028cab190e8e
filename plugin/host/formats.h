/* The features to declare for an output format that writes text and draws nothing. */
#ifndef PLUGIN_HOST_FORMATS_H
#define PLUGIN_HOST_FORMATS_H

#include "host/compat.h"

extern gvrender_features_t text_render_features;
extern gvdevice_features_t report_device_features;

#endif
