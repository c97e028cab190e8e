/* Arrowheads that the user merged at a port. dot lands them on one point from slightly different
 * directions, which makes a blot; turned to one direction, they are one arrowhead. */
#ifndef AP_ENDS_PORTS_H
#define AP_ENDS_PORTS_H

#include "ends/mover.h"

/* Aligns those among the ends of one node, and describes them anew. `found` is set if any needed
 * it. False if memory ran out. */
bool ap_align_at_ports(ap_mover *mover, ap_end *ends, size_t count, bool *found);

#endif
