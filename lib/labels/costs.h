/* What a label's place costs against all that does not move. One collision costs 1. */
#ifndef AP_LABELS_COSTS_H
#define AP_LABELS_COSTS_H

#include "labels/candidates.h"
#include "labels/conflicts.h"
#include "labels/defects.h"

typedef struct {
  ap_label_index *nearby;
  ap_pair_costs pair_costs;
  double unit; /* the cost of a collision, its area aside */
} ap_label_costs;

/* For AP_LEAST_AREA the index must measure areas. */
ap_label_costs ap_label_costs_of(ap_label_index *nearby, ap_label_objective objective);

/* The cost of the label in the position, of which `measure` is the measure. */
ap_label_candidate ap_cost_position(ap_label_costs *costs, size_t label,
                                    const ap_label_position *position,
                                    const ap_label_measure *measure);

/* The part of that cost that comes of lines, borders and labels being near, and of the frame.
 */
double ap_cost_of_crowding(const ap_label_costs *costs, ap_box box,
                           const ap_label_measure *measure);

#endif
