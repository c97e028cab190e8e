/* Orders the parallel segments that share a channel, so that few of them cross. */
#ifndef AP_ROUTE_ORTHOGONAL_ORDER_H
#define AP_ROUTE_ORTHOGONAL_ORDER_H

#include "route/orthogonal/span.h"

/* Up to this many bars, the order found is proven to have the fewest crossings. */
enum { AP_ORTHO_EXACT_BARS = 9 };

/* A segment at right angles to a bar, which continues a route from it. */
typedef struct {
  double at;    /* where along the bar it is attached */
  uint32_t bar; /* the bar at its other end, or AP_ORTHO_NONE if it ends at a node */
  bool rising;  /* it leads toward higher coordinates */
  bool rigid;   /* it cannot be nudged aside */
} ap_ortho_arm;

/* What moves sideways as one: a segment, or the segments of a bus that lie on each other. */
typedef struct {
  ap_ortho_span span;  /* along it */
  ap_ortho_span range; /* across it: the positions that it can take */
  double at;
  uint32_t first_arm, arm_count;
} ap_ortho_bar;

typedef struct {
  const ap_ortho_bar *bars;
  const ap_ortho_arm *arms;
  double lane; /* bars change places only if they then have this much room between them */
} ap_ortho_channel;

/* Rearranges `order`, which lists bars by rising position, and by number where those are equal.
 * No bar leaves its range, no arm turns round, and crossings do not increase. Among equally good
 * orders it keeps closest to the given one. */
void ap_ortho_order(const ap_ortho_channel *channel, uint32_t *order, size_t count);

#endif
