/* Mending: replaces false routes, and clears up unclear ones where that does no harm. No node
 * moves. docs/routing.md gives the rules. */
#ifndef AP_ROUTE_MEND_H
#define AP_ROUTE_MEND_H

#include "core/drawing.h"

typedef struct {
  bool only_false; /* unclear routes stay, and so does each edge that has no defect */
  const bool
      *sliding_label; /* for each label: it is a title that a later stage may slide; or NULL */
  ap_progress progress;
} ap_mend_options;

typedef struct {
  size_t mended;     /* edges that have another route */
  size_t false_left; /* edges whose routes are still false */
} ap_mend_result;

/* An edge whose `route_mode` is AP_ROUTE_KEEP never changes. If memory runs out, each edge has
 * either its old route or a mended one. */
ap_status ap_mend_routes(ap_drawing *drawing, const ap_mend_options *options,
                         ap_mend_result *result);

#endif
