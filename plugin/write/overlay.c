#include "write/overlay.h"

#include <string.h>

typedef struct {
  overlay_line_t line; /* Its points and colour are stale; the copies below are used. */
  pointf *points;
  char *colour;
} kept_line_t;

typedef struct {
  shape_desc shape; /* It comes first, so that a node's shape can be cast to this struct. */
  shape_functions functions;
  shape_desc *original;
  AP_LIST(kept_line_t) lines;
} overlay_t;

static bool is_on_current_layer(const GVJ_t *job, ap_layers layers) {
  return job->numLayers <= 1 || (layers >> (unsigned)(job->layerNum - 1) % 64 & 1);
}

/* It is a polygon, as the function that draws ellipses differs between versions. */
static void draw_dot(GVJ_t *job, const kept_line_t *kept) {
  enum { CORNERS = 12 };
  pointf corners[CORNERS];
  for (int i = 0; i < CORNERS; i++) {
    corners[i] = (pointf){kept->points[0].x + kept->line.dot * cos(2 * AP_PI * i / CORNERS),
                          kept->points[0].y + kept->line.dot * sin(2 * AP_PI * i / CORNERS)};
  }
  gvrender_set_fillcolor(job, kept->colour);
  gvrender_polygon(job, corners, CORNERS, true);
}

static void draw_with_overlay(GVJ_t *job, node_t *node) {
  const overlay_t *overlay = (const overlay_t *)ND_shape(node);
  overlay->original->fns->codefn(job, node);
  obj_state_t *state = job->obj;
  obj_state_t before = *state;
  state->pen = PEN_SOLID;
  state->rawstyle = NULL;
  for (size_t i = 0; i < overlay->lines.count; i++) {
    const kept_line_t *kept = &overlay->lines.items[i];
    if (is_on_current_layer(job, kept->line.layers)) {
      state->emit_state = kept->line.of_graph ? EMIT_GDRAW : EMIT_NLABEL;
      state->penwidth = kept->line.pen;
      gvrender_set_pencolor(job, kept->colour);
      gvrender_polyline(job, kept->points, (gv_count)kept->line.points.count);
      if (kept->line.dot > 0) {
        draw_dot(job, kept);
      }
    }
  }
  *state = before;
}

static overlay_t *overlay_of(node_t *node) {
  shape_desc *shape = ND_shape(node);
  if (shape->fns->codefn == draw_with_overlay) {
    return (overlay_t *)shape;
  }
  overlay_t *overlay = malloc(sizeof *overlay);
  if (!overlay) {
    return NULL;
  }
  *overlay = (overlay_t){*shape, *shape->fns, .original = shape};
  overlay->functions.codefn = draw_with_overlay;
  overlay->shape.fns = &overlay->functions;
  ND_shape(node) = &overlay->shape;
  return overlay;
}

bool add_overlay(node_t *node, overlay_line_t line) {
  overlay_t *overlay = overlay_of(node);
  kept_line_t kept = {line, ap_new(line.points.count, sizeof(pointf)), strdup(line.colour)};
  for (size_t i = 0; kept.points && i < line.points.count; i++) {
    kept.points[i] = to_gv(line.points.points[i]);
  }
  if (overlay && kept.points && kept.colour && AP_PUSH(&overlay->lines, kept)) {
    return true;
  }
  free(kept.points);
  free(kept.colour);
  return false;
}

void remove_overlays(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    shape_desc *shape = aggetrec(node, "Agnodeinfo_t", false) ? ND_shape(node) : NULL;
    if (!shape || shape->fns->codefn != draw_with_overlay) {
      continue;
    }
    overlay_t *overlay = (overlay_t *)shape;
    ND_shape(node) = overlay->original;
    for (size_t i = 0; i < overlay->lines.count; i++) {
      free(overlay->lines.items[i].points);
      free(overlay->lines.items[i].colour);
    }
    free(overlay->lines.items);
    free(overlay);
  }
}
