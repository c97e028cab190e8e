/* What a label's place costs against all that does not move. One collision costs 1. */
#ifndef AP_LABELS_PRICING_H
#define AP_LABELS_PRICING_H

#include "labels/candidates.h"
#include "labels/conflicts.h"
#include "labels/defects.h"

typedef struct {
  ap_surveyor *surveyor;
  ap_prices prices;
  double unit; /* the cost of a collision, its area aside */
} ap_pricer;

/* For AP_LEAST_AREA the surveyor must measure areas. */
ap_pricer ap_pricer_of(ap_surveyor *surveyor, ap_label_objective objective);

/* The cost of the label in the spot, of which `survey` is the survey. */
ap_candidate ap_price_spot(ap_pricer *pricer, size_t label, const ap_spot *spot,
                           const ap_survey *survey);

/* The part of that cost that comes of lines, borders and labels being near, and of the frame. */
double ap_price_of_crowding(const ap_pricer *pricer, ap_box box, const ap_survey *survey);

#endif
