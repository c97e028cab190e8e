#include "host/formats.h"

/* Graphviz reads the graph's id on each layer, but sets it only for a renderer that claims to
 * make image maps. Without that flag, a graph with layers would crash. */
gvrender_features_t text_render_features = {.flags = GVRENDER_DOES_TRANSFORM | GVRENDER_DOES_MAPS,
                                            .color_type = COLOR_STRING};

gvdevice_features_t report_device_features = {.flags = GVDEVICE_DOES_LAYERS,
                                              .default_dpi = {72, 72}};
