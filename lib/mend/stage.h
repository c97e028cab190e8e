/* Mending: replaces false routes, and clears up unclear ones where that does no harm. No node
 * moves. docs/mending.md gives the rules. */
#ifndef AP_MEND_STAGE_H
#define AP_MEND_STAGE_H

#include "route/stage.h"

typedef struct {
  bool only_false;          /* unclear routes stay, and so does each edge that has no defect */
  ap_route_options routing; /* for the edges that get a new route */
} ap_mend_options;

typedef struct {
  size_t mended;     /* edges that have another route */
  size_t false_left; /* edges whose routes are still false */
} ap_mend_result;

/* An edge whose `route_mode` is AP_ROUTE_KEEP never changes. If memory runs out, none does. */
ap_status ap_mend_routes(ap_drawing *drawing, const ap_mend_options *options,
                         ap_mend_result *result);

#endif
