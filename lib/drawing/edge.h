/* What the stages know of edges beyond the released ap_edge. */
#ifndef AP_DRAWING_EDGE_H
#define AP_DRAWING_EDGE_H

#include "drawing/node.h"

typedef struct {
  ap_path glyph;       /* as in ap_arrow; empty if the end has no arrowhead */
  const ap_port *port; /* or NULL */
  size_t cluster;      /* the edge stops at its border (lhead, ltail); or AP_NONE */
  size_t arrow;        /* its arrowhead in the scene, or AP_NONE */
  uint32_t group;      /* ends at one node that share a group above 0 meet (samehead, sametail) */
  uint32_t look;       /* equal where the arrowheads, and the lines under them, look alike */
  bool clipped;        /* false: it runs on to the centre (headclip, tailclip) */
  bool slides;         /* its arrowhead may slide */
} ap_edge_end;

typedef struct {
  const ap_curve *curves; /* parallel to the scene's pieces, but an invisible edge has them too */
  size_t curve_count; /* 0 if the layout gave it no route, as when it merged into a parallel edge */
  const ap_path *base_pieces; /* as they were before the judge accepted any proposal; or NULL */
  ap_edge_end ends[AP_ENDS];
  double arrow_pen;
  double at, max_slide; /* for its arrowheads, as in ap_arrow */
  double corner_radius; /* the renderer rounds its right-angled corners by this much */
  ap_layers layers;
  ap_route_mode route_mode;
  bool
      concentrated; /* it may merge into other edges, and then has only a part of a route or none */
  bool visible;
  bool stays_near;  /* arrowplace_maxslide=auto: its arrowheads keep near to their own nodes */
  bool keeps_ends;  /* the user asked that its ends and arrowheads stay */
  bool settled;     /* it came with a route whose ends an earlier run has spread */
  bool in_lane;     /* its orthogonal route keeps to the flow where it can */
  bool needs_route; /* its curves are stale or provisional, and the router replaces them */
  bool changed;     /* its curves are not the ones that were read */
} ap_edge_detail;

static inline size_t ap_node_at(const ap_edge *edge, int end) {
  return end == AP_HEAD ? edge->head : edge->tail;
}

static inline bool ap_ends_at(const ap_edge *edge, size_t node) {
  return edge->tail == node || edge->head == node;
}

/* A key for sorting that is equal for the edges between the same two nodes, either way round. */
static inline double ap_pair_key(const ap_scene *scene, const ap_edge *edge) {
  bool rising = edge->tail < edge->head;
  return (double)(rising ? edge->tail : edge->head) * (double)scene->node_count +
         (double)(rising ? edge->head : edge->tail);
}

#endif
