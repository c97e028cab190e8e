/* Putting an edge's hops into a stroke that a renderer is about to draw. The stroke may be only a
 * part of the edge, or one of several colours that run side by side. */
#ifndef AP_FOLLOW_STROKES_H
#define AP_FOLLOW_STROKES_H

#include "follow/marks.h"

typedef struct {
  const ap_hop *hops; /* of one edge */
  size_t count;
  double reach; /* how far a stroke may lie from the edge's line */
  bool (*draw)(void *context, ap_path controls);
  void *context;
} ap_hopper;

/* Draws the chain of cubics with its hops: as one chain, or as several if it has gaps. Sets
 * `touched` to whether any hop lies on it; if none does, nothing is drawn. False if memory ran out.
 */
bool ap_draw_with_hops(const ap_hopper *hopper, ap_path controls, bool *touched);

#endif
