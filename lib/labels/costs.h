/* What a label's position costs against all that does not move.
 *
 * Rules have already thrown away the positions that would do harm. A cost only ranks the rest:
 * first by their defects, where a collision or a misreading costs 1, and then mostly by how far the
 * label moves. */
#ifndef AP_LABELS_COSTS_H
#define AP_LABELS_COSTS_H

#include "check/labels/defects.h"
#include "labels/candidates.h"
#include "labels/conflicts.h"

/* One exact search among a drawing's labels may take so many box tests. */
#define AP_LABEL_SEARCH_BUDGET 20000

typedef struct {
  ap_label_index *nearby;
  ap_pair_costs pairs;
  double unit; /* the cost of a collision, its area aside */
} ap_label_costs;

/* For AP_LEAST_AREA the index must measure areas. */
ap_label_costs ap_label_costs_of(ap_label_index *nearby, ap_label_objective objective);

/* A candidate that costs what its defects do. */
ap_label_candidate ap_candidate_of(const ap_label_costs *costs, ap_box box,
                                   const ap_label_measure *measure, ap_label_defects defects);

/* What a new position costs for its looks: for lines that are near, and for a larger frame. */
double ap_cost_of_crowding(const ap_label_index *nearby, ap_box box,
                           const ap_label_measure *measure);

/* The cost of moving the label to the position, defects aside. It is below that of a collision. */
double ap_cost_of_move(const ap_label_costs *costs, size_t label, const ap_label_position *position,
                       const ap_label_measure *measure);

/* Keeps the order of costs, and keeps them all below half that of a collision. */
double ap_bounded_cost(double cost);

#endif
