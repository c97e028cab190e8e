/* The space that the things of a sketch need from each other, as constraints on one axis.
 *
 * What has changed gets all the space that it wants. Between other things, space may be used up
 * down to that much, and what was already tighter gets no tighter. */
#ifndef AP_EDIT_SPACING_H
#define AP_EDIT_SPACING_H

#include "edit/order.h"
#include "edit/separation.h"

typedef struct {
  AP_LIST(ap_separation) constraints;
  bool crowded; /* some constraint does not hold yet */
  bool tangled; /* two things overlap that no shift can part while the order holds */
  bool out_of_memory;
  size_t work;            /* pairs tested so far */
  ap_ids nodes, clusters; /* scratch: those that a sweep has in sight */
} ap_separations;

/* Replaces the constraints. Settle AP_ALONG first: it leaves to AP_ACROSS the overlaps that are
 * cheaper to undo there. */
void ap_find_spacing(ap_separations *spacing, const ap_sketch *sketch,
                     const ap_order orders[AP_AXES], int axis);
void ap_separations_free(ap_separations *spacing);

#endif
