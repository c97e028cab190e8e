/* arrowplace_crossings: draws the strokes of edges with their hops, gaps and dots. */
#ifndef PLUGIN_RENDER_HOPS_H
#define PLUGIN_RENDER_HOPS_H

#include "render/following.h"

/* What Graphviz asks a renderer to draw. */
typedef struct {
  GVJ_t *job;
  const gvrender_engine_t *engine; /* Graphviz's own */
  pointf *points;
  size_t count;
  bool is_curve; /* The points are a chain of cubics, and not a polyline. */
} line_call_t;

/* Draws any line. One that is no part of an edge with hops or dots is drawn as it is. */
void draw_stroke(const following_t *following, line_call_t *call);

#endif
