/* ap_relax, with what the released options have no room for. */
#ifndef AP_RELAX_RELAX_H
#define AP_RELAX_RELAX_H

#include "arrowplace.h"

typedef struct {
  ap_relax_options options;
  bool only_overlaps; /* no forces: bodies move only as far as the overlaps need */
  /* For each spring, the size of a box to keep free at its middle, or zero. May be NULL. */
  const ap_point *label_sizes;
} ap_relax_request;

ap_status ap_relax_layout(ap_layout *layout, const ap_relax_request *request);

#endif
