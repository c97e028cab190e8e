/* The plugin's entry points. */
#ifndef PLUGIN_PLUGIN_H
#define PLUGIN_PLUGIN_H

#include "run.h"

/* plugin.c: the one symbol that Graphviz looks for. */
extern AP_API gvplugin_library_t gvplugin_arrowplace_LTX_library;

/* For formats that are text about a graph, not a picture of it. */
extern gvrender_features_t text_render_features;
extern gvdevice_features_t report_device_features;

/* pipeline.c */
void arrowplace_layout(graph_t *graph);
void arrowplace_cleanup(graph_t *graph);

/* report.c */
void write_report(GVJ_t *job);
/* A few lines on standard error, for -v. */
void print_summary(run_t *run);

/* plain.c: has -Tplain and -Tplain-ext write whole edges in this context from now on. */
void mend_plain_output(GVC_t *gvc);

#endif
