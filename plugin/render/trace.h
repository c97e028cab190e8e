/* arrowplace_trace: classes and a style sheet with which an SVG lights up what is pointed at.
 * docs/following.md lists the classes. Nothing that a user wrote goes into either. */
#ifndef PLUGIN_RENDER_TRACE_H
#define PLUGIN_RENDER_TRACE_H

#include "render/following.h"

/* Graphviz's own function for an event of the SVG renderer. Each function below calls it. */
typedef void svg_event_t(GVJ_t *job);

void trace_begin_graph(following_t *following, GVJ_t *job, svg_event_t *stock);
void trace_begin_page(following_t *following, GVJ_t *job, svg_event_t *stock);
void trace_begin_node(following_t *following, GVJ_t *job, svg_event_t *stock);
void trace_begin_edge(following_t *following, GVJ_t *job, svg_event_t *stock);
void trace_end_anchor(following_t *following, GVJ_t *job, svg_event_t *stock);
void trace_end_edge(following_t *following, GVJ_t *job, svg_event_t *stock);

#endif
